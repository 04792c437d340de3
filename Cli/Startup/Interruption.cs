using System.Runtime.InteropServices;
using FastFred.Cli.Frame;

namespace FastFred.Cli.Startup;

/// <summary>
/// Turns Ctrl-C into a request to stop. Work that does not notice within a second is ended anyway.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const int GraceMilliseconds = 1000;

    // A progress bar hides the cursor, and would not get to show it again.
    private const string ShowCursor = "\e[?25h\n";

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration registration;

    public Interruption() => registration = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        registration.Dispose();
        source.Dispose();
    }

    private static void Abandon()
    {
        Thread.Sleep(GraceMilliseconds);
        if (!Console.IsErrorRedirected)
            Console.Error.Write(ShowCursor);
        Console.Error.WriteLine("error: Interrupted.");
        Environment.Exit(Failure.Interrupted);
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        new Thread(Abandon) { IsBackground = true }.Start();
        source.Cancel();
    }
}
