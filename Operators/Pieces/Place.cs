using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>
/// The point anchor + offset, never rounded to one number. Of the mass of 1/√(1 − x), a part in 10⁸ lies within one
/// rounding of 1, so its points must be told by their distance from there.
/// </summary>
/// <param name="Anchor">A number, perhaps infinite.</param>
/// <param name="Offset">The distance from it, with its sign.</param>
/// <param name="IsAnchoredAtBreak">Whether the anchor is an end, a jump, a kink or a singular point.</param>
internal readonly record struct Place<T>(T Anchor, T Offset = default, bool IsAnchoredAtBreak = false)
    where T : struct, IFloatingPointIeee754<T>
{
    public T Value => Anchor + Offset;

    /// <summary>Whether <see cref="Value"/> is the place exactly.</summary>
    public bool IsNumber => T.IsZero(Offset) || T.IsZero(Anchor);

    public bool IsBreak => IsAnchoredAtBreak && T.IsZero(Offset);

    public static Place<T> Break(T x) => new(x, T.Zero, true);

    public static Place<T> operator +(Place<T> place, T step) => place with { Offset = place.Offset + step };

    public static Place<T> operator -(Place<T> place) =>
        new(T.Zero - place.Anchor, T.Zero - place.Offset, place.IsAnchoredAtBreak);

    /// <summary>The distance, which is 0 between equal infinities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T operator -(Place<T> p, Place<T> q) => p.Anchor == q.Anchor
        ? p.Offset - q.Offset
        : Rounding<T>.Add(p.Anchor, -q.Anchor, out T lost) + p.Offset + lost - q.Offset;

    /// <summary>
    /// x − p − q, accurate however much cancels. A break that is the sum of two others up to rounding is taken as their
    /// sum exactly, so that 0.1 + 0.2 and 0.3 are one singular point of a convolution. The slip is what that moves x
    /// by, and other pairs of places must allow for it too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Gap(in Place<T> x, in Place<T> p, in Place<T> q, T slip = default)
    {
        T sum = Rounding<T>.Add(p.Anchor, q.Anchor, out T first), gap = Rounding<T>.Add(x.Anchor, -sum, out T second);
        if (!T.IsFinite(gap))
            return T.IsNaN(gap) ? T.Zero : gap;
        bool coincide = x.IsAnchoredAtBreak && p.IsAnchoredAtBreak && q.IsAnchoredAtBreak
            && T.Abs(gap) <= Rounding<T>.Slack(T.Abs(x.Anchor) + T.Abs(p.Anchor) + T.Abs(q.Anchor));

        // Only the larger offset can cancel what is left, so it goes first and the smaller is not absorbed.
        (T larger, T smaller) = T.Abs(p.Offset) >= T.Abs(q.Offset) ? (p.Offset, q.Offset) : (q.Offset, p.Offset);
        return (coincide ? x.Offset : gap + x.Offset + (second - first - slip)) - larger - smaller;
    }

    /// <summary>The finite part of an unbounded interval from which its tails set out, and their anchor.</summary>
    public static (Place<T> Anchor, Place<T> Start, Place<T> End) CoreOf(Interval<T> interval)
    {
        Place<T> anchor = T.IsFinite(interval.Start) ? Break(interval.Start)
            : T.IsFinite(interval.End) ? Break(interval.End)
            : new(T.Zero);
        T length = T.Max(T.One, T.ScaleB(T.Abs(anchor.Anchor), -10));
        return (anchor,
            T.IsFinite(interval.Start) ? anchor : new(anchor.Anchor - length),
            T.IsFinite(interval.End) ? anchor : new(anchor.Anchor + length));
    }
}
