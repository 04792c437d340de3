using System.Text;

namespace FastFred.Operators;

/// <summary>
/// Writes a file whole or not at all. The content goes to a temporary file beside the target, which takes the
/// target's place only when it is complete and on disk, so a failed or interrupted run leaves an existing file whole.
/// </summary>
public static class AtomicFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>Creates or replaces a file. A symbolic link is followed, and a file keeps its permissions.</summary>
    /// <param name="path">The file.</param>
    /// <param name="write">Writes the content, and leaves the stream open.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(write);
        try
        {
            var file = new FileInfo(path);
            string target =
                (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
            if (Directory.Exists(target))
                throw new IOException("it is a folder. Name a file.");
            if (!TryWriteToDevice(target, write))
                Replace(target, write);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new DirectoryNotFoundException($"Cannot write {path}: its folder does not exist.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"Cannot write {path}: permission denied.", error);
        }
        catch (IOException error)
        {
            throw new IOException($"Cannot write {path}: {error.Message}", error);
        }
    }

    /// <summary>Creates or replaces a UTF-8 text file whose lines end in a line feed on every system.</summary>
    /// <param name="path">The file.</param>
    /// <param name="write">Writes the text.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void WriteText(string path, Action<TextWriter> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true);
            writer.NewLine = "\n";
            write(writer);
        });
    }

    // Pipes and devices must be written to, never replaced. Opening also refuses a file that is read-only.
    private static bool TryWriteToDevice(string target, Action<Stream> write)
    {
        if (!File.Exists(target))
            return false;
        using var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (existing.CanSeek && Path.GetDirectoryName(target) != "/dev")
            return false;
        write(existing);
        return true;
    }

    private static void Replace(string target, Action<Stream> write)
    {
        string temporary = Path.Join(Path.GetDirectoryName(target), $".fastfred-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }
}
