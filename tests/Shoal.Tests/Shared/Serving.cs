using System.Diagnostics;

namespace Shoal.Tests.Shared;

/// <summary>A workbench in a process of its own, which is killed at the end.</summary>
internal sealed class Serving : IDisposable
{
    /// <param name="program">The shoal command; null for the one that was built with these tests.</param>
    /// <param name="arguments">Those that follow "open".</param>
    /// <param name="environment">Further variables.</param>
    public Serving(string? program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program ?? Built, ["open", .. arguments, "--no-browser"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        Process = Process.Start(start)!;
        Address = new(
            Process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(Process.StandardError.ReadToEnd())
        );
    }

    public static string Built => Path.Combine(AppContext.BaseDirectory, "Shoal.Cli");

    public Process Process { get; }

    /// <summary>As it was printed, with the token.</summary>
    public Uri Address { get; }

    public string Origin => Address.GetLeftPart(UriPartial.Authority);

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
    }
}
