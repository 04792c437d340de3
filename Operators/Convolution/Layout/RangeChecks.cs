using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Layout;

/// <summary>The refusals of a convolution that the range or the spacing of the numbers cannot hold.</summary>
internal static class RangeChecks<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Refuses a result so small that underflow would take three or more of its digits, or all of them.
    /// </summary>
    public static void RequireNoUnderflow(T first, T second, Interval<T> f, Interval<T> g)
    {
        if (T.IsZero(first) || T.IsZero(second))
            return;
        long exponent = (long)T.ILogB(first) + T.ILogB(second) + T.ILogB(T.Min(f.Length, g.Length));
        if (exponent + 10 < T.ILogB(T.Epsilon / Rounding<T>.Epsilon))
            throw Underflow();
    }

    public static Series<T> RequireFinite(Series<T> convolution) =>
        convolution.IsFinite ? convolution : throw Overflow();

    public static NumericalException Overflow() => new("The convolution overflows. Scale a function down.");

    public static NumericalException Underflow() =>
        new("The convolution underflows. Scale a function up, or use octuple precision.");

    public static NumericalException TooNarrow(Knot<T> place) => new(
        FormattableString.Invariant($"Near x = {place.Value} the convolution has a part narrower than the rounding ")
        + "of x. Shift the functions toward 0, or use a higher precision.");
}
