using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// The functions that choose a branch by the side of a level on which their selector lies. The selector is the
/// argument, or for min and max the difference of the two. The levels are the whole numbers for floor and ceil, and
/// otherwise 0.
/// </summary>
internal static class Switches<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> Selector(Node node, Sample<T> a, Sample<T> b) =>
        node.Arity == 1 ? a : a - b;

    /// <summary>Whether rounding cannot have carried the selector across a level.</summary>
    public static bool IsDecided(Node node, Sample<T> selector) =>
        T.Abs(selector.Value.Real - NearestLevel(node, selector)) > selector.Error || T.IsInfinity(selector.Value.Real);

    /// <summary>
    /// The value of a switch. An undecided selector is replaced by <paramref name="fallback"/>, or without one is taken
    /// to be on its level, which makes floor(0.3/0.1) equal to 3.
    /// </summary>
    /// <remarks>With <paramref name="isForced"/>, the fallback holds whatever the selector is.</remarks>
    public static Sample<T> Apply(Node node, Sample<T> a, Sample<T> b, T? fallback, bool isForced = false)
    {
        if (node.Operation == Operation.Abs)
            return new(a.Value.Magnitude, a.Error);
        if (T.IsNaN(a.Value.Real) || T.IsNaN(b.Value.Real))
            return Sample<T>.Exact(T.NaN);

        Sample<T> selector = Selector(node, a, b);
        bool isDecided = IsDecided(node, selector);
        isForced &= fallback is not null;
        T side = isDecided && !isForced ? selector.Value.Real : fallback ?? NearestLevel(node, selector);
        T doubt = isDecided || isForced ? T.Zero : selector.Error;
        return node.Operation switch
        {
            Operation.Sign => Step(side > T.Zero ? T.One : side < T.Zero ? -T.One : T.Zero, T.IsInfinity(doubt)),
            Operation.Heaviside => Step(
                side > T.Zero ? T.One : side < T.Zero ? T.Zero : Rounding<T>.Half, T.IsInfinity(doubt)),
            Operation.Floor => Step(T.Floor(side), doubt >= Rounding<T>.Half),
            Operation.Ceil => Step(T.Ceiling(side), doubt >= Rounding<T>.Half),
            _ => Widened(side < T.Zero == (node.Operation == Operation.Min) ? a : b, doubt),
        };

        Sample<T> Step(T value, bool isLost) => new(value, isLost ? doubt : T.Zero);
    }

    private static Sample<T> Widened(Sample<T> chosen, T doubt) => new(chosen.Value, T.Max(chosen.Error, doubt));

    private static T NearestLevel(Node node, Sample<T> selector) =>
        node.Operation is Operation.Floor or Operation.Ceil ? T.Round(selector.Value.Real) : T.Zero;
}
