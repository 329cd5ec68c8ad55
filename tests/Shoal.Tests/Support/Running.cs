using System.Diagnostics;

namespace Shoal.Tests.Support;

/// <summary>Another process, which is killed if it outlives its test.</summary>
internal sealed class Running : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly Task<string> _error;

    public Running(ProcessStartInfo start)
    {
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _error = _process.StandardError.ReadToEndAsync();
    }

    public int Id => _process.Id;

    /// <summary>Waits for something that should happen while the process runs.</summary>
    public async Task Until(Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); await Task.Delay(25))
        {
            Assert.False(_process.HasExited && !holds(), _process.HasExited ? await _error : "");
            Assert.True(clock.Elapsed < Patience, "It did not happen in time.");
        }
    }

    /// <summary>Closes its input, and waits for its end.</summary>
    public async Task<Outcome> End()
    {
        _process.StandardInput.Close();
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new(_process.ExitCode, await _output, await _error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }
}
