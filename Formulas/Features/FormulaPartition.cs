using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Features;

/// <summary>
/// Splits an interval where a formula's switches change branch and where its functions are singular, and finds its
/// landmarks. Steps are taken from the inside out, so the operands of each are smooth between the breakpoints of those
/// within it.
/// </summary>
internal sealed class FormulaPartition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A feature a million times narrower than its distance from 0 is beyond any polynomial on the whole piece.
    private const int SharpOctaves = 20;

    // An exponent that changes by less than this, or a divisor by a smaller factor, makes no peak that a grid misses.
    private static readonly T Gentle = T.CreateChecked(128);

    private readonly Evaluator<T> formula;
    private readonly Interval<T> interval;
    private readonly PointSearch<T> search;
    private readonly List<T>?[] breakpointsByStep;
    private readonly CancellationToken cancellation;
    private Ranges<T>? ranges;
    private Dictionary<(int Step, T Point), bool>? verdicts;

    /// <summary>Finds the pieces and landmarks.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="interval">Its interval.</param>
    /// <param name="findsSingularities">Whether to look beyond the switches.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FormulaPartition(
        Evaluator<T> formula, Interval<T> interval, bool findsSingularities, CancellationToken cancellation)
    {
        (this.formula, this.interval, this.cancellation) = (formula, interval, cancellation);
        search = new(formula, interval, cancellation);
        breakpointsByStep = new List<T>?[formula.Length];
        for (int step = 0; step < formula.Length; step++)
        {
            if (formula.NodeAt(step) is not { Variable: not null, Arity: > 0 } node)
                continue;
            List<T> centres = SharpLandmarks(step);
            breakpointsByStep[step] = node.IsSwitch ? Switchings(step)
                : findsSingularities ? [.. centres, .. Singularities(step) ?? []]
                : null;
        }

        Pieces = PiecesOf(formula.Length - 1);
    }

    public Interval<T>[] Pieces { get; }

    /// <summary>The points where the formula can hide a peak from any grid, in ascending order.</summary>
    public T[] Landmarks => [.. search.Landmarks.Where(x => x > interval.Start && x < interval.End).Order()];

    private Ranges<T> Ranges => ranges ??= new(formula, interval);

    // Only functions that saturate exponentially leave no trace further off, and they act where their argument turns or
    // passes through 0. All such points become landmarks. Those returned are so sharp that the numbers around them are
    // too coarse, and they need to be anchors.
    private List<T> SharpLandmarks(int step)
    {
        Node node = formula.NodeAt(step), operand = formula.NodeAt(step - 1);
        bool isCentred =
            node.Function is Function.Sech or Function.Cosh or Function.Tanh or Function.Erf or Function.Erfc;
        bool saturates = isCentred || node.Operation is Operation.Power
            || node.Function is Function.Exp or Function.ExpM1 or Function.E1 or Function.BesselK;
        if (!saturates || operand.Variable is null || (operand.IsAffine && !isCentred)
            || (node.Operation == Operation.Call && Ranges.Width(step - 1) < Gentle))
            return [];

        List<T> sharp = [];
        foreach ((Interval<T> piece, Residual<T> argument) in Over(step - 1, 0))
        {
            T[] found = operand.IsAffine ? [argument.AffineRoot()] :
            [
                .. TurningPoints(argument, piece),
                .. isCentred ? search.FindIfPossible(argument.At, piece, Sought.SignChanges) : [],
            ];
            search.Landmarks.UnionWith(found);
            sharp.AddRange(found.Where(x => x > piece.Start && x < piece.End
                && (argument.At(x - T.ScaleB(x, -SharpOctaves)).Value - argument.At(x).Value).Magnitude > T.One));
        }

        return sharp;
    }

    private List<T> Switchings(int step)
    {
        Node node = formula.NodeAt(step);
        List<T> found = [];
        foreach ((Interval<T> piece, Residual<T> selector) in Over(step, null))
        {
            found.AddRange(node.Operation switch
            {
                Operation.Floor or Operation.Ceil => search.Find(selector.At, piece, Sought.IntegerCrossings),
                _ when node.HasComplexOperand => ComplexZeros(selector, piece),
                _ when selector.IsAffine => [selector.AffineRoot()],
                _ => Array.ConvertAll(search.Find(selector.At, piece, Sought.SignChanges), selector.Polished),
            });
            FormulaLimits.CheckPieces(found.Count + 1);
        }

        return found;
    }

    private List<T>? Singularities(int step)
    {
        Node node = formula.NodeAt(step);
        (int first, int last) = formula.OperandsOf(step);
        if (node.Operation == Operation.Divide)
            return WithoutRemovable(step, Zeros(last));
        if (node.Operation == Operation.Power && !formula.IsPolynomialPower(step))
        {
            bool isPole = node.Second!.Variable is null && T.IsInteger(formula.ConstantAt(last).Value.Real);
            return isPole ? WithoutRemovable(step, Zeros(first)) : [.. Zeros(first), .. CutCrossings(first)];
        }

        if (formula.RuleAt(step) is not { } rule)
            return null;
        if (rule.PoleIndex is { } index && !node.HasComplexOperand)
        {
            return WithoutRemovable(step, [.. Over(last, 0).SelectMany(part => search
                .FindIfPossible(x => index(part.Residual.At(x)), part.Piece, Sought.IntegerCrossings)
                .Select(pole => Highest(step, pole, part.Residual.Branches)))]);
        }

        return T.IsZero(rule.Least) ? [.. Zeros(last), .. CutCrossings(last)]
            : T.IsFinite(rule.Most) ? [.. Roots(last, -1), .. Roots(last, 1)]
            : T.IsFinite(rule.Least) ? Roots(last, int.CreateChecked(rule.Least))
            : null;
    }

    /// <summary>Of the numbers around a pole, the nearest to it.</summary>
    private T Highest(int step, T pole, T?[]? branches)
    {
        (T below, T above) = (T.BitDecrement(pole), T.BitIncrement(pole));
        T[] around = [pole, below, above, T.BitDecrement(below), T.BitIncrement(above)];
        return around.MaxBy(x => T.MinNumber(formula.Evaluate(step, x, branches).Value.Magnitude, T.PositiveInfinity));
    }

    /// <summary>Those of a product are those of its factors, where they are simple and so easy to find.</summary>
    private List<T> Zeros(int step)
    {
        List<T> zeros = [];
        for (Stack<int> factors = new([step]); factors.TryPop(out int factor);)
        {
            Node node = formula.NodeAt(factor);
            if (node.Variable is null || node.Function is Function.Exp or Function.Sech or Function.Gamma)
                continue;
            if (node.Operation is Operation.Multiply)
                factors.Push(factor - 1);
            if (node.Operation is Operation.Multiply or Operation.Divide or Operation.Power or Operation.Negate
                or Operation.Abs || node.Function is Function.Sqrt)
                factors.Push(formula.OperandsOf(factor).First);
            else
                zeros.AddRange(Roots(factor, 0));
        }

        return zeros;
    }

    /// <summary>Where a step crosses or touches a level. Where it only comes near, there may be a peak.</summary>
    private List<T> Roots(int step, int level)
    {
        List<T> roots = [];
        if (formula.NodeAt(step) is { IsAffine: true, IsComplex: false })
            return [new Residual<T>(formula, step, level, null).AffineRoot()];
        bool mayReach = Ranges.MayReach(step, T.CreateChecked(level));
        if (!mayReach && (level != 0 || Ranges.Width(step) < Gentle * Ranges.Clearance(step)))
            return roots;
        foreach ((Interval<T> piece, Residual<T> residual) in Over(step, level))
        {
            if (formula.NodeAt(step).IsComplex)
            {
                roots.AddRange(ComplexZeros(residual, piece));
                continue;
            }

            if (mayReach)
                roots.AddRange(search.FindIfPossible(residual.At, piece, Sought.SignChanges).Select(residual.Nearest));
            foreach (T turn in TurningPoints(residual, piece))
            {
                if (mayReach && residual.Touching(turn, piece.IsBounded ? piece.Length : T.One) is { } root)
                    roots.Add(root);
                else
                    search.Landmarks.Add(turn);
            }
        }

        return roots;
    }

    /// <summary>
    /// Constants and monotone functions move no turn, and a power of a line turns at its root alone. That spares the
    /// commonest densities a search.
    /// </summary>
    private T[] TurningPoints(Residual<T> part, Interval<T> piece)
    {
        for (int step = part.Step; formula.NodeAt(step) is { IsComplex: false } node;)
        {
            if (node.IsAffine)
                return [];
            (int first, int last) = formula.OperandsOf(step);
            if (node is { Operation: Operation.Power, First.IsAffine: true, Second.Variable: null }
                && formula.ConstantAt(last).Value.Real > T.Zero)
                return Array.FindAll([new Residual<T>(formula, first, 0, null).AffineRoot()], piece.Contains);

            if (node.Operation == Operation.Negate || node.Function is Function.Exp or Function.Log or Function.Sqrt)
                step = last;
            else if (node.Operation <= Operation.Divide && node.Second!.Variable is null)
                step = first;
            else if (node.Operation <= Operation.Multiply && node.First!.Variable is null)
                step = last;
            else
                break;
        }

        return search.FindIfPossible(part.At, piece, Sought.TurningPoints);
    }

    // A complex number vanishes only where one of its two parts changes sign.
    private T[] ComplexZeros(Residual<T> z, Interval<T> piece)
    {
        T[] real = search.FindIfPossible(z.At, piece, Sought.SignChanges);
        return [.. real.Concat(RealAxisCrossings(z, piece))
            .Where(x => Vanishes(z.At(x), z.At(x + Rounding<T>.Slack(x))))];

        static bool Vanishes(Sample<T> here, Sample<T> nearby) =>
            here.Value.Magnitude <= here.Error + (nearby.Value - here.Value).Magnitude;
    }

    /// <summary>Where a complex step crosses the negative real axis, and so its root or logarithm jumps.</summary>
    private IEnumerable<T> CutCrossings(int step) => formula.NodeAt(step) is { IsComplex: true, Variable: not null }
        ? Over(step, 0).SelectMany(part =>
            RealAxisCrossings(part.Residual, part.Piece).Where(x => part.Residual.At(x).Value.Real < T.Zero))
        : [];

    private T[] RealAxisCrossings(Residual<T> z, Interval<T> piece) => search.FindIfPossible(
        x => z.At(x) is var sample ? new(sample.Value.Imaginary, sample.Error) : default, piece, Sought.SignChanges);

    // A pole may cancel in the arithmetic around it, but one that reaches a function, as in x atan(1/x), leaves a mark.
    private List<T> WithoutRemovable(int step, List<T> poles)
    {
        poles.RemoveAll(x => !(x > interval.Start && x < interval.End));
        int outer = poles.Count > 0 ? formula.ArithmeticAround(step) : step;
        poles.RemoveAll(x => (verdicts ??= []).TryGetValue((outer, x), out bool known)
            ? known
            : verdicts[(outer, x)] = Removable.At(formula, outer, x, interval));
        return poles;
    }

    /// <summary>A step less a level, or its selector, on each piece between the breakpoints within it.</summary>
    private IEnumerable<(Interval<T> Piece, Residual<T> Residual)> Over(int step, int? level)
    {
        foreach (Interval<T> piece in PiecesOf(step))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return (piece, new(formula, step, level, Branches.On(formula, piece, step, level is not null)));
        }
    }

    private Interval<T>[] PiecesOf(int lastStep)
    {
        List<T> found = [], breaks = [interval.Start];
        HashSet<T>? singular = null;
        for (int step = formula.StartOf(lastStep); step <= lastStep; step++)
        {
            if (breakpointsByStep[step] is not [_, ..] own)
                continue;
            found.AddRange(own);
            if (!formula.NodeAt(step).IsSwitch)
                (singular ??= []).UnionWith(own);
        }

        // Of points that differ by rounding alone, a singular one has been placed with the most care.
        found.Sort();
        foreach (T x in found)
        {
            if (!(interval.End - x > Rounding<T>.Slack(x)))
                continue;
            if (x - breaks[^1] > Rounding<T>.Slack(x))
                breaks.Add(x);
            else if (breaks.Count > 1 && singular?.Contains(x) == true)
                breaks[^1] = x;
        }

        FormulaLimits.CheckPieces(breaks.Count);
        breaks.Add(interval.End);
        var pieces = new Interval<T>[breaks.Count - 1];
        for (int index = 0; index < pieces.Length; index++)
            pieces[index] = new(breaks[index], breaks[index + 1]);
        return pieces;
    }
}
