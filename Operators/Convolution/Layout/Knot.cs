using FastFred.Operators.Numbers;

namespace FastFred.Operators.Convolution.Layout;

/// <summary>
/// A breakpoint of a convolution: the sum of a breakpoint of each function, kept with its rounding error. The distance
/// between two knots is then accurate even if it is 1e-12 and they lie near 1.
/// </summary>
/// <param name="Value">The rounded sum.</param>
/// <param name="Remainder">What the rounding lost.</param>
/// <param name="Tolerance">How far the rounding of the two terms themselves may have moved the sum.</param>
internal readonly record struct Knot<T>(T Value, T Remainder, T Tolerance) : IComparable<Knot<T>>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Knot<T> Sum(T x, T y)
    {
        if (T.Abs(x) < T.Abs(y))
            (x, y) = (y, x);
        T sum = x + y;
        if (T.IsInfinity(x))
            return new(sum, T.Zero, T.Zero);
        return T.IsFinite(sum)
            ? new(sum, y - (sum - x), Rounding<T>.Slack(x) + Rounding<T>.Slack(y))
            : throw new ArgumentException("The convolution's interval is not finite: scale the intervals down.");
    }

    public static T operator -(Knot<T> p, Knot<T> q) => p.Value - q.Value + (p.Remainder - q.Remainder);

    public static Knot<T> operator -(Knot<T> knot) => new(T.Zero - knot.Value, T.Zero - knot.Remainder, knot.Tolerance);

    public int CompareTo(Knot<T> other) =>
        Value == other.Value ? Remainder.CompareTo(other.Remainder) : Value.CompareTo(other.Value);
}
