using Parlot;
using Parlot.Fluent;

namespace FastFred.Formulas;

/// <summary>The state of one parse: the scanner reads plain symbols, and errors show the text as typed.</summary>
internal sealed class ArgumentContext(string source) : ParseContext(new Scanner(Lexemes.Plain(source)))
{
    public Token TokenAt(int offset, int length) => new(source, offset, length);

    /// <summary>Only brackets make the grammar recurse, so their depth bounds its stack.</summary>
    public void CheckNesting()
    {
        for (int offset = 0, depth = 0; offset < source.Length; offset++)
        {
            depth = Math.Max(0, depth + source[offset] switch { '(' => 1, ')' => -1, _ => 0 });
            if (depth > FormulaLimits.Nesting)
                throw TokenAt(offset, 1).Error($"Brackets are nested deeper than the limit of {FormulaLimits.Nesting}.");
        }
    }

    /// <summary>The error for text at <paramref name="offset"/> that is not what the grammar expected.</summary>
    public FormatException Unexpected(int offset, string expected)
    {
        string text = Scanner.Buffer;
        ReadOnlySpan<char> before = text.AsSpan(0, offset).TrimEnd(), rest = text.AsSpan(offset).TrimStart();
        Token found = TokenAt(text.Length - rest.Length, Math.Min(1, rest.Length));
        if (rest.IsEmpty)
            return found.Error($"Expected {expected}, but the text ends.");

        bool followsOperand = expected.StartsWith("an operator", StringComparison.Ordinal)
            && before is [.., var last] && (char.IsLetterOrDigit(last) || last is ')' or '.');
        bool isKeyword = Lexemes.Keyword(rest, "on") + Lexemes.Keyword(rest, "degree") > 0;
        if (followsOperand && !isKeyword && (Lexemes.Name(rest) > 0 || char.IsAsciiDigit(rest[0]) || rest[0] == '('))
            return found.Error("An operator is missing here. Multiplication needs its *: write 2*x, not 2x.");

        string advice = rest switch
        {
            ['²' or '³', ..] => " Write powers as in x^2.",
            ['|', ..] => " Write |x| as abs(x).",
            ['√', ..] => " Write a root as sqrt(x).",
            [',', >= '0' and <= '9', ..] => " The decimal mark is a point.",
            _ => "",
        };
        string what = isKeyword ? rest[..Lexemes.Name(rest)].ToString() : found.Text;
        what = char.IsControl(what[0]) || char.IsSurrogate(what[0]) ? "an unknown character" : $"'{what}'";
        return found.Error($"Expected {expected}, but found {what}.{advice}");
    }
}
