using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>Solves a problem in which every panel acts on every other, as one system.</summary>
internal sealed class CoupledSolver<T> : PolynomialSolver<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly PanelSystem<T> system;
    private readonly T conditionNumber;

    public CoupledSolver(PanelEquation<T> equation, Interval<T>[] panels, CancellationToken cancellation)
        : base(equation)
    {
        system = new(equation, panels, cancellation);
        FactoredMatrix<T> factors = system.Factors(cancellation);
        if (factors.HasDependentConditions)
            throw Refusals.DependentConditions();

        Gain = system.Magnification(factors, cancellation);
        conditionNumber = system.ConditionNumber(cancellation);
        T terms = Rounding<T>.Slack(factors.Norm + system.Size);
        if (factors.Gain * terms <= Refusals<T>.WorstError && Rounding<T>.Slack(Gain) <= Refusals<T>.WorstError)
            return;
        string condition = T.IsFinite(Gain) ? Invariant($"condition number {conditionNumber:G2}") : "exactly singular";
        throw Refusals.Singular(Equation.Order, condition, isResonant: Gain >= system.Size);
    }

    /// <summary>An estimate of the norm of the inverse.</summary>
    public T Gain { get; }

    // Then y − f is smooth whatever f is, so that the breakpoints of f need no panels.
    private bool IsSmoothing => Equation.Order == 0 && system.Panels.Length == 1
        && Array.TrueForAll(Equation.Terms, term => term.Factors is [] or [KernelFactor<T> { IsSmooth: true }]);

    private protected override PanelSolution<T> Solve(
        ScaledData<T> data, T[] breaks, IProgress<double>? progress, CancellationToken cancellation)
    {
        Interval<T>[] panels = PanelSeries<T>.Cut(system.Panels, breaks);
        if (panels.Length > 1 && IsSmoothing)
            return SolveForSmoothPart(data, panels, cancellation);

        PanelSystem<T> finer = panels == system.Panels ? system : new(Equation, panels, cancellation);
        progress?.Report(0.5);
        ComplexNumber<T>[] values = Array.ConvertAll(data.Values, value => value.Value);
        (Series<T>[][] y, Load<T>[] residual) = finer.Solve(
            [.. panels.Select((panel, p) =>
                new Load<T>(data.On(panel), p == 0 ? values : new ComplexNumber<T>[values.Length]))],
            cancellation);
        RequireFinite(y);

        T[] inEquation = Perturbations(data, panels, y, p => residual[p].Equation.Rms, cancellation);
        T[] inConditions = [.. Equation.Conditions.Select((terms, k) => data.Values[k].Error
            + residual[0].Jumps[k].Magnitude + PanelEquation<T>.Errors(terms, panels, y, cancellation)[0])];
        return new(
            panels,
            y,
            finer.Errors(y, inEquation, inConditions, cancellation),
            PanelSeries<T>.RootMeanSquare(panels, p => residual[p].Equation.Rms),
            conditionNumber);
    }

    // With the equation c y + K y = f, the function u = y − f/c solves c u + K u = −K f/c.
    private PanelSolution<T> SolveForSmoothPart(
        ScaledData<T> data, Interval<T>[] panels, CancellationToken cancellation)
    {
        Interval<T> whole = system.Panels[0];
        ComplexNumber<T> reciprocal = (ComplexNumber<T>)T.One / Equation.LeadingCoefficient(whole)[0];
        Series<T>[] rough = Array.ConvertAll(panels, panel => data.On(panel) * reciprocal);
        Series<T> image = Equation.Terms.SelectMany(term => term.Factors).Cast<KernelFactor<T>>()
            .Aggregate(Series<T>.Zero, (sum, kernel) => sum + kernel.Apply(panels, rough, whole, cancellation));
        (Series<T>[][] u, Load<T>[] residual) = system.Solve([new(-image, [])], cancellation);
        RequireFinite(u);

        Series<T>[][] y = [.. panels.Select((panel, p) => new[]
        {
            (rough[p] + u[0][0].Restrict(whole.ToCanonical(panel.Start), whole.ToCanonical(panel.End))).Trim(),
        })];
        T[] local = Perturbations(data, panels, [.. rough.Select(f => new[] { f })], _ => T.Zero, cancellation);
        T overall = PanelSeries<T>.RootMeanSquare(panels, p => local[p])
            + T.Max(residual[0].Equation.Rms, PanelEquation<T>.Errors(Equation.Terms, [whole], u, cancellation)[0]);
        T smooth = system.Errors(u, [overall], [], cancellation)[0];
        T[] errors =
            [.. y.Select((series, p) => smooth + local[p] * reciprocal.Magnitude + series[0].RoundingOfValues)];
        return new(panels, y, errors, residual[0].Equation.Rms, conditionNumber);
    }

    private static void RequireFinite(Series<T>[][] y)
    {
        if (!y.All(derivatives => derivatives.All(series => series.IsFinite)))
            throw new NumericalException("The solution overflows. Scale the equation down.");
    }
}
