using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Offsets;

/// <summary>A formula at anchor + offset, with all its digits however tiny the offset is.</summary>
/// <remarks>
/// Each step has a base, its value at the anchor, and carries its increment, as in δ(ab) = a δb + b δa + δa δb. Where
/// bases cancel, as in 1 − x² at 1, the increment is then the whole value. Far from the anchor it is base and increment
/// that may cancel, so each step also computes its value plainly, and the error bounds choose between the two.
/// </remarks>
internal sealed class AnchoredFormula<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Near = T.ScaleB(T.One, -2);

    private readonly Evaluator<T> formula;
    private readonly T anchor;
    private readonly T?[]? branches;
    private readonly Coincidence<T>[] coincidences;
    private readonly Sample<T>[] bases;
    private readonly bool[] lacksBase;

    // How far each base was moved to put it on its level.
    private readonly T[] moves;

    public AnchoredFormula(Evaluator<T> formula, T anchor, T?[]? branches, Coincidence<T>[]? found)
    {
        (this.formula, this.anchor, this.branches) = (formula, anchor, branches);
        coincidences = found ?? new Coincidence<T>[formula.Length];
        (bases, lacksBase, moves) = (new Sample<T>[formula.Length], new bool[formula.Length], new T[formula.Length]);
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            Sample<T>? value = node.Variable is null ? formula.ConstantAt(step)
                : node.Operation == Operation.X ? Sample<T>.Exact(anchor)
                : Bases<T>.Of(formula, step, bases, coincidences[step], branches?[step]);
            (bases[step], lacksBase[step]) = (value ?? default, value is null);
            if (value is not { } known || coincidences[step].Level is not { } whole)
                continue;

            // Overflow may have left this precision with other bases than those in which the level was found.
            T level = T.CreateChecked(whole), move = (known.Value - level).Magnitude;
            if (move <= known.Error + coincidences[step].Doubt)
                (bases[step], moves[step]) = (level, move);
        }
    }

    public Sample<T> At(T offset)
    {
        var values = new Sample<T>[formula.Length];
        var increments = new Sample<T>[formula.Length];
        Sample<T> x = Sample<T>.Sum(anchor, offset);
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            if (node.Variable is null)
            {
                values[step] = bases[step];
                continue;
            }

            (Sample<T> plain, Sample<T> increment) = node.Operation == Operation.X
                ? (x, Sample<T>.Exact(offset))
                : (Plain(step, values, x.Value.Real), Increment(step, values, increments));

            // Beside a pole, the plain value is that of a function whose pole is not quite at the anchor.
            bool isAtPole = lacksBase[step] && increment.Value.IsFinite && increments[step - 1].Value.Magnitude < Near;
            plain = isAtPole ? increment : new(plain.Value, plain.Error + moves[step]);
            bool isFromZero = bases[step] == default;
            increments[step] = Sample<T>.Better(increment, isFromZero ? plain : plain - bases[step]);
            values[step] = Sample<T>.Better(plain, isFromZero ? increment : bases[step] + increment);
        }

        return values[^1];
    }

    private Sample<T> Plain(int step, Sample<T>[] values, T x)
    {
        (int first, int last) = formula.OperandsOf(step);
        return formula.NodeAt(step) is { IsSwitch: true } node
            ? Switches<T>.Apply(node, values[first], values[last], branches?[step], coincidences[step].IsCritical)
            : formula.Apply(step, values[first], values[last], x, null);
    }

    private Sample<T> Increment(int step, Sample<T>[] values, Sample<T>[] increments)
    {
        Node node = formula.NodeAt(step);
        (int first, int last) = formula.OperandsOf(step);
        (Sample<T> a, Sample<T> b, Sample<T> w) = (bases[first], bases[last], bases[step]);
        (Sample<T> da, Sample<T> db) = (increments[first], increments[last]);
        bool isReal = !node.HasComplexOperand, isCritical = coincidences[step].IsCritical;
        return node.Operation switch
        {
            Operation.Call when isReal && isCritical =>
                Increments<T>.FromSingularity(node.Function!.Value, b.Value.Real, db),
            _ when lacksBase[step] => Increments<T>.Unknown,
            Operation.Negate => -da,
            Operation.Add => da + db,
            Operation.Subtract => da - db,
            Operation.Multiply => da * values[last] + a * db,
            Operation.Divide => (da - w * db) / values[last],
            Operation.Power when db == default && b == (Sample<T>)(T.One + T.One) => da * (a + values[first]),
            Operation.Power when isReal => Increments<T>.OfPower(a, da, b, db, w),
            Operation.Call when !isCritical => OfCall(step, b, db, w),
            Operation.Abs when isReal && da.Value.Magnitude < a.Value.Magnitude => a.Value.Real < T.Zero ? -da : da,
            Operation.Min or Operation.Max when isCritical && branches?[step] is { } side =>
                side < T.Zero == (node.Operation == Operation.Min) ? da : db,
            Operation.Min or Operation.Max when (da - db).Value.Magnitude < (a - b).Value.Magnitude =>
                w.Value == a.Value ? da : db,
            _ => Increments<T>.Unknown,
        };
    }

    private Sample<T> OfCall(int step, Sample<T> a, Sample<T> d, Sample<T> w)
    {
        Node node = formula.NodeAt(step);
        Sample<T> increment = node.HasComplexOperand
            ? Increments<T>.Unknown
            : Increments<T>.Of(node.Function!.Value, a, d, w, coincidences[step].IsTurning);
        return increment.Value.IsFinite
            ? increment
            : Increments<T>.BySecant(formula.RuleAt(step)!, a, d, w, node.HasComplexOperand);
    }
}
