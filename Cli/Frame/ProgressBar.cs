using System.Runtime.CompilerServices;
using Spectre.Console;

namespace FastFred.Cli.Frame;

/// <summary>
/// A progress bar on standard error. It appears only once the work has lasted a moment, so a quick run neither
/// flickers nor pays for loading the library that draws it.
/// </summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int DelayMilliseconds = 500, RefreshMilliseconds = 100;

    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;
    private double fraction;

    public ProgressBar(string label)
    {
        painter = new Thread(() =>
        {
            if (!finished.Wait(DelayMilliseconds))
                Paint(label);
        })
        { IsBackground = true };
        painter.Start();
    }

    public void Report(double value) => Volatile.Write(ref fraction, value);

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Paint(string label)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi || console.Profile.Width < 1)
            return;
        console.Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: 1);
            do
                task.Value = Volatile.Read(ref fraction);
            while (!finished.Wait(RefreshMilliseconds));
        });
    }
}
