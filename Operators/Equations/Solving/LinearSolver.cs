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

    // LU of a band this wide takes about a second, which is what a mesh takes.
    private const int WideBand = 1200;

    private readonly PolynomialSolver<T>? factored;

    /// <summary>Checks the operator of a problem, and factors it if its matrix does not depend on the data.</summary>
    public LinearSolver(LinearProblem<T> problem, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (problem.IsFirstKind)
            return;
        LeadingCoefficient<T>.RequireNonzero(problem);
        if (problem.RightSide.IsPolynomial && problem.Factors.All(factor => Suits(factor, problem.Interval)))
            factored = UnlessTooLong(() => PolynomialSolver<T>.Factor(problem, cancellation));
    }

    /// <summary>An estimate of the norm of the inverse, if one is known before any solution is.</summary>
    public T? Gain => (factored as CoupledSolver<T>)?.Gain;

    /// <summary>Solves a problem with the same operator, and any right side and values.</summary>
    public LinearSolution<T> Solve(LinearProblem<T> problem, IProgress<double>? progress, ParallelOptions threads) =>
        UnlessTooLong(() =>
            problem.RightSide.IsPolynomial ? factored?.Solve(problem, progress, threads.CancellationToken) : null)
        ?? new MeshSolver<T>(threads).SolveNext(problem, progress);

    private static TResult? UnlessTooLong<TResult>(Func<TResult?> work)
        where TResult : class
    {
        try
        {
            return work();
        }
        catch (SeriesTooLongException)
        {
            return null;
        }
    }

    private static bool Suits(Factor<T> factor, Interval<T> interval) => factor switch
    {
        Factor<T>.Multiplication(var f) => f.IsPolynomial,
        Factor<T>.Volterra(var k) => KernelBranches<T>.Suits(k, new(T.Zero, interval.Length), interval)
            && Suits(KernelBranches<T>.Volterra(k, interval, T.One), interval),
        Factor<T>.Fredholm(var k) => KernelBranches<T>.Suits(k, new(-interval.Length, interval.Length), interval)
            && Suits(KernelBranches<T>.Fredholm(k, interval, interval, T.One), interval),
        _ => true,
    };

    private static bool Suits(KernelBranches<T> kernel, Interval<T> interval)
    {
        if (kernel.Degree > LongestKernel)
        {
            throw new ArgumentException(
                $"The kernel has degree {kernel.Degree}, and an equation takes at most {LongestKernel}. "
                + "Leave out its stated degree, or give a lower one.");
        }

        // A peak in the middle of a polynomial of degree M has a degree of about 4√M on each side.
        int band = kernel.IsSmooth ? 4 * (int)Math.Sqrt(kernel.Degree) : kernel.Degree;
        if (band <= WideBand)
            return true;

        // A kernel that is plain away from 0 is narrow. One that oscillates would need as fine a mesh everywhere.
        // Where it has died away, a long series holds only the noise of its peak.
        bool IsPlain(Series<T> far) => 8 * far.Length <= band || far.Rms <= Rounding<T>.HalfDigits * kernel.Size;
        return !IsPlain(kernel.Between(interval.HalfLength, interval.Length))
            || !IsPlain(kernel.Between(-interval.Length, -interval.HalfLength));
    }
}
