using System.Diagnostics;
using Shoal.Numerics;

namespace Shoal.Cli;

/// <summary>Shows the progress of work that turns out to be long: as one redrawn line for a person, or as an occasional line in a log.</summary>
internal sealed class ProgressLine(Terminal terminal, TimeSpan? delay = null) : IProgress<RunProgress>, IDisposable
{
    private const int BarLength = 24;
    private readonly Lock _lock = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _due = delay?.TotalSeconds ?? (terminal.IsInteractive ? 0.7 : 3);
    private int _drawnLength;

    public static Message Stage(RunProgress value) => value.Words is string own ? Say(own) : FromFormat(value.Words);

    public void Report(RunProgress value)
    {
        lock (_lock)
        {
            if (_clock.Elapsed.TotalSeconds < _due)
            {
                return;
            }

            _due = _clock.Elapsed.TotalSeconds + (terminal.IsInteractive ? 0.1 : 10);
            string percent = Wording.Decimals(100 * value.Fraction, 0) + "%";
            string stage = Terminal.Printable(Stage(value).In(terminal.Language));
            if (terminal.IsInteractive)
            {
                string line =
                    $"[{new string('#', (int)(BarLength * value.Fraction)), -BarLength}] {percent, 4} {stage}";
                terminal.Error.Write("\r" + line + new string(' ', Math.Max(0, _drawnLength - Terminal.Width(line))));
                _drawnLength = Math.Max(_drawnLength, Terminal.Width(line));
            }
            else
            {
                terminal.Note(Say($"{stage} ({percent})"));
            }
        }
    }

    public void Dispose() => terminal.Error.Write(_drawnLength == 0 ? "" : $"\r{new string(' ', _drawnLength)}\r");
}
