using System.Runtime.InteropServices;

namespace FastFred.Operators.Files;

/// <summary>A file that is removed on disposal, and also if the process is told to end before that.</summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly PosixSignalRegistration[] signals = [];

    public TemporaryFile(string folder)
    {
        Path = System.IO.Path.Join(folder, $".fastfred-{Guid.NewGuid():N}.tmp");
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        if (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS() || OperatingSystem.IsWindows())
        {
            signals = Array.ConvertAll(
                [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT],
                signal => PosixSignalRegistration.Create(signal, _ => OnExit(null, EventArgs.Empty)));
        }
    }

    public string Path { get; }

    /// <summary>Whether a signal has removed the file. The program may yet have chosen to carry on.</summary>
    public bool IsWithdrawn { get; private set; }

    public FileStream Create() => new(Path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);

    public void Dispose()
    {
        Delete();
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        Array.ForEach(signals, signal => signal.Dispose());
    }

    private void OnExit(object? sender, EventArgs arguments)
    {
        IsWithdrawn = true;
        Delete();
    }

    private void Delete()
    {
        try
        {
            File.Delete(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Either it was never made, or nothing more can be done for it.
        }
    }
}
