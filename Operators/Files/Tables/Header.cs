using System.Text.RegularExpressions;

namespace FastFred.Operators.Files.Tables;

/// <summary>What a column holds, going by its name.</summary>
internal enum ColumnRole
{
    Unknown,

    /// <summary>A count from 0 or from 1.</summary>
    Index,

    /// <summary>A count that must start from 0.</summary>
    Degree,
    Real,
    Imaginary,
    Value,

    /// <summary>The x of a table of samples, which is no list of coefficients.</summary>
    Position,
}

/// <summary>The line that names a table's columns. It may be a comment, as NumPy writes it.</summary>
internal sealed partial record Header(int Line, string[] Names)
{
    // Under the names there may be a line of units or the like.
    private const int LinesSearched = 3;

    public ColumnRole[] Roles { get; } = [.. Names.Select(Role)];

    public bool HasIndex => Roles.Any(role => role is ColumnRole.Index or ColumnRole.Degree);

    /// <summary>Whether the names say that each row is one coefficient.</summary>
    public bool IsOfColumns => HasIndex || Roles.Contains(ColumnRole.Imaginary);

    // "Legendre coefficients, degree 5" is a title that happens to have a comma.
    private bool IsTitle => Names.Any(Prose.IsMatch) && (Roles.Count(role => role != ColumnRole.Unknown) < 2);

    /// <summary>The best header for a table that is <paramref name="width"/> cells wide, if there is one.</summary>
    public static Header? Find(List<TextLine> preamble, int width, char separator) => preamble
        .TakeLast(LinesSearched).Reverse()
        .SelectMany(line => Readings(line, separator))
        .Where(header => !header.IsTitle)
        .Where(header => header.Names.Length >= width && header.Names.Skip(width).All(name => name.Length == 0)
            || header.Names.Length > width && header.IsOfColumns)
        .MaxBy(header => header.Roles.Count(role => role != ColumnRole.Unknown));

    // A header that was typed need not have the separator of the values. Words between blanks may as well be a
    // title, so they count only if each is a known name.
    private static IEnumerable<Header> Readings(TextLine line, char separator)
    {
        foreach (char mark in new[] { separator, ',', ';', '\t' }.Distinct())
        {
            if (mark != ' ' && line.Text.Contains(mark, StringComparison.Ordinal))
                yield return new Header(line.Number, Punctuation.Split(line.Text, mark));
        }
        var words = new Header(line.Number, Punctuation.Split(Qualifier.Replace(line.Text, ""), ' '));
        if (words.Roles is [ColumnRole.Position, _]
            || !words.Roles.ContainsAny(ColumnRole.Unknown, ColumnRole.Position))
        {
            yield return words;
        }
    }

    public static ColumnRole Role(string name)
    {
        string words = string.Join(' ', Word.Matches(name).Select(word => word.Value.ToLowerInvariant()));
        return (RealName.IsMatch(words), ImaginaryName.IsMatch(words)) switch
        {
            (true, true) => ColumnRole.Unknown,
            (true, _) => ColumnRole.Real,
            (_, true) => ColumnRole.Imaginary,
            _ when name.Any(char.IsAsciiDigit) && !words.StartsWith("unnamed", StringComparison.Ordinal) =>
                ColumnRole.Unknown,
            _ when DegreeName.IsMatch(words) => ColumnRole.Degree,
            _ when IndexName.IsMatch(words) => ColumnRole.Index,
            _ when ValueName.IsMatch(words) => ColumnRole.Value,
            _ => words is "x" or "t" or "time" ? ColumnRole.Position : ColumnRole.Unknown,
        };
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{L}+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(@"(?:^|\s)[0-9]|\p{L}\s+\p{L}+\s+\p{L}")]
    private static partial Regex Prose { get; }

    [GeneratedRegex(@"(?<=\S) parts?\b", RegexOptions.IgnoreCase)]
    private static partial Regex Qualifier { get; }

    [GeneratedRegex(@"\b(?:re|real|realteil|reell|réel|réelle)\b")]
    private static partial Regex RealName { get; }

    [GeneratedRegex(@"\b(?:im|a?imag|imagin\w+)\b")]
    private static partial Regex ImaginaryName { get; }

    [GeneratedRegex(@"^(?:\w+ )?(?:degree|deg|order|grad|grado|degré)(?: \w)?$")]
    private static partial Regex DegreeName { get; }

    [GeneratedRegex(@"^(?:[ijklmn]|(?:\w+ )?(?:index|idx|indice)(?: \w)?|no|nr|row|term|mode|unnamed)$")]
    private static partial Regex IndexName { get; }

    [GeneratedRegex(@"^(?:[abc](?: ?[ijklmn])?|(?:\w+ )?(?:values?|val|wert|[ck]oef\w*)(?: \w+){0,2})$")]
    private static partial Regex ValueName { get; }
}
