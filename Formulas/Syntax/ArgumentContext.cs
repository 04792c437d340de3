using Parlot;
using Parlot.Fluent;

namespace FastFred.Formulas.Syntax;

/// <summary>The state of one parse: the scanner reads plain symbols, and errors show the text as typed.</summary>
internal class ArgumentContext(string source, IReadOnlyDictionary<string, Node>? definitions)
    : ParseContext(new Scanner(Lexemes.Plain(source ?? throw new ArgumentNullException(nameof(source)))))
{
    /// <summary>The operands that this kind of text has beyond those of a formula.</summary>
    public virtual Parser<Node>? OtherOperands => null;

    /// <summary>The node for a name, with the arguments in its brackets if it has any.</summary>
    public virtual Node Resolve(Token name, IReadOnlyList<Node>? arguments)
    {
        Node? defined = definitions?.GetValueOrDefault(name.Text);
        if (defined is null || (arguments is not null && Names.Functions.Contains(name.Text)))
            return Names.Resolve(name, arguments);
        return arguments is null ? defined : throw Names.NotAFunction(name);
    }

    public Token TokenAt(int offset, int length) => new(source, offset, length);

    /// <summary>Only brackets make the grammar recurse, so the limit on their depth bounds its stack.</summary>
    public void CheckSize()
    {
        FormulaLimits.Check(
            source.Length, FormulaLimits.Length, "characters in one argument", "Give long data as a file.");
        for (int offset = 0, depth = 0; offset < source.Length; offset++)
        {
            depth = Math.Max(0, depth + source[offset] switch { '(' => 1, ')' => -1, _ => 0 });
            if (depth > FormulaLimits.Nesting)
                throw TokenAt(offset, 1).Error($"Brackets are nested past the limit of {FormulaLimits.Nesting}.");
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

        int word = Lexemes.Name(rest);
        string what = word > 0 ? rest[..Math.Min(word, 24)].ToString() : found.Text;
        bool followsOperand = expected.StartsWith("an operator", StringComparison.Ordinal)
            && before is [.., var last] && (char.IsLetterOrDigit(last) || last is ')' or '.');
        if (followsOperand && StartsFactor(rest, isSpaced: before.Length < found.Offset))
            return found.Error("An operator is missing here. Multiplication needs its *: write 2*x, not 2x.");

        string advice = rest switch
        {
            ['²' or '³', ..] => " Write powers as in x^2.",
            ['|', ..] => " Write |x| as abs(x).",
            ['√', ..] => " Write a root as sqrt(x).",
            [',', >= '0' and <= '9', ..] => " The decimal mark is a point.",
            [')', ..] when expected.EndsWith("']'", StringComparison.Ordinal) => " Write [0,inf] even for an open end.",
            [>= '0' and <= '9', ..] when expected.Contains("','", StringComparison.Ordinal) =>
                " Put a comma between numbers, as in [0,1].",
            _ when what is "for" or "in" or "from" or "over" or "if" or "where" or "with" or "to" =>
                " A function is written as in 'exp(-x) on [0,1]'.",
            _ => "",
        };
        what = char.IsControl(what[0]) || char.IsSurrogate(what[0]) ? "an unknown character" : $"'{what}'";
        return found.Error($"Expected {expected}, but found {what}.{advice}");
    }

    // After a space, a number is more likely the next of a list, and an unknown word is prose.
    private bool StartsFactor(ReadOnlySpan<char> text, bool isSpaced)
    {
        string name = text[..Lexemes.Name(text)].ToString();
        if (name is "on" or "degree")
            return false;
        bool isKnown = name.Length == 1 || Names.IsReserved(name) || Names.Functions.Contains(name)
            || definitions?.ContainsKey(name) == true;
        return text[0] == '(' || (name.Length > 0 ? isKnown || !isSpaced : char.IsAsciiDigit(text[0]) && !isSpaced);
    }
}
