namespace FastFred.Operators;

/// <summary>
/// The one way to a linear problem's solution. It takes the paper's matrices wherever they apply and are not far
/// slower, and otherwise an adaptive mesh.
/// </summary>
internal sealed class LinearSolver<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A kernel of a higher degree takes minutes merely to be cut into halves, and its matrix is beyond any memory.
    private const int LongestKernel = 200_000;

    private readonly PolynomialSolver<T>? factored;

    /// <summary>Checks the operator of a problem, and factors it if its matrix does not depend on the data.</summary>
    public LinearSolver(LinearProblem<T> problem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (problem.IsFirstKind)
            return;
        LeadingCoefficient<T>.RequireNonzero(problem);
        if (problem.RightSide.IsPolynomial && problem.Factors.All(factor => Suits(factor, problem.Interval)))
            factored = PolynomialSolver<T>.Factor(problem, cancellation);
    }

    /// <summary>An estimate of the norm of the inverse, if one is known before any solution is.</summary>
    public T? Gain => (factored as CoupledSolver<T>)?.Gain;

    /// <summary>Solves a problem with the same operator, and any right side and values.</summary>
    public LinearSolution<T> Solve(
        LinearProblem<T> problem, IProgress<double>? progress, CancellationToken cancellation) =>
        factored is not null && problem.RightSide.IsPolynomial
            ? factored.Solve(problem, progress, cancellation)
            : MeshSolver<T>.Solve(problem, progress, cancellation);

    private static bool Suits(Factor<T> factor, Interval<T> interval) => factor switch
    {
        Factor<T>.Multiplication(var f) => f.IsPolynomial,
        Factor<T>.Volterra(var k) => KernelBranches<T>.Suits(k, new(T.Zero, interval.Length), interval)
            && Suits(KernelBranches<T>.Volterra(k, interval, T.One)),
        Factor<T>.Fredholm(var k) => KernelBranches<T>.Suits(k, new(-interval.Length, interval.Length), interval)
            && Suits(KernelBranches<T>.Fredholm(k, interval, interval, T.One)),
        _ => true,
    };

    private static bool Suits(KernelBranches<T> kernel) => kernel.Degree <= LongestKernel
        ? true
        : throw new ArgumentException(
            $"The kernel has degree {kernel.Degree}, and an equation takes at most {LongestKernel}. "
            + "Leave out its stated degree, or give a lower one.");
}
