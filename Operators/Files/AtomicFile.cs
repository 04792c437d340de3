using System.Text;
using FastFred.Operators.Files;
using FastFred.Operators.Files.Text;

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
    /// <param name="write">Writes the content and leaves the stream open. A signal may make it run again.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        OnTarget(path, target =>
        {
            using (FileStream? device = OpenDevice(target))
            {
                if (device is not null)
                {
                    write(device);
                    return;
                }
            }

            while (!TryReplace(target, write))
                continue;
        });
    }

    /// <summary>Finds out, before any long work, whether a file can be written. The file is left as it is.</summary>
    /// <exception cref="IOException">It cannot. The message says why.</exception>
    public static void CheckWritable(string path) => OnTarget(path, target =>
    {
        if (IsDevice(target))
            return;
        using var temporary = new TemporaryFile(Path.GetDirectoryName(target)!);
        temporary.Create().Dispose();
    });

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

    private static void OnTarget(string path, Action<string> action)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            string target = PhysicalPath.Of(path);
            action(Directory.Exists(target) ? throw new IOException("it is a folder. Name a file.") : target);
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

    private static bool IsDevice(string target) =>
        PhysicalPath.IsDescriptor(target) || (Path.GetDirectoryName(target) == "/dev" && File.Exists(target));

    // Pipes and devices must be written to, never replaced. Opening also refuses a file that is read-only.
    private static FileStream? OpenDevice(string target)
    {
        if (!IsDevice(target) && !File.Exists(target))
            return null;
        var existing = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

        // Standard output may be a file that holds earlier output.
        if (existing.CanSeek && PhysicalPath.IsDescriptor(target))
            existing.Seek(0, SeekOrigin.End);
        if (!existing.CanSeek || IsDevice(target))
            return existing;
        existing.Dispose();
        return null;
    }

    private static bool TryReplace(string target, Action<Stream> write)
    {
        using var temporary = new TemporaryFile(Path.GetDirectoryName(target)!);
        using (FileStream stream = temporary.Create())
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        try
        {
            File.Move(temporary.Path, target, overwrite: true);
            return true;
        }
        catch (FileNotFoundException) when (temporary.IsWithdrawn)
        {
            return false;
        }
    }
}
