using System.Runtime.InteropServices;
using System.Text;
using Shoal.Cli;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// The first interrupt stops the work cleanly, so that nothing is left half-written. A second one ends the process at once.
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return (int)ShoalCommand.Run(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected), interrupt.Token);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
