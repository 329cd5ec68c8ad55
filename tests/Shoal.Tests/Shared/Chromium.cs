using PuppeteerSharp;

namespace Shoal.Tests.Shared;

internal static class Chromium
{
    /// <summary>From SHOAL_CHROMIUM, or found on the PATH. Null if there is none.</summary>
    public static string? Program =>
        Environment.GetEnvironmentVariable("SHOAL_CHROMIUM") ?? OnPath("chromium", "chromium-browser", "google-chrome");

    public static Task<IBrowser> Launch()
    {
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        return Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Program,
                Args = [.. flags, .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
            }
        );
    }

    public static string? OnPath(params string[] names) =>
        (
            from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in names
            select Path.Combine(folder, name)
        ).FirstOrDefault(File.Exists);
}
