using System.Text;
using System.Text.Unicode;

namespace FastFred.Operators;

/// <summary>The one place where input files are opened, bounded in size and decoded.</summary>
internal static class TextFile
{
    private const int QuotedLength = 40;

    // UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
    private static readonly Encoding[] MarkedEncodings =
        [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];

    /// <summary>Parses a file's text, and puts the file's name before any complaint about its content.</summary>
    public static TResult Parse<TResult>(string path, Func<string, TResult> parse)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        try
        {
            return parse(Decode(ReadBytes(path)));
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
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

    // A pipe does not know its length, so the limit is also checked while reading.
    private static ReadOnlySpan<byte> ReadBytes(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var content = new MemoryStream(CheckSize(file.CanSeek ? file.Length : 0));
        var block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0;)
        {
            CheckSize(content.Length + count);
            content.Write(block, 0, count);
        }
        return content.GetBuffer().AsSpan(0, (int)content.Length);
    }

    private static int CheckSize(long bytes) => bytes <= FileLimits.Bytes
        ? (int)bytes
        : throw new InvalidDataException($"it is larger than the limit of {FileLimits.Megabytes} MB.");
}
