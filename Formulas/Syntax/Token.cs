namespace FastFred.Formulas.Syntax;

/// <summary>A stretch of an argument's text, kept so that an error can point at it.</summary>
internal sealed class Token(string source, int offset, int length)
{
    private const int Context = 36;

    /// <summary>The whole argument, as it was typed.</summary>
    public string Source => source;

    public int Offset => offset;

    public string Text => source.Substring(offset, length);

    /// <summary>The message, followed by the text around this token and a caret under its first column.</summary>
    public string Point(string message)
    {
        int start = Math.Max(0, offset - Context), end = Math.Min(source.Length, offset + Context);
        string before = (start > 0 ? "..." : "") + source[start..offset];
        string after = source[offset..end] + (end < source.Length ? "..." : "");
        string line = string.Concat((before + after).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return $"{message}\n  {line}\n  {new string(' ', before.Length)}^ column {offset + 1}";
    }

    public FormatException Error(string message) => new(Point(message));
}
