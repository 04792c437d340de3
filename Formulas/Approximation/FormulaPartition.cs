using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// Splits an interval where a formula's abs, sign, floor, ceil, min and max change branch. Switches are taken from
/// the inside out, so the selector of each is smooth between the breakpoints of those within it.
/// </summary>
internal sealed class FormulaPartition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Evaluator<T> formula;
    private readonly Interval<T> interval;
    private readonly CancellationToken cancellation;
    private readonly List<T>?[] breakpointsByStep;

    public FormulaPartition(Evaluator<T> formula, Interval<T> interval, CancellationToken cancellation)
    {
        (this.formula, this.interval, this.cancellation) = (formula, interval, cancellation);
        breakpointsByStep = new List<T>?[formula.Length];
        for (int step = 0; step < formula.Length; step++)
        {
            if (IsSwitch(step))
                breakpointsByStep[step] = BreakpointsOf(step);
        }

        Pieces = formula.HasSwitches ? PiecesOf(0, formula.Length) : [interval];
    }

    public Interval<T>[] Pieces { get; }

    /// <summary>
    /// For each switch, a value of its selector that stands for its branch on <paramref name="piece"/>.
    /// </summary>
    public T?[] BranchesOn(Interval<T> piece) => BranchesOn(piece, 0, formula.Length);

    private bool IsSwitch(int step) => formula.NodeAt(step) is { IsSwitch: true, Variable: not null };

    private List<T> BreakpointsOf(int step)
    {
        Node node = formula.NodeAt(step);
        List<T> breakpoints = [];
        foreach (Interval<T> piece in PiecesOf(formula.StartOf(step), step))
        {
            T?[] branches = BranchesOn(piece, formula.StartOf(step), step);
            Func<T, Sample<T>> selector = x => formula.Selector(step, x, branches);
            breakpoints.AddRange(node.Operation switch
            {
                Operation.Floor or Operation.Ceil => Breakpoints.IntegerCrossings(selector, piece, cancellation),
                _ when node.HasComplexOperand => Zeros(selector, piece),
                _ => Breakpoints.SignChanges(selector, piece, cancellation),
            });
            FormulaLimits.CheckPieces(breakpoints.Count + 1);
        }

        return breakpoints;
    }

    // The modulus has a kink only where its argument vanishes, and there one of the two parts changes sign.
    private T[] Zeros(Func<T, Sample<T>> z, Interval<T> piece)
    {
        T[] real = Breakpoints.SignChanges(z, piece, cancellation);
        T[] imaginary = Breakpoints.SignChanges(x => Imaginary(z(x)), piece, cancellation);
        return [.. real.Concat(imaginary).Where(root => Vanishes(z(root), z(root + Roundoff<T>.Slack(root))))];

        static Sample<T> Imaginary(Sample<T> sample) => new(sample.Value.Imaginary, sample.Error);

        static bool Vanishes(Sample<T> here, Sample<T> nearby) =>
            here.Value.Magnitude <= here.Error + (nearby.Value - here.Value).Magnitude;
    }

    private T?[] BranchesOn(Interval<T> piece, int firstStep, int endStep)
    {
        var branches = new T?[formula.Length];
        for (int step = firstStep; step < endStep; step++)
        {
            if (IsSwitch(step) && formula.NodeAt(step).Operation != Operation.Abs)
                branches[step] = DecidedSelector(step, piece, branches);
        }

        return branches;
    }

    // The middle alone will not do: a selector may touch its level there, or underflow to it, without crossing.
    // An irrational stride keeps the probes off every regular pattern of such points.
    private T? DecidedSelector(int step, Interval<T> piece, T?[] branches)
    {
        const int probes = 64;
        T fraction = Roundoff<T>.Half;
        for (int probe = 0; probe < probes; probe++, fraction = (fraction + T.Pi / T.E * Roundoff<T>.Half) % T.One)
        {
            Sample<T> selector = formula.Selector(step, piece.Start + fraction * piece.Length, branches);
            if (Switches<T>.IsDecided(formula.NodeAt(step), selector))
                return selector.Value.Real;
        }

        return null;
    }

    private Interval<T>[] PiecesOf(int firstStep, int endStep)
    {
        List<T> breakpoints = [];
        for (int step = firstStep; step < endStep; step++)
            breakpoints.AddRange(breakpointsByStep[step] ?? []);
        breakpoints.Sort();

        List<Interval<T>> pieces = [];
        T start = interval.Start;
        foreach (T breakpoint in breakpoints)
        {
            if (T.Min(breakpoint - start, interval.End - breakpoint) <= Roundoff<T>.Slack(breakpoint))
                continue;
            pieces.Add(new Interval<T>(start, breakpoint));
            start = breakpoint;
        }

        pieces.Add(new Interval<T>(start, interval.End));
        FormulaLimits.CheckPieces(pieces.Count);
        return [.. pieces];
    }
}
