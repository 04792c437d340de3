namespace FastFred.Operators.Equations.Solving;

/// <summary>A way to turn a linear problem into matrices.</summary>
internal enum Discretisation
{
    /// <summary>The paper's matrices on Legendre coefficients, which are far faster where they apply.</summary>
    Banded,

    /// <summary>Collocation on an adaptive mesh, which takes any problem.</summary>
    Mesh,
}

/// <summary>How linear problems are to be solved.</summary>
/// <param name="Threads">The threads, and the token that stops them.</param>
/// <param name="Only">The discretisation to force, so that one can be checked against the other.</param>
internal sealed record SolverSettings(ParallelOptions Threads, Discretisation? Only = null)
{
    public CancellationToken Cancellation => Threads.CancellationToken;
}
