using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Offsets;

/// <summary>
/// What one step of a formula does exactly at a point that rounding lets us name only nearly: sin x vanishes at π,
/// and 3x reaches the end of the arcsine's domain at 1/3.
/// </summary>
/// <param name="Level">The whole number that the step's value is.</param>
/// <param name="Doubt">How far from that level its computed value may be.</param>
/// <param name="IsCritical">Whether the step is singular there, or changes branch.</param>
/// <param name="IsTurning">Whether it is a sine or cosine that turns there.</param>
internal readonly record struct Coincidence<T>(long? Level, T Doubt, bool IsCritical, bool IsTurning);

/// <summary>Finds the coincidences of a formula at a breakpoint or an end of its interval.</summary>
internal static class Coincidences
{
    /// <summary>How far a breakpoint may be from the point that it stands for, if two were merged.</summary>
    public static T Slack<T>(T point)
        where T : struct, IFloatingPointIeee754<T> => T.ScaleB(Rounding<T>.Slack(point), 1);

    /// <summary>By step, or null if the formula is neither singular nor zero there.</summary>
    /// <remarks>
    /// The widest type has the last word, since in it only the doubt about the point is left. The working precision
    /// would also take (1e20 + x) − 1e20 for zero.
    /// </remarks>
    public static Coincidence<T>[]? At<T>(Evaluator<T> formula, T point, T?[]? branches)
        where T : struct, IFloatingPointIeee754<T> =>
        Find(formula, new(point, Slack(point)), branches) is null
                ? null
                : NumberType<T>.Widest.Run(new Search<T>(formula, point, branches));

    public static Coincidence<TOther>[]? Convert<T, TOther>(Coincidence<T>[]? found)
        where T : struct, IFloatingPointIeee754<T>
        where TOther : struct, IFloatingPointIeee754<TOther> => found is null
            ? null
            : [.. found.Select(one =>
                new Coincidence<TOther>(one.Level, TOther.CreateChecked(one.Doubt), one.IsCritical, one.IsTurning))];

    private static Coincidence<T>[]? Find<T>(Evaluator<T> formula, Sample<T> x, T?[]? branches)
        where T : struct, IFloatingPointIeee754<T>
    {
        var found = new Coincidence<T>[formula.Length];
        var values = new Sample<T>[formula.Length];
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            if (node.Variable is null || node.Operation == Operation.X)
            {
                values[step] = node.Variable is null ? formula.ConstantAt(step) : x;
                continue;
            }

            (int first, int last) = formula.OperandsOf(step);
            found[step] = new(null, default, IsCritical(step, first, last), IsTurning(node, values[last]));
            values[step] = Bases<T>.Of(formula, step, values, found[step], branches?[step]) ?? default;

            // A value that has underflowed is small, which is not the same as cancelled.
            bool cancels = node.Operation is Operation.Add or Operation.Subtract or Operation.Call;
            if (cancels && values[step].Error > Rounding<T>.Underflow)
                Settle(step, T.Zero);
        }

        return values[^1].IsOn(T.Zero) || Array.Exists(found, step => step.IsCritical) ? found : null;

        bool IsCritical(int step, int first, int last)
        {
            Node node = formula.NodeAt(step);
            if (node.IsSwitch && !node.HasComplexOperand)
                return !Switches<T>.IsDecided(node, Switches<T>.Selector(node, values[first], values[last]));
            if (formula.RuleAt(step) is not { } rule)
            {
                return (node.Operation is Operation.Divide or Operation.Abs && values[last].IsOn(T.Zero))
                    || (node.Operation is Operation.Power && !formula.IsPolynomialPower(step)
                        && values[first].IsOn(T.Zero));
            }

            T whole = T.Round(values[last].Value.Real);
            if (rule.PoleIndex?.Invoke(values[last]) is { } index && index.IsOn(T.Round(index.Value.Real)))
                return node.Function == Function.Tan || Settle(last, whole);
            return (whole == rule.Least || whole == rule.Most) && Settle(last, whole);
        }

        bool Settle(int step, T level)
        {
            if (!values[step].IsOn(level))
                return false;
            T doubt = T.Max(found[step].Doubt, values[step].Error);
            found[step] = found[step] with { Level = long.CreateSaturating(level), Doubt = doubt };
            values[step] = level;
            return true;
        }
    }

    private static bool IsTurning<T>(Node node, Sample<T> argument)
        where T : struct, IFloatingPointIeee754<T> =>
        node is { Function: Function.Sin or Function.Cos, HasComplexOperand: false }
        && FunctionRules<T>.Of(node.Function == Function.Sin ? Function.Cos : Function.Sin)
            .Apply(argument).IsOn(T.Zero);

    private sealed class Search<T>(Evaluator<T> formula, T point, T?[]? branches) : IGenericWork<Coincidence<T>[]?>
        where T : struct, IFloatingPointIeee754<T>
    {
        public Coincidence<T>[]? In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> => Convert<TWide, T>(Find(
                formula.In<TWide>(),
                new(TWide.CreateChecked(point), TWide.CreateChecked(Slack(point))),
                Branches.Convert<T, TWide>(branches)));
    }
}
