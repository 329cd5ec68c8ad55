using System.Runtime.InteropServices;
using System.Text;
using Shoal.Cli;
using Shoal.Files.Results;

// SIGXFSZ has this number on Linux and on macOS.
const PosixSignal FileTooLarge = (PosixSignal)25;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;
using WatchedStream output = new(Console.OpenStandardOutput());
using WatchedStream errors = new(Console.OpenStandardError());
var terminal = new Terminal(WriterOf(output), WriterOf(errors), IsInteractive: !Console.IsErrorRedirected);

// A write past the limit on a file's size then fails like any other, instead of killing the process.
// The signal is handled on another thread, perhaps only as the program ends, so this is never disposed.
PosixSignalRegistration? onFileTooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

// The first interrupt stops the work cleanly, so that nothing is left half-written. A second one ends the process at once.
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
string? language = Environment.GetEnvironmentVariable(LanguageOption.Variable);
ExitCode code = ShoalCommand.Run(args, terminal, FamilyList.Standard, language, interrupt.Token);
if (output.Failure is { } cause)
{
    (terminal with { Language = LanguageOption.Read(args, language).Language }).Note(
        Say($"Error: Standard output could not be written. {cause} The results folder is not affected.")
    );
}

GC.KeepAlive(onFileTooLarge);
return (int)(
    code is ExitCode.Done or ExitCode.NotConverged && (output.Failure ?? errors.Failure) is not null
        ? ExitCode.BadInput
        : code
);

TextWriter WriterOf(Stream stream) => TextWriter.Synchronized(new StreamWriter(stream, utf8) { AutoFlush = true });

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}

/// <summary>ASP.NET would otherwise make it public.</summary>
internal static partial class Program;
