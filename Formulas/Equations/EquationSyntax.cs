using FastFred.Formulas.Syntax;

namespace FastFred.Formulas.Equations;

/// <summary>An equation as typed.</summary>
/// <param name="Difference">The left side less the right, in which a leaf stands for each of the terms.</param>
/// <param name="Terms">What those leaves stand for.</param>
internal sealed record EquationSyntax(Node Difference, IReadOnlyDictionary<Node, TermSyntax> Terms)
{
    public bool HasComplexTerm => Terms.Values.Any(term => term.Operand?.IsComplex == true);
}

/// <summary>What an equation may hold that a formula may not.</summary>
internal enum TermKind
{
    Unknown,
    Derivative,
    Volterra,
    Fredholm,
    Integral,
}

/// <summary>y, or an operator and what it acts on.</summary>
internal sealed record TermSyntax(TermKind Kind, Node? Operand = null)
{
    /// <summary>The order of a derivative.</summary>
    public int Order { get; init; }

    /// <summary>The point at which the value of y is taken, if one is.</summary>
    public Node? Point { get; init; }

    public Formula? Kernel { get; init; }
}
