using static Shoal.Tests.Shared.Chromium;

namespace Shoal.Tests.Support;

/// <summary>Skips a test, with the reason, when something outside the checkout is missing. In CI that is a failure.</summary>
internal static class Needs
{
    public static void Shared() =>
        Require(Repository.HasShared, $"it needs the reference data in {Repository.SharedFolder}");

    public static void Browser() =>
        Require(Chromium.Program is not null, "it needs Chromium on the PATH or in SHOAL_CHROMIUM");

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

    private static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") is null, $"CI skips nothing, and {reason}.");
        Assert.SkipUnless(present, $"Skipped: {reason}.");
    }
}
