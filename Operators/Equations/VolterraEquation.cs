namespace FastFred.Operators;

/// <summary>
/// y − K y = f, with λ taken into K and the integral from a to x. The panels are solved from left to right, each with
/// the earlier ones moved to its right side.
/// </summary>
/// <remarks>
/// There is one panel unless f is piecewise or solutions grow exponentially. A single series for e^(50x) on [0, 1]
/// would be wrong by ε e⁵⁰ at 0, and the equation would magnify that by e⁵⁰ again. So the interval is divided until
/// no panel sees much growth, which keeps each one accurate relative to its own values.
/// </remarks>
internal sealed class VolterraEquation<T> : IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // 2⁸ panels leave a growth of 16 in each for a solution that spans the range of double.
    private const int MostHalvings = 8;
    private const int MostPanels = 1 << 11;

    private readonly KernelBranches<T> kernel;
    private readonly Dictionary<T, SecondKindSystem<T>> systemsByLength = [];

    // The equation's own panels, as a zero function, and the magnification of an error within each number of them.
    private readonly Fun<T> steps;
    private readonly T[] growth;

    public VolterraEquation(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellation)
        : base(interval)
    {
        this.kernel = KernelBranches<T>.Volterra(kernel, interval, lambda);
        T noise = Conditioning<T>.RequireModerate(this.kernel.Size * interval.Length);
        (int halvings, T inverseNorm) = ChooseStep(cancellation);
        steps = Divide(interval, 1 << halvings);
        growth = halvings == 0 ? [inverseNorm] : MeasureGrowth(inverseNorm, cancellation);
        Conditioning = new(SystemOf(interval.Length, systemsByLength, cancellation).Norm, growth[^1], noise);
    }

    internal override (Fun<T> Solution, T Residual, T Error) SolveScaled(Fun<T> f, CancellationToken cancellation)
    {
        RequireDomain(f, Interval);
        (Piece<T>[] y, Piece<T>[] residual) = March(f, new(systemsByLength), cancellation);
        T uncertainty = PanelSeries<T>.Uncertainty(f), history = T.Zero, error = T.Zero;
        for (int p = 0; p < y.Length; p++)
        {
            // What goes wrong on a panel depends on y so far, and grows over the rest of the interval.
            Interval<T> panel = y[p].Interval;
            history = T.Hypot(history, kernel.SmoothPartSize([y[p]], Interval));
            T terms = uncertainty + OrthonormalBasis<T>.RootMeanSquare(y[p].Series);
            T perturbation = T.Max(
                PanelSeries<T>.RootMeanSquare([residual[p]], Interval),
                Conditioning.Perturbation(terms, history) * T.Sqrt(panel.Length / Interval.Length));
            int passed = steps.Pieces.Count(step => step.Interval.End <= panel.Start);
            error = T.Hypot(error, growth[^(passed + 1)] * perturbation);
        }

        return (new(y), PanelSeries<T>.RootMeanSquare(residual, Interval), error);
    }

    internal static void RequireDomain(Fun<T> f, Interval<T> interval)
    {
        if (!f.HasDomain(interval))
        {
            throw new ArgumentException(
                $"The right side is on {f.Domain} but the Volterra equation is on {interval}: make them the same.");
        }
    }

    private static Fun<T> Divide(Interval<T> interval, int count)
    {
        T step = interval.Length / T.CreateChecked(count);
        T Start(int panel) => interval.Start + T.CreateChecked(panel) * step;
        T[] breaks = [.. Enumerable.Range(0, count).Select(Start), interval.End];
        if (breaks.Distinct().Count() < breaks.Length)
            throw TooFast();
        return Partition<T>.Assemble(breaks, (_, cell) => new(cell, Series<T>.Zero), T.Zero);
    }

    private static NumericalException TooFast() => new(
        "Solutions of this equation grow exponentially, so fast that they overflow or cannot be followed across the "
        + "interval. Use a shorter interval or a smaller lambda.");

    /// <summary>Doubles a step that is surely harmless until the norm of the inverse leaps, a sign of growth.</summary>
    private (int Halvings, T InverseNorm) ChooseStep(CancellationToken cancellation)
    {
        T InverseNorm(int halvings)
        {
            // Only the last trial is kept: unless there is growth, it is the one that solutions need.
            systemsByLength.Clear();
            T length = T.ScaleB(Interval.Length, -halvings);
            return SystemOf(length, systemsByLength, cancellation).InverseNorm(cancellation);
        }

        // Over a length h solutions grow by at most exp(h max |k|).
        T exponent = kernel.Between(T.Zero, Interval.Length).SumOfSizes(Interval.Length);
        int halvings = exponent > T.One ? Math.Max(0, T.ILogB(exponent) - 1) : 0;
        T current = InverseNorm(halvings);
        for (; halvings > 0; halvings--)
        {
            T next = InverseNorm(halvings - 1);
            if (next > T.ScaleB(current, 3) && halvings <= MostHalvings)
                break;
            if (next * Rounding<T>.HalfDigits > T.One)
                return halvings <= MostHalvings ? (halvings, current) : throw TooFast();
            current = next;
        }

        return (halvings, current);
    }

    /// <summary>(I − K)⁻¹ f = f + r ∗ f, where the resolvent r solves r − K r = k. So errors grow by ∫ |r|.</summary>
    private T[] MeasureGrowth(T withinPanel, CancellationToken cancellation)
    {
        Fun<T> k = new([new Piece<T>(Interval, kernel.Between(T.Zero, Interval.Length) * Interval.Length)]);
        T total = withinPanel;
        return Array.ConvertAll(
            March(k, systemsByLength, cancellation).Solution,
            r => total += OrthonormalBasis<T>.RootMeanSquare(r.Series) * (r.Interval.Length / Interval.Length));
    }

    private (Piece<T>[] Solution, Piece<T>[] Residual) March(
        Fun<T> f, Dictionary<T, SecondKindSystem<T>> systems, CancellationToken cancellation)
    {
        IReadOnlyList<Piece<T>> panels = (steps + f).Pieces;
        PanelSeries<T>.RequireAtMost(MostPanels, panels.Count);
        List<Piece<T>> solution = [], residual = [];
        foreach (Piece<T> panel in panels)
        {
            SecondKindSystem<T> system = SystemOf(panel.Interval.Length, systems, cancellation);
            Series<T> rightSide = panel.Series + kernel.Apply(solution, panel.Interval, cancellation);
            (Series<T>[] y, Series<T>[] misfit) = system.Solve([rightSide], cancellation);

            // The next panels need room to integrate it.
            if (!T.IsFinite(y[0].SumOfSizes(T.ScaleB(T.One + kernel.Size * Interval.Length, 4))))
                throw TooFast();
            solution.Add(new(panel.Interval, y[0]));
            residual.Add(new(panel.Interval, misfit[0]));
        }

        return ([.. solution], [.. residual]);
    }

    // The operator on a panel depends on its length alone.
    private SecondKindSystem<T> SystemOf(
        T length, Dictionary<T, SecondKindSystem<T>> systems, CancellationToken cancellation)
    {
        if (!systems.TryGetValue(length, out SecondKindSystem<T>? system))
            systems[length] = system = SecondKindSystem<T>.Factor(new(kernel.Triangles(length)), cancellation);
        return system;
    }
}
