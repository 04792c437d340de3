namespace FastFred.Operators;

/// <summary>
/// Solves linear problems whose functions are piecewise polynomials, and whose kernels are one polynomial on each side
/// of 0, with the paper's R and the Volterra matrix. The operator is factored once for any data.
/// </summary>
internal abstract class PolynomialSolver<T>(PanelEquation<T> equation)
    where T : struct, IFloatingPointIeee754<T>
{
    private protected PanelEquation<T> Equation => equation;

    /// <summary>Factors the operator of a problem, whose right side and values are ignored.</summary>
    /// <exception cref="NumericalException">The operator is singular, or too large.</exception>
    public static PolynomialSolver<T> Factor(LinearProblem<T> problem, CancellationToken cancellation)
    {
        problem = problem with { Terms = Grading<T>.Terms(problem) };
        var equation = PanelEquation<T>.Of(problem);
        Interval<T>[] panels = [problem.Interval];
        foreach (Factor<T> factor in problem.Factors)
        {
            if (factor is Factor<T>.Multiplication(var f))
                panels = PanelSeries<T>.Cut(panels, f.Breaks());
            else if (factor is Factor<T>.ValueAt(var x) && !panels.Any(panel => IsAtEnd(x, panel)))
                panels = PanelSeries<T>.Cut(panels, [x]);
        }

        if (equation.Order == 0)
        {
            T integrals = equation.Terms.Where(term => !term.IsLocal)
                .Aggregate(T.Zero, (sum, t) => sum + t.Size(panels));
            Refusals<T>.RequireModerate(integrals / panels.Max(panel => equation.LeadingCoefficient(panel).Height));
        }

        return problem.IsCausal
            ? new MarchingSolver<T>(problem, equation, panels, cancellation)
            : new CoupledSolver<T>(equation, panels, cancellation);
    }

    /// <summary>Solves a problem with the operator that was factored.</summary>
    public LinearSolution<T> Solve(
        LinearProblem<T> problem, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (problem.IsCausal)
            problem = problem with { RightSide = Grading<T>.Of(problem.RightSide, whenFalling: false) };
        var data = new ScaledData<T>(problem);
        return data.Restore(Solve(data, problem.RightSide.Breaks(), progress, cancellation), Equation);
    }

    /// <summary>On each panel, the change in the right side that would explain all errors in the equation.</summary>
    private protected T[] Perturbations(
        ScaledData<T> data,
        Interval<T>[] panels,
        Series<T>[][] y,
        Func<int, T> residual,
        CancellationToken cancellation) =>
        [.. PanelEquation<T>.Errors(equation.Terms, panels, y, cancellation)
            .Select((error, p) => T.Max(residual(p), error + data.ErrorOn(panels[p])))];

    private protected abstract PanelSolution<T> Solve(
        ScaledData<T> data, T[] breaks, IProgress<double>? progress, CancellationToken cancellation);

    private static bool IsAtEnd(T x, Interval<T> panel) =>
        T.Min(T.Abs(x - panel.Start), T.Abs(x - panel.End)) <= T.Min(panel.Tolerance, T.ScaleB(panel.Length, -3));
}
