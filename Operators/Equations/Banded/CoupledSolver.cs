using FastFred.Operators.Equations.Banded.Matrices;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Banded;

/// <summary>Solves a problem in which every panel acts on every other, as one system.</summary>
internal sealed class CoupledSolver<T> : BandedSolver<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly PanelSystem<T> system;

    private CoupledSolver(PanelEquation<T> equation, PanelSystem<T> system, CancellationToken cancellation)
        : base(equation) => (this.system, Gain, ConditionNumber) = (
            system,
            system.Magnification(system.Factors(cancellation), cancellation),
            new(system.ConditionNumber(cancellation)));

    /// <summary>An estimate of the norm of the inverse.</summary>
    public T Gain { get; }

    public override Lazy<T> ConditionNumber { get; }

    // Then y − f is smooth whatever f is, so that the breakpoints of f need no panels.
    private bool IsSmoothing => Equation.Order == 0 && system.Panels.Length == 1
        && Array.TrueForAll(Equation.Terms, term => term.Factors is [] or [KernelFactor<T> { IsSmooth: true }]);

    /// <inheritdoc cref="BandedSolver{T}.Factor"/>
    public static Outcome<BandedSolver<T>>? Factor(
        PanelEquation<T> equation, Interval<T>[] panels, CancellationToken cancellation)
    {
        Outcome<PanelSystem<T>> made = PanelSystem<T>.Of(equation, panels, cancellation);
        if (made.Failed)
            return made.Failure;

        PanelSystem<T> system = made.Value;
        if (system.IsExhausted)
            return null;
        FactoredMatrix<T> factors = system.Factors(cancellation);
        if (factors.HasDependentConditions)
            return Refusals.DependentConditions();

        var solver = new CoupledSolver<T>(equation, system, cancellation);
        T gain = solver.Gain, terms = Rounding<T>.Slack(factors.Norm + system.Size);
        if (system.IsExhausted)
            return null;
        if (factors.Gain * terms <= Refusals<T>.WorstError && Rounding<T>.Slack(gain) <= Refusals<T>.WorstError)
            return solver;

        string condition =
            T.IsFinite(gain) ? Invariant($"condition number {solver.ConditionNumber.Value:G2}") : "exactly singular";
        return Refusals.Singular(equation.Order, condition, isResonant: gain >= system.Size);
    }

    private protected override Outcome<PanelSolution<T>>? Solve(
        ScaledData<T> data, T[] breaks, IProgress<double>? progress, CancellationToken cancellation)
    {
        Interval<T>[] panels = Partition<T>.Cut(system.Panels, breaks);
        if (panels.Length > 1 && IsSmoothing)
            return UnlessExhausted(SolveForSmoothPart(data, panels, cancellation), [system]);

        Outcome<PanelSystem<T>> finer =
            panels == system.Panels ? system : PanelSystem<T>.Of(Equation, panels, cancellation);
        progress?.Report(0.5);
        return finer.Failed ? finer.Failure : UnlessExhausted(Solve(data, finer.Value, cancellation), [finer.Value]);
    }

    private Outcome<PanelSolution<T>> Solve(ScaledData<T> data, PanelSystem<T> finer, CancellationToken cancellation)
    {
        Interval<T>[] panels = finer.Panels;
        ComplexNumber<T>[] values = Array.ConvertAll(data.Values, value => value.Value);
        (Series<T>[][] y, Load<T>[] residual) = finer.Solve(
            [.. panels.Select((panel, p) =>
                new Load<T>(data.On(panel), p == 0 ? values : new ComplexNumber<T>[values.Length]))],
            cancellation);
        if (!IsFinite(y))
            return Refusals.Overflow();

        T[] inEquation = Perturbations(data, panels, y, p => residual[p].Equation.Rms, cancellation);
        T[] inConditions = [.. Equation.Conditions.Select((terms, k) => data.Values[k].Error
            + residual[0].Jumps[k].Magnitude + PanelEquation<T>.Errors(terms, panels, y, cancellation)[0])];
        return new PanelSolution<T>(
            panels,
            y,
            finer.Errors(y, inEquation, inConditions, cancellation),
            PanelSeries<T>.RootMeanSquare(panels, p => residual[p].Equation.Rms));
    }

    // With the equation c y + K y = f, the function u = y − f/c solves c u + K u = −K f/c.
    private Outcome<PanelSolution<T>> SolveForSmoothPart(
        ScaledData<T> data, Interval<T>[] panels, CancellationToken cancellation)
    {
        Interval<T> whole = system.Panels[0];
        ComplexNumber<T> reciprocal = (ComplexNumber<T>)T.One / Equation.LeadingCoefficient(whole)[0];
        Series<T>[] rough = Array.ConvertAll(panels, panel => data.On(panel) * reciprocal);
        Series<T> image = Equation.Terms.SelectMany(term => term.Factors).Cast<KernelFactor<T>>()
            .Aggregate(Series<T>.Zero, (sum, kernel) => sum + kernel.Apply(panels, rough, whole, cancellation));
        (Series<T>[][] u, Load<T>[] residual) = system.Solve([new(-image, [])], cancellation);
        if (!IsFinite(u))
            return Refusals.Overflow();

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
        return new PanelSolution<T>(panels, y, errors, residual[0].Equation.Rms);
    }

    private static bool IsFinite(Series<T>[][] y) => y.All(derivatives => derivatives.All(series => series.IsFinite));
}
