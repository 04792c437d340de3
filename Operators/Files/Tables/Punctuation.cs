using System.Buffers;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>What separates a file's cells, and whether its commas are decimal marks.</summary>
/// <param name="Separator">A comma, a semicolon, a bar, a tab, or a space for any run of blanks.</param>
/// <param name="HasDecimalCommas">Whether 1,5 means one and a half.</param>
/// <param name="IsList">Whether the values stood in brackets, as source code has them.</param>
internal readonly partial record struct Punctuation(char Separator, bool HasDecimalCommas, bool IsList)
{
    private static readonly SearchValues<char> InDecimals = SearchValues.Create("0123456789+-.,eE");

    public static Punctuation Detect(List<TextLine> preamble, List<TextLine> body, bool isList, Action<string> note)
    {
        // Quotes and the parentheses of a complex pair hide the marks inside them.
        TextLine[] bare = [.. body.Select(line => line with { Text = Enclosed.Replace(line.Text, "0") })];
        bool Has(char mark) => bare.Any(line => line.Text.Contains(mark, StringComparison.Ordinal));
        char blank = bare.Any(line => line.Text.AsSpan().Trim().Contains('\t')) ? '\t' : ' ';

        // In a file whose every line has a separating comma, a stray semicolon belongs to a remark.
        bool IsSeparator(char mark) =>
            Has(mark) && (bare.All(line => line.Text.Contains(mark, StringComparison.Ordinal))
            || !bare.All(
                line => line.Text.Contains(',', StringComparison.Ordinal) && SeparatingComma.IsMatch(line.Text)));
        char separator = IsSeparator(';') ? ';'
            : IsSeparator('|') ? '|'
            : Has(',') && (isList || !CommasAreDecimal(preamble, bare, note)) ? ','
            : blank;
        bool decimalCommas = !isList
            && (separator != ',' && Has(',') || body.Any(line => EnclosedDecimal.IsMatch(line.Text)));
        if (decimalCommas && separator != ';')
            RefuseThousands(body, separator);
        return new Punctuation(separator, decimalCommas, isList);
    }

    /// <summary>The cells of a line, trimmed and unquoted.</summary>
    public static string[] Split(string line, char separator)
    {
        if (separator == ' ' || separator == '\t' && !line.Contains('\t', StringComparison.Ordinal))
            return SplitAtBlanks(line);
        if (line.Length <= FileLimits.Coefficients && !line.AsSpan().ContainsAny('"', '('))
            return line.Split(separator, StringSplitOptions.TrimEntries);

        var cells = new List<string>();
        bool quoted = false, bracketed = false;
        int start = 0;
        for (int k = 0; k <= line.Length; k++)
        {
            if (k == line.Length || line[k] == separator && !quoted && !bracketed)
            {
                FileLimits.CheckCoefficientCount(cells.Count);
                cells.Add(Unquote(line[start..k]));
                start = k + 1;
            }
            else if (line[k] == '"')
            {
                quoted = !quoted;
            }
            else if (line[k] is '(' or ')' && !quoted)
            {
                bracketed = line[k] == '(';
            }
        }
        return [.. cells];
    }

    /// <summary>Whether a comma in this number may as well group thousands.</summary>
    public static bool MayGroupThousands(TextCell cell) => Thousands.IsMatch(cell.Text);

    public static InvalidDataException ThousandsOrDecimals(TextCell cell) =>
        cell.Error("is ambiguous: its comma may mark decimals or thousands. Use decimal points.");

    /// <summary>Whether the line has a comma that no program would write between two numbers.</summary>
    public static bool HasOnlyDecimalComma(TextLine line) =>
        !SeparatingComma.IsMatch(line.Text) && OnlyDecimal.IsMatch(line.Text);

    private static string[] SplitAtBlanks(string line)
    {
        if (line.Length <= FileLimits.Coefficients
            && line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is var words
            && Array.TrueForAll(words, IsOneDecimal))
        {
            return words;
        }

        var cells = new List<string>();
        foreach (ValueMatch cell in BlankSeparatedCell.EnumerateMatches(line))
        {
            cells.Add(Unquote(line.Substring(cell.Index, cell.Length)));
            FileLimits.CheckCoefficientCount(cells.Count);
        }
        return [.. cells];
    }

    // A minus that follows neither a blank nor an exponent's mark begins another of Fortran's fields.
    private static bool IsOneDecimal(string word) => !word.AsSpan().ContainsAnyExcept(InDecimals)
        && word.LastIndexOf('-') is var minus && (minus <= 0 || word[minus - 1] is 'e' or 'E')
        && word.AsSpan(1).Count('-') <= 1;

    private static string Unquote(string cell) => cell.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : cell.Trim();

    // 1,5 is two cells or one number. Most files settle it by a comma that can be only one of these.
    private static bool CommasAreDecimal(List<TextLine> preamble, TextLine[] body, Action<string> note)
    {
        if (body.Any(line => SeparatingComma.IsMatch(line.Text)))
            return false;
        if (body.Any(line => Split(line.Text, ' ').Length > 1 || ComplexWithTwoCommas.IsMatch(line.Text)))
            return true;
        Header? columns = Header.Find(preamble, 2, ',');
        if (columns is { Names: [_, not "", ..] } || preamble.Any(line => line.Text.Trim() == "sep=,"))
            return false;

        TextLine first = body.First(line => line.Text.Contains(',', StringComparison.Ordinal));
        bool couldBeIndex = IndexColumn.Counts([.. body.Select(line => line.Text.Split(',')[0])]);
        bool hasOneName = preamble is [.., var header] && OneName.IsMatch(header.Text);
        bool mixesWithWholeNumbers = body.Any(line => !line.Text.Contains(',', StringComparison.Ordinal))
            && body.Skip(1).Any(line => line.Text.TrimStart().StartsWith("0,", StringComparison.Ordinal));
        if (!couldBeIndex && (hasOneName || mixesWithWholeNumbers || body.Any(line => OnlyDecimal.IsMatch(line.Text))))
        {
            note($"{TextFile.Quote(first.Text)} on line {first.Number} is taken as one number with a decimal comma.");
            return true;
        }
        throw first.Error($"{TextFile.Quote(first.Text)} is ambiguous: one number with a decimal comma, or two "
            + "columns. For decimal commas, end the line with a semicolon. For columns, add the header re,im or "
            + "n,value. For two coefficients, put a space after the comma.");
    }

    private static void RefuseThousands(List<TextLine> body, char separator)
    {
        var withCommas =
            body.SelectMany(line => Split(line.Text, separator).Select(text => new TextCell(line.Number, text)))
            .Where(cell => cell.Text.Contains(',', StringComparison.Ordinal));
        if (withCommas.Any() && withCommas.All(MayGroupThousands))
            throw ThousandsOrDecimals(withCommas.First());
    }

    [GeneratedRegex(@"""[^""]*""|\([^()]*\)")]
    private static partial Regex Enclosed { get; }

    // "1,5" in quotes, or (1,5;2,5) from Fortran's decimal='comma'.
    [GeneratedRegex(@"(?:^|[,;\s])""\s*[-+]?[0-9]+,[0-9][-+0-9,eEij\s]*""|\([^();]*,[^();]*;[^()]*\)")]
    private static partial Regex EnclosedDecimal { get; }

    // A decimal point anywhere, a comma that is not between digits, one after an exponent, or two in one number.
    [GeneratedRegex(@"\.|(?<![0-9]),|,(?![0-9])|[eEdD][-+]?[0-9]+,|,[0-9]+,")]
    private static partial Regex SeparatingComma { get; }

    [GeneratedRegex(@",[0-9]+(?:[eE][-+]?[0-9]+)?\s*[-+]\s*[0-9]+,")]
    private static partial Regex ComplexWithTwoCommas { get; }

    // No program writes the whole numbers -0 or 05, and 3333333333 is no likely cell.
    [GeneratedRegex(@"-0,|,0[0-9]|,[0-9]{10}")]
    private static partial Regex OnlyDecimal { get; }

    [GeneratedRegex(@"^\s*[^\s,]+\s*$")]
    private static partial Regex OneName { get; }

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?$")]
    private static partial Regex Thousands { get; }

    // Blanks inside quotes, parentheses and 1 + 2im do not separate. Fortran's fields touch when a minus fills one.
    [GeneratedRegex(@"""[^""]*""(?!\S)|\([^()]*\)(?!\S)"
        + @"|\S*[0-9.](?:\s+[-+]\s*|[-+]\s+)-?(?>[0-9.,]*(?:[edqf][-+]?[0-9]+)?)\*?(?:im|i|j)(?!\S)"
        + @"|[-+]?(?>[0-9.]+(?:[ed][-+][0-9]+)?)(?=-[0-9]*\.[0-9]+[ed][-+][0-9]+(?![0-9*ij]))|\S+",
        RegexOptions.IgnoreCase)]
    private static partial Regex BlankSeparatedCell { get; }
}
