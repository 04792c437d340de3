namespace FastFred.Formulas.Syntax;

/// <summary>One piece of a function as typed: a formula, or else a file.</summary>
internal sealed record PieceSyntax(Node? Formula, FileSyntax? File)
{
    public IntervalSyntax? Interval { get; init; }

    public Node? Degree { get; init; }
}

/// <summary>An interval as typed.</summary>
internal sealed record IntervalSyntax(Token Bracket, Node Start, Node End);

/// <summary>A file as typed: its name alone, or within a reader's brackets, as in <c>legendre(a.csv)</c>.</summary>
/// <param name="Token">All of the text.</param>
/// <param name="Reader">The word before the brackets, if there is one.</param>
/// <param name="Argument">The name, or all that stands between the brackets.</param>
internal sealed record FileSyntax(Token Token, string? Reader, string Argument)
{
    public static FileSyntax Bare(Token token) => new(token, null, token.Text.Trim());

    public static FileSyntax InBrackets(Token token)
    {
        string text = token.Text;
        return new(token, text[..Lexemes.Name(text)], text[(text.IndexOf('(') + 1)..^1].Trim());
    }

    public static string Unquoted(string word) => word is ['"', .., '"'] or ['\'', .., '\''] ? word[1..^1] : word;

    /// <summary>The parts of the argument between those commas that are outside quotes and brackets.</summary>
    public List<string> Words()
    {
        List<string> words = [];
        char? quote = null;
        for (int start = 0, end = 0, depth = 0; end <= Argument.Length; end++)
        {
            char letter = end < Argument.Length ? Argument[end] : ',';
            if (end == Argument.Length || (letter == ',' && quote is null && depth <= 0))
            {
                words.Add(Argument[start..end].Trim());
                start = end + 1;
            }
            else if (quote is not null)
                quote = letter == quote ? null : quote;
            else if (letter is '"' or '\'' && Argument.AsSpan(start..end).IsWhiteSpace())
                quote = letter;
            else
                depth += letter switch { '(' => 1, ')' => -1, _ => 0 };
        }

        return words;
    }
}
