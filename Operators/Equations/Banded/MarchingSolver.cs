using FastFred.Operators.Equations.Linear;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>
/// Solves an initial value problem or a Volterra equation panel by panel from the left, with the earlier panels moved
/// to the right side. Errors travel by the same equation, so they are marched in the same way.
/// </summary>
internal sealed class MarchingSolver<T> : BandedSolver<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly StepSystems<T> steps;
    private readonly Interval<T>[] ownPanels;

    // The initial values for a value of 1 in each condition.
    private readonly ComplexNumber<T>[][] inverse;

    private MarchingSolver(
        PanelEquation<T> equation, StepSystems<T> steps, Interval<T>[] panels, ComplexNumber<T>[][] inverse)
        : base(equation) =>
        (this.steps, ownPanels, this.inverse, ConditionNumber) = (steps, panels, inverse, new(MeasureCondition));

    /// <summary>The solution on a panel, for the load that the earlier panels leave.</summary>
    private delegate Series<T>[] PanelStep(int panel, PanelSystem<T> system, Load<T> load);

    public override Lazy<T> ConditionNumber { get; }

    private int Order => Equation.Order;

    /// <inheritdoc cref="BandedSolver{T}.Factor"/>
    public static Outcome<BandedSolver<T>>? Factor(
        LinearCondition<T>[] conditions, PanelEquation<T> equation, Interval<T>[] panels,
        CancellationToken cancellation)
    {
        PanelSystem<T>.RequireAtMost(StepSystems<T>.MostPanels, panels.Length);
        if (Invert(conditions) is not { } inverse)
            return Refusals.DependentConditions();

        var steps = new StepSystems<T>(equation);
        return UnlessExhausted(steps.Divide(panels, cancellation), steps.Systems)
            ?.Select<BandedSolver<T>>(divided => new MarchingSolver<T>(equation, steps, divided, inverse));
    }

    private protected override Outcome<PanelSolution<T>>? Solve(
        ScaledData<T> data, T[] breaks, IProgress<double>? progress, CancellationToken cancellation)
    {
        Interval<T>[] panels = Partition<T>.Cut(ownPanels, breaks);
        PanelSystem<T>.RequireAtMost(StepSystems<T>.MostPanels, panels.Length);
        var known = new StepSystems<T>(steps);
        Outcome<PanelSystem<T>[]> systems = Outcome.All(panels.Select((panel, p) =>
        {
            progress?.Report(0.4 * p / panels.Length);
            return known.On(panel, cancellation);
        }));
        return UnlessExhausted(systems.Then(all => Solve(data, panels, all, progress, cancellation)), known.Systems);
    }

    private Outcome<PanelSolution<T>> Solve(
        ScaledData<T> data,
        Interval<T>[] panels,
        PanelSystem<T>[] systems,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        Sample<T>[] initial = [.. Enumerable.Range(0, Order).Select(k => InitialValue(data.Values, k))];
        ComplexNumber<T>[] start = Array.ConvertAll(initial, value => value.Value);
        var residual = new Load<T>[panels.Length];
        Outcome<Series<T>[][]> marched = March(panels, systems, p => data.On(panels[p]), (p, system, load) =>
        {
            (Series<T>[][] own, Load<T>[] misfit) =
                system.Solve([p > 0 ? load : load with { Jumps = start }], cancellation);
            residual[p] = misfit[0];
            progress?.Report(0.4 + 0.3 * (p + 1) / panels.Length);
            return own[0];
        }, cancellation);
        if (marched.Value is not { } y)
            return marched.Failure!;

        // By panel: the error that enters each initial value, and last the error that enters the equation.
        T[] inEquation = Perturbations(data, panels, y, p => residual[p].Equation.Rms, cancellation);
        T[][] sources = [.. panels.Select((_, p) => (T[])[
            .. residual[p].Jumps.Select((misfit, k) =>
                misfit.Magnitude + y[p][k].RoundingOfValues + (p == 0 ? initial[k].Error : T.Zero)),
            inEquation[p]])];
        return Inherited(panels, systems, y, sources, cancellation).Select(inherited => new PanelSolution<T>(
            panels,
            y,
            [.. inherited.Select((error, p) =>
                error + systems[p].Errors([y[p]], [inEquation[p]], sources[p], cancellation)[0])],
            PanelSeries<T>.RootMeanSquare(panels, p => residual[p].Equation.Rms)));
    }

    /// <summary>Null if the conditions are not independent.</summary>
    private static ComplexNumber<T>[][]? Invert(LinearCondition<T>[] conditions)
    {
        int order = conditions.Length;
        var matrix = DenseMatrix<ComplexNumber<T>>.Of(order, order, (i, k) => conditions[i].Terms
            .Where(term => term.Order == k)
            .Aggregate(default(ComplexNumber<T>), (sum, term) => sum + term.Scale.Value));
        var factors = new LuFactorization<ComplexNumber<T>, T>(matrix.Copy());
        var columns = new ComplexNumber<T>[order][];
        for (int i = 0; i < order; i++)
        {
            (columns[i] = new ComplexNumber<T>[order])[i] = T.One;
            factors.Solve(columns[i]);

            // The terms of this sum add up to 1, so their sizes measure the cancellation.
            T terms = columns[i].Select((x, k) => (matrix[i, k] * x).Magnitude).Aggregate(T.Zero, (a, b) => a + b);
            if (!(Rounding<T>.Slack(terms) <= Refusals<T>.WorstError))
                return null;
        }

        return columns;
    }

    /// <summary>Adds each response to y, times its source and the phase that the caller chooses.</summary>
    private static Series<T>[] Disturb(
        Series<T>[] y,
        Series<T>[][][] responses,
        T[] sources,
        Func<int, Series<T>[], Series<T>[], ComplexNumber<T>> phase)
    {
        for (int kind = 0; kind < sources.Length; kind++)
        {
            ComplexNumber<T> weight = phase(kind, y, responses[kind][0]) * sources[kind];
            y = [.. y.Zip(responses[kind][0], (sum, response) => sum + response * weight)];
        }

        return y;
    }

    /// <summary>The phase with which a response adds most to what the next panel inherits.</summary>
    private ComplexNumber<T> Aligned(int kind, Series<T>[] y, Series<T>[] response)
    {
        ComplexNumber<T> Direction(Series<T>[] v)
        {
            ComplexNumber<T> z = Order == 0 ? v[0][0] : v[Math.Min(kind, Order - 1)].Evaluate(T.One);
            return T.IsZero(z.Magnitude) ? T.One : z / z.Magnitude;
        }

        return Direction(y) * Direction(response).Conjugate();
    }

    private Sample<T> InitialValue(Sample<T>[] values, int k) => values.Zip(inverse).Aggregate(
        default(Sample<T>),
        (sum, pair) => sum + pair.First * Sample<T>.Exact(pair.Second[k]));

    private T MeasureCondition()
    {
        CancellationToken cancellation = CancellationToken.None;
        PanelSystem<T>[] systems = Array.ConvertAll(ownPanels, panel => steps.On(panel, cancellation).OrThrow());
        if (systems is [var only])
            return only.ConditionNumber(cancellation);

        // The response to a right side as large as the equation's terms are for y = 1.
        T half = T.ScaleB(ownPanels[^1].End - ownPanels[0].Start, -1);
        T[] sources = new T[Order + 1];
        sources[Order] = Equation.Terms.Aggregate(
            T.Zero, (sum, term) => sum + term.Size(ownPanels) / T.Pow(half, T.CreateChecked(term.Order)));
        T Response(int loaded)
        {
            PanelStep step = (p, system, load) => Disturb(
                system.Roughly([load], cancellation)[0], system.Responses(cancellation), p < loaded ? sources : [],
                Aligned);
            return March(ownPanels, systems, _ => Series<T>.Zero, step, cancellation).Value is { } e
                ? PanelSeries<T>.RootMeanSquare(ownPanels, p => e[p][0].Rms)
                    / PanelSeries<T>.RootMeanSquare(ownPanels, p => p < loaded ? T.One : T.Zero)
                : T.PositiveInfinity;
        }

        // Where solutions grow, only the start of the right side counts.
        return T.Max(T.One, T.Max(Response(ownPanels.Length), Response(1)));
    }

    /// <summary>The error that each panel inherits from the earlier ones.</summary>
    /// <remarks>
    /// The sizes of the errors are known but their signs are not, so three choices are followed: signs that push the
    /// way the error already goes, the signs of y, which resonate with its oscillations, and random signs.
    /// </remarks>
    private Outcome<T[]> Inherited(
        Interval<T>[] panels, PanelSystem<T>[] systems, Series<T>[][] y, T[][] sources, CancellationToken cancellation)
    {
        var inherited = new T[panels.Length];
        var random = new Random(1);
        ComplexNumber<T> Chance(int kind, Series<T>[] e, Series<T>[] response) => random.Next(2) == 0 ? T.One : -T.One;
        PanelStep[] choices =
        [
            (p, system, load) => Disturb(Arrive(p, system, load), system.Responses(cancellation), sources[p], Aligned),
            (p, system, load) => Disturb(Arrive(p, system, load), system.Responses(cancellation), sources[p], Chance),
            (p, system, load) => [.. Arrive(p, system, load).Zip(Echo(p, system), (e, echo) => e + echo)],
        ];
        return Outcome.All((panels.Length > 1 ? choices : [])
            .Select(choice => March(panels, systems, _ => Series<T>.Zero, choice, cancellation)))
            .Select(_ => inherited);

        Series<T>[] Arrive(int p, PanelSystem<T> system, Load<T> load)
        {
            Series<T>[] e = system.Roughly([load], cancellation)[0];
            inherited[p] = T.Max(inherited[p], T.ScaleB(e[0].Height, 1));
            return e;
        }

        Series<T>[] Echo(int p, PanelSystem<T> system)
        {
            Series<T> shape = y[p][0].Normalize(out _);
            T weight = shape.IsZero ? T.Zero : sources[p][Order] / shape.Rms;
            return system.Roughly([new(shape * weight, new ComplexNumber<T>[Order])], cancellation)[0];
        }
    }

    /// <remarks>
    /// The left half of the panels is solved, its image is taken from the right side of the other half, and that is
    /// solved: O(p log p) convolutions in all.
    /// </remarks>
    private Outcome<Series<T>[][]> March(
        Interval<T>[] panels,
        PanelSystem<T>[] systems,
        Func<int, Series<T>> rightSide,
        PanelStep step,
        CancellationToken cancellation)
    {
        Series<T>[] f = [.. Enumerable.Range(0, panels.Length).Select(rightSide)];
        Series<T>[] zero = [.. Enumerable.Repeat(Series<T>.Zero, Order + 1)];
        Series<T>[][] y = [.. Enumerable.Repeat(zero, panels.Length)];
        PanelTerm<T>[] memory = Array.FindAll(Equation.Terms, term => !term.IsLocal);

        // The next panels need room to integrate a solution.
        T room = T.ScaleB(memory.Aggregate(T.One, (sum, term) => sum + term.Size(ownPanels)), 10);
        return Run(0, panels.Length) is { } overflowed ? Refusals.TooFast(panels[overflowed].Start) : y;

        // Gives the first panel that overflows, if any does.
        int? Run(int start, int end)
        {
            cancellation.ThrowIfCancellationRequested();
            if (end - start == 1)
            {
                Series<T>[] before = start > 0 ? y[start - 1] : zero;
                ComplexNumber<T>[] initial = [.. before[..Order].Select(series => series.Evaluate(T.One))];
                y[start] = step(start, systems[start], new(f[start], initial));
                return y[start].All(series => T.IsFinite(series.SumOfSizes(room))) ? null : start;
            }

            int middle = (start + end) / 2;
            if (Run(start, middle) is { } first)
                return first;

            Series<T>[] image =
                PanelEquation<T>.Apply(memory, panels[start..end], y[start..end], middle - start, cancellation);
            for (int p = middle; p < end; p++)
                f[p] += -image[p - start];
            return Run(middle, end);
        }
    }
}
