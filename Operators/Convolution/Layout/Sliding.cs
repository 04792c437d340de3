using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Layout;

/// <summary>The geometry of a short interval [c, d] sliding through a long one [a, b].</summary>
/// <remarks>
/// <code>
///   Enters       Inside                     Leaves       Gone
///   a + c        a + d                      b + c        b + d
///     |-Volterra-|---------Fredholm---------|-Volterra-|
/// </code>
/// </remarks>
internal readonly record struct Sliding<T>(Interval<T> Long, Interval<T> Short)
    where T : struct, IFloatingPointIeee754<T>
{
    public Knot<T> Enters => Knot<T>.Sum(Long.Start, Short.Start);

    public Knot<T> Inside => Knot<T>.Sum(Long.Start, Short.End);

    public Knot<T> Leaves => Knot<T>.Sum(Long.End, Short.Start);

    public Knot<T> Gone => Knot<T>.Sum(Long.End, Short.End);

    /// <summary>Whether the interval given as the long one is in fact the shorter.</summary>
    public bool IsReversed => Leaves.CompareTo(Inside) < 0;

    /// <summary>How far from <see cref="Inside"/> or <see cref="Leaves"/> a point may be by rounding alone.</summary>
    public T Tolerance => T.Max(Inside.Tolerance, Leaves.Tolerance);

    public bool LengthsAgree => T.Abs(Leaves - Inside) <= Tolerance;

    /// <summary>
    /// The paper's r: the Fredholm part's length over the short one. Beyond ε^±2 the matrix no longer depends on it.
    /// </summary>
    public T Ratio
    {
        get
        {
            T least = Rounding<T>.Epsilon * Rounding<T>.Epsilon;
            return T.Clamp((Leaves - Inside) / Short.Length, least, T.One / least);
        }
    }

    /// <summary>The short interval's length when the long one is [-1, 1].</summary>
    public T CanonicalWidth => T.ScaleB(T.Min(T.One, Short.Length / Long.Length), 1);

    /// <summary>The interval of the Fredholm part, for a kernel that must be the longer function.</summary>
    public Interval<T> FredholmInterval() => IsReversed || LengthsAgree
        ? throw new ArgumentException(
            $"The kernel's interval {Long} must be longer than {Short}, which has to slide inside it. "
            + "Give the kernel on a longer interval.")
        : new(Inside.Value, Leaves.Value);

    /// <summary>
    /// Takes a newly made convolution, in place, from the canonical intervals to these, and multiplies it by
    /// 2^exponent.
    /// </summary>
    public Series<T> Rescale(Series<T> canonical, int exponent)
    {
        int lengthExponent = T.ILogB(Short.Length);
        T factor = T.ScaleB(Short.Length, -lengthExponent);
        exponent += lengthExponent - 1;

        // Far from the ends of the range, one product does it.
        if (Math.Abs(exponent) < Rounding<T>.Bits)
            (factor, exponent) = (T.ScaleB(factor, exponent), 0);
        foreach (T[] part in (ReadOnlySpan<T[]>)[canonical.Real, canonical.Imaginary])
            Rows<T>.ScaleB(Rows<T>.Multiply(part, factor, part), exponent, part);
        return RangeChecks<T>.RequireFinite(canonical);
    }
}
