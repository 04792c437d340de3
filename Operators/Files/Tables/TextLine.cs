using System.Buffers;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>A line of a file of numbers that is not empty.</summary>
/// <param name="Number">Its place in the file, from 1.</param>
/// <param name="Text">Its text, without a trailing comment; of a comment line, the text after the marker.</param>
/// <param name="IsComment">Whether the whole line is a comment.</param>
internal readonly partial record struct TextLine(int Number, string Text, bool IsComment = false)
{
    private const string Blanks = " \t,;";

    // #N/A, #DIV/0! and their translations are cells that a spreadsheet could not compute, not comments.
    private const string Hash = @"\#(?!(?:N/[AD]|NV|¡?[A-ZÀ-Я/0]+[!?])""?\s*(?:$|[,;\t]))";

    // A line of these alone, with a digit among them, needs no cleaning. Most lines of a long file are such.
    private static readonly SearchValues<char> Ordinary = SearchValues.Create(
        "0123456789+-.,;:()\" \tabcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

    public static List<TextLine> Split(string text)
    {
        FileLimits.CheckLineCount(text, Blanks);
        var lines = new List<TextLine>();
        int number = 0;
        foreach (ReadOnlySpan<char> raw in text.AsSpan().TrimEnd('\x1A').EnumerateLines())
        {
            number++;
            if (!raw.Trim(Blanks).IsEmpty && Clean(number, raw.ToString()) is TextLine line)
                lines.Add(line);
        }
        return lines;
    }

    /// <summary>The lines of a text that may be too long to hold.</summary>
    public static IEnumerable<TextLine> Read(TextReader reader)
    {
        for (int number = 1; reader.ReadLine() is string raw; number++)
        {
            if (Clean(number, raw.TrimEnd('\x1A')) is TextLine line)
                yield return line;
        }
    }

    public static InvalidDataException Error(int number, string cause) => new($"line {number}: {cause}");

    public InvalidDataException Error(string cause) => Error(Number, cause);

    private static TextLine? Clean(int number, string raw)
    {
        if (!raw.AsSpan().ContainsAnyExcept(Ordinary) && raw.AsSpan().ContainsAnyInRange('0', '9'))
            return new TextLine(number, raw);
        string line = Typography.Replace(raw, Plain);
        if (CommentMarker.Match(line) is { Success: true } marker)
            return new TextLine(number, line[marker.Length..], IsComment: true);
        return EmptyRow.IsMatch(line) ? null : new TextLine(number, TrailingComment.Replace(line, ""));
    }

    private static string Plain(Match match) => match.Value[0] switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2014') => "-",
        '\uFEFF' or '\u200B' or '\u200E' or '\u200F' => "",
        >= '\uFF01' and <= '\uFF5E' and var fullWidth => ((char)(fullWidth - 0xFEE0)).ToString(),

        // Between digits a no-break space groups thousands: it must not split the number in two.
        _ => match.Groups["grouping"].Success ? "'" : " ",
    };

    [GeneratedRegex(@"(?<grouping>(?<=[0-9])[\u00A0\u2009\u202F](?=[0-9]{3}))|"
        + @"[\u00A0\u2009\u202F\u3000\u2212\u2010-\u2014\uFEFF\u200B\u200E\u200F\uFF01-\uFF5E]")]
    private static partial Regex Typography { get; }

    [GeneratedRegex(@"^\s*""?(?:" + Hash + @"\#*|%+|!|//|```)")]
    private static partial Regex CommentMarker { get; }

    // "50 %" and "1 // 3" are not comments.
    [GeneratedRegex(@"(?<=[\s;])(?:" + Hash + @"|!|%(?=\s*[^\s,;])|//(?!\s*[0-9])).*")]
    private static partial Regex TrailingComment { get; }

    // Rules such as ---- count as empty. A lone "" does not: pandas writes a missing value so.
    [GeneratedRegex(@"^(?:[\s,;]*|""""(?:[,;\t]"""")+|(?=.*[-=_]{3})[-=_+|:\s]+)$")]
    private static partial Regex EmptyRow { get; }
}
