namespace FastFred.Formulas;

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
}
