namespace FastFred.Cli.Frame;

/// <summary>Standard input, read when first asked for and then kept, since <c>verify</c> reads it again.</summary>
internal sealed class StandardInput(Func<Stream> open)
{
    // The readers have their own limits, all below this one, which only keeps an endless pipe from filling the memory.
    private const int MostBytes = 1 << 30;

    // Anything longer than the longest formula is data.
    private const int MostTextBytes = 1 << 20;

    private MemoryStream? content;

    public static StandardInput Empty => new(() => Stream.Null);

    /// <summary>A new stream over all of it.</summary>
    public Stream Open()
    {
        content ??= ReadAll();
        return new MemoryStream(content.GetBuffer(), 0, (int)content.Length, writable: false);
    }

    /// <summary>The text, if it is an argument as one would type it, rather than the content of a file.</summary>
    public string? AsArgument()
    {
        using var reader = new StreamReader(Open());
        string text = reader.BaseStream.Length <= MostTextBytes ? reader.ReadToEnd().Trim() : "{";
        bool isTyped = !text.Contains('\n')
            || text.Split('\n').All(line => line.Contains(" on [", StringComparison.Ordinal));
        return isTyped && !text.StartsWith('{') && !text.Contains('\0') ? text : null;
    }

    private MemoryStream ReadAll()
    {
        var all = new MemoryStream();
        using Stream input = open();
        var block = new byte[1 << 16];
        for (int count; (count = input.Read(block)) > 0;)
        {
            InputLimits.Check(all.Length + count, MostBytes, "bytes of standard input", "Give less data.");
            all.Write(block, 0, count);
        }

        return all.Length > 0
            ? all
            : throw new ArgumentException("Standard input is empty. Pipe something in, or name a file.");
    }
}
