namespace FastFred.Formulas.Syntax;

/// <summary>
/// The smallest parts of an argument. Each scanner gives the length of its lexeme, or 0 if none starts here.
/// </summary>
internal static class Lexemes
{
    /// <summary>The words that can stand before a file's name in brackets.</summary>
    public static readonly string[] Readers = ["legendre", "chebyshev", "linear", "spline", "steps"];

    private static readonly string[] Extensions = [".json", ".csv", ".tsv", ".txt", ".dat", ".npy"];

    /// <summary>The text with typeset symbols in their plain forms. Every character keeps its column.</summary>
    public static string Plain(string text) => new(Array.ConvertAll(text.ToCharArray(), Plain));

    public static char Plain(char letter) => letter switch
    {
        '\u2212' or '\u2010' or '\u2011' or '\u2012' or '\u2013' => '-',
        '×' or '·' or '⋅' or '∗' => '*',
        '÷' or '∕' => '/',
        '\u200B' or '\uFEFF' => ' ',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    /// <summary>Digits with an optional point and exponent. The e of <c>2e</c> is not part of the number.</summary>
    public static int Number(ReadOnlySpan<char> text)
    {
        int whole = Digits(text, 0), end = At(text, whole) == '.' ? Digits(text, whole + 1) : whole;
        if (whole == 0 && end <= 1)
            return 0;
        int exponent = At(text, end + 1) is '+' or '-' ? end + 2 : end + 1;
        return At(text, end) is 'e' or 'E' && char.IsAsciiDigit(At(text, exponent)) ? Digits(text, exponent) : end;
    }

    public static int Name(ReadOnlySpan<char> text)
    {
        if (At(text, 0) == 'π')
            return 1;
        int end = 0;
        while (char.IsAsciiLetter(At(text, end)) || (end > 0 && At(text, end) is '_' or (>= '0' and <= '9')))
            end++;
        return end;
    }

    public static int Keyword(ReadOnlySpan<char> text, string word) =>
        text.StartsWith(word) && !char.IsAsciiLetter(At(text, word.Length)) ? word.Length : 0;

    /// <summary>An infinite end of an interval, with its sign.</summary>
    public static int Infinity(ReadOnlySpan<char> text)
    {
        int start = Signs(text), length = At(text, start) == '∞' ? 1 : Name(text[start..]);
        return text.Slice(start, length) is "inf" or "Inf" or "infinity" or "Infinity" or "∞" ? start + length : 0;
    }

    public static int SumOperator(ReadOnlySpan<char> text) => At(text, 0) is '+' or '-' ? 1 : 0;

    public static int ProductOperator(ReadOnlySpan<char> text) => At(text, 0) is '*' or '/' ? 1 : 0;

    public static int PowerOperator(ReadOnlySpan<char> text) => At(text, 0) == '^' ? 1 : text is ['*', '*', ..] ? 2 : 0;

    public static int Signs(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (At(text, end) is '+' or '-' or ' ')
            end++;
        return end;
    }

    /// <summary>
    /// A reader with its file, as in <c>legendre(FILE)</c>. A path may hold any character, so it ends at the first
    /// bracket that is followed by <c>on [</c>, by the end or by another piece, or failing that at the first of all.
    /// </summary>
    public static int FileInBrackets(ReadOnlySpan<char> text)
    {
        int name = Name(text);
        if (name == 0 || text[name..].TrimStart() is not ['(', ..] || !Readers.Contains(text[..name].ToString()))
            return 0;
        for (int end = name, depth = 0; end < text.Length; end++)
        {
            depth += text[end] switch { '(' => 1, ')' => -1, _ => 0 };
            ReadOnlySpan<char> rest = text[(end + 1)..].TrimStart();
            if (text[end] == ')' && (StartsInterval(rest) || rest.IsEmpty || (depth == 0 && rest[0] == ';')))
                return end + 1;
        }

        return text.IndexOf(')') + 1;
    }

    /// <summary>A file's name alone, known by its extension, or the dash that stands for standard input.</summary>
    public static int BareFile(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (end < text.Length && text[end] != ';' && !(text[end] == ' ' && StartsInterval(text[(end + 1)..])))
            end++;
        ReadOnlySpan<char> name = text[..end].TrimEnd();
        return name is "-" || NamesFile(name) ? name.Length : 0;
    }

    public static bool NamesFile(ReadOnlySpan<char> text) =>
        Extensions.Contains(Path.GetExtension(text).ToString(), StringComparer.OrdinalIgnoreCase);

    private static bool StartsInterval(ReadOnlySpan<char> text) =>
        text is ['o', 'n', .. var rest] && rest.TrimStart() is ['[', ..];

    private static char At(ReadOnlySpan<char> text, int index) => index < text.Length ? text[index] : '\0';

    private static int Digits(ReadOnlySpan<char> text, int start)
    {
        while (char.IsAsciiDigit(At(text, start)))
            start++;
        return start;
    }
}
