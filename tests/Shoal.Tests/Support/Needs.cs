namespace Shoal.Tests.Support;

/// <summary>Skips a test, with the reason, when something outside the checkout is missing. In CI that is a failure.</summary>
internal static class Needs
{
    public static void Shared() =>
        Require(Repository.HasShared, $"it needs the reference data in {Repository.SharedFolder}");

    /// <summary>The path of Chromium: from SHOAL_CHROMIUM, or found on the PATH.</summary>
    public static string Browser()
    {
        string? path = Environment.GetEnvironmentVariable("SHOAL_CHROMIUM")
            ?? OnPath("chromium", "chromium-browser", "google-chrome");
        Require(path is not null, "it needs Chromium on the PATH or in SHOAL_CHROMIUM");
        return path!;
    }

    public static void ChineseFont() =>
        Require(
            SkiaSharp.SKFontManager.Default.FontFamilies.Any(family =>
                family is "Noto Sans CJK SC" or "Microsoft YaHei" or "PingFang SC"
            ),
            "it needs a Chinese font"
        );

    public static void R()
    {
        string? path = OnPath("Rscript");
        using var probe = path is null
            ? null
            : System.Diagnostics.Process.Start(
                path,
                ["-e", "quit(status = !nzchar(system.file(package = 'posterior')))"]
            );
        probe?.WaitForExit();
        Require(probe?.ExitCode == 0, "it needs R with the posterior package");
    }

    public static void Unix() => Require(!OperatingSystem.IsWindows(), "it needs a Unix shell");

    /// <summary>The path of the script that starts a throwaway cluster. The tests never use a real one.</summary>
    public static string Slurm()
    {
        string script = Path.Combine(Repository.SharedFolder, "tools", "with-slurm");
        Require(
            OperatingSystem.IsLinux()
                && Environment.IsPrivilegedProcess
                && File.Exists(script)
                && new[] { "sbatch", "slurmctld", "slurmd", "munged" }.All(name => OnPath(name) is not null),
            $"it needs root, Slurm's daemons and commands, munge, and {script}"
        );
        return script;
    }

    private static string? OnPath(params string[] names) =>
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in names
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);

    private static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") is null, $"CI skips nothing, and {reason}.");
        Assert.SkipUnless(present, $"Skipped: {reason}.");
    }
}
