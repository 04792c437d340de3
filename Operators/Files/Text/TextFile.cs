using System.Text;
using System.Text.Unicode;

namespace FastFred.Operators.Files.Text;

/// <summary>The one place where input files are opened, bounded in size and decoded.</summary>
internal static class TextFile
{
    private const int QuotedLength = 40, BlockLength = 1 << 16;

    // UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] MarkedEncodings =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Parses a file's text, and puts the file's name before any complaint about its content.</summary>
    public static TResult Parse<TResult>(string path, Func<string, TResult> parse) =>
        Open(path, file => Parse(file, path, parse));

    public static TResult Parse<TResult>(Stream stream, string name, Func<string, TResult> parse) =>
        Read(stream, name, FileLimits.Megabytes, content =>
        {
            var bytes = new byte[content.Length - content.Position];
            return parse(Decode(bytes.AsSpan(0, content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false))));
        });

    /// <summary>Hands on a stream that can seek and is within a limit. Complaints about it get its name.</summary>
    public static TResult Read<TResult>(Stream stream, string name, int megabytes, Func<Stream, TResult> read)
    {
        try
        {
            if (!stream.CanSeek)
                stream = Buffer(stream, megabytes);
            CheckSize(stream.Length - stream.Position, megabytes);
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{name}: {error.Message}", error);
        }
    }

    public static TResult Open<TResult>(string path, Func<Stream, TResult> read)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            using var file = File.Open(
                PhysicalPath.Of(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return read(file);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"Cannot read {path}: there is no such file.", path, error);
        }
        catch (UnauthorizedAccessException error)
        {
            string cause = Directory.Exists(path) ? "it is a folder" : "permission denied";
            throw new IOException($"Cannot read {path}: {cause}.", error);
        }
    }

    /// <summary>Text from a file as it may appear in a message: short, and free of control characters.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Trim().Take(QuotedLength).Select(c => char.IsControl(c) ? ' ' : c));
        return text.Trim().Length > QuotedLength ? $"'{shown}...'" : $"'{shown}'";
    }

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = DetectEncoding(bytes);
        if (bytes.StartsWith(encoding.Preamble))
            bytes = bytes[encoding.Preamble.Length..];
        string text = encoding.GetString(bytes);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new InvalidDataException("it is not a text file. Export .xlsx, .mat and .npy files as text.");
        FileLimits.CheckNumberCount(text);
        return text;
    }

    /// <summary>Decodes a stream as it is read, in the encoding that its beginning shows.</summary>
    public static StreamReader Reader(Stream stream)
    {
        Span<byte> head = new byte[BlockLength];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position -= head.Length;

        // The block may end within a character of UTF-8.
        if (head.Length == BlockLength && !head.Contains((byte)0))
            head = head[..(head.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)];
        Encoding encoding = DetectEncoding(head);
        return encoding.GetString(head).Contains('\0', StringComparison.Ordinal)
            ? throw new InvalidDataException("it is neither text nor .npy. Export .xlsx, .mat and .npz files as CSV.")
            : new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, BlockLength, leaveOpen: true);
    }

    // Numbers are spelled alike in every legacy code page, so a wrong guess can only garble a title.
    private static Encoding DetectEncoding(ReadOnlySpan<byte> bytes)
    {
        foreach (Encoding encoding in MarkedEncodings)
        {
            if (bytes.StartsWith(encoding.Preamble))
                return encoding;
        }
        return bytes switch
        {
            [.., not 0, 0] when bytes.Length % 2 == 0 => Encoding.Unicode,
            [.., 0, not 0] when bytes.Length % 2 == 0 => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
    }

    // A pipe does not know its length, so the limit is checked while reading.
    private static MemoryStream Buffer(Stream pipe, int megabytes)
    {
        var content = new MemoryStream();
        var block = new byte[BlockLength];
        for (int count; (count = pipe.Read(block)) > 0;)
        {
            CheckSize(content.Length + count, megabytes);
            content.Write(block, 0, count);
        }
        content.Position = 0;
        return content;
    }

    private static void CheckSize(long bytes, int megabytes)
    {
        if (bytes > (long)megabytes << 20)
            throw new InvalidDataException($"it is larger than the limit of {megabytes} MB.");
    }
}
