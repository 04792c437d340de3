using System.Runtime.InteropServices;
using FastFred.Cli;

WarmUp.Start();

// The first Ctrl-C asks the work to stop, so that no half-written file is left. Work that does not notice in time is
// ended anyway.
using var interruption = new CancellationTokenSource();
using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
{
    context.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
    Task.Delay(TimeSpan.FromSeconds(1)).ContinueWith(_ => Environment.Exit(Failure.Interrupted), TaskScheduler.Default);
});

var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16) { NewLine = "\n" };
return Tool.Run(args, new Terminal(output, Console.Error, !Console.IsErrorRedirected, interruption.Token));
