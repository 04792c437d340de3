using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>
/// Solves linear problems whose functions are piecewise polynomials, and whose kernels are one polynomial on each side
/// of 0, with the paper's R and the Volterra matrix. The operator is factored once for any data.
/// </summary>
internal abstract class BandedSolver<T>(PanelEquation<T> equation)
    where T : struct, IFloatingPointIeee754<T>
{
    private protected PanelEquation<T> Equation => equation;

    /// <summary>An estimate of ‖A‖ ‖A⁻¹‖, which is made only if it is read.</summary>
    public abstract Lazy<T> ConditionNumber { get; }

    /// <summary>Factors the operator of a problem, whose right side and values are ignored.</summary>
    /// <returns>Null if it does not suit this solver, and a failure if it is singular or too large.</returns>
    public static Outcome<BandedSolver<T>>? Factor(LinearProblem<T> problem, CancellationToken cancellation)
    {
        if (problem.IsFirstKind || !problem.Factors.All(factor => Array.TrueForAll(factor.Inputs, f => f.IsPolynomial)))
            return null;

        problem = problem with { Terms = Grading<T>.Terms(problem) };
        if (PanelEquation<T>.Of(problem) is not { } equation)
            return null;

        Interval<T>[] panels = [problem.Interval];
        foreach (T[] breaks in problem.Factors.Select(factor => factor.Breaks))
        {
            if (breaks is not [var x] || !panels.Any(panel => IsAtEnd(x, panel)))
                panels = Partition<T>.Cut(panels, breaks);
        }

        // Integrals whose rounding errors swamp the term y are refused before any work.
        if (equation.Order == 0)
        {
            T integrals = equation.Terms.Where(term => !term.IsLocal)
                .Aggregate(T.Zero, (sum, t) => sum + t.Size(panels));
            T size = integrals / panels.Max(panel => equation.LeadingCoefficient(panel).Height);
            if (!(Rounding<T>.Slack(size) <= Refusals<T>.WorstError))
                return Refusals.Swamped(size);
        }

        return problem.IsCausal
            ? MarchingSolver<T>.Factor(problem.Conditions, equation, panels, cancellation)
            : CoupledSolver<T>.Factor(equation, panels, cancellation);
    }

    /// <summary>Solves a problem with the operator that was factored.</summary>
    /// <returns>Null if the right side is not polynomial, or if no series of a reasonable length resolves y.</returns>
    public Outcome<LinearSolution<T>>? Solve(
        LinearProblem<T> problem, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (!problem.RightSide.IsPolynomial)
            return null;
        if (problem.IsCausal)
            problem = problem with { RightSide = Grading<T>.Of(problem.RightSide, whenFalling: false) };
        var data = new ScaledData<T>(problem);
        return Solve(data, problem.RightSide.Breaks(), progress, cancellation)
            ?.Then(solution => data.Restore(solution, Equation, ConditionNumber));
    }

    /// <summary>Null in place of a failure that came from a series too long for one of the systems.</summary>
    private protected static Outcome<TValue>? UnlessExhausted<TValue>(
        Outcome<TValue> outcome, IEnumerable<PanelSystem<T>> systems)
        where TValue : class =>
            outcome.Failed && systems.Any(system => system.IsExhausted) ? default(Outcome<TValue>?) : outcome;

    /// <summary>On each panel, the change in the right side that would explain all errors in the equation.</summary>
    private protected T[] Perturbations(
        ScaledData<T> data,
        Interval<T>[] panels,
        Series<T>[][] y,
        Func<int, T> residual,
        CancellationToken cancellation) =>
        [.. PanelEquation<T>.Errors(equation.Terms, panels, y, cancellation)
            .Select((error, p) => T.Max(residual(p), error + data.ErrorOn(panels[p])))];

    private protected abstract Outcome<PanelSolution<T>>? Solve(
        ScaledData<T> data, T[] breaks, IProgress<double>? progress, CancellationToken cancellation);

    private static bool IsAtEnd(T x, Interval<T> panel) =>
        T.Min(T.Abs(x - panel.Start), T.Abs(x - panel.End)) <= T.Min(panel.Tolerance, T.ScaleB(panel.Length, -3));
}
