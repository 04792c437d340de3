namespace FastFred.Formulas;

/// <summary>
/// One piece of a function as typed: a formula, or else <c>legendre(FILE)</c> or <c>chebyshev(FILE)</c>.
/// </summary>
internal sealed record PieceSyntax(Node? Formula, Token? Series)
{
    public IntervalSyntax? Interval { get; init; }

    public Node? Degree { get; init; }
}

/// <summary>An interval as typed.</summary>
internal sealed record IntervalSyntax(Token Bracket, Node Start, Node End);
