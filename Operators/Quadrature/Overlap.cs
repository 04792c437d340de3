using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>Finds where g(t) and f(x − t) are each one segment, and from which end to walk there.</summary>
/// <remarks>
/// Every length and offset is a difference of places, accurate however small it is. A walk starts at the end nearer
/// to an anchor, so that offsets only grow. With an anchor close beyond each end, a walk goes from each to the middle.
/// </remarks>
internal static class Overlap<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T OctavesPerUnit = T.Log2(T.E);

    /// <summary>The stretches that make up the integral of f(x − t) g(t).</summary>
    public static IEnumerable<Stretch<T>> Of(Segment<T>[] f, Segment<T>[] g, Place<T> x)
    {
        T slip = Slip(f, g, x);
        return Pairs(f, g, x, slip).SelectMany(pair => Of(f[pair.Kernel], g[pair.Source], x, slip));
    }

    /// <summary>How far the anchor of x is from the sum of two breaks that it stands for, if there is one.</summary>
    public static T Slip(Segment<T>[] f, Segment<T>[] g, Place<T> x)
    {
        if (!x.IsAnchoredAtBreak || T.IsZero(x.Anchor) || f.Length == 0 || g.Length == 0)
            return T.Zero;
        (Segment<T>[] few, Segment<T>[] many) = f.Length <= g.Length ? (f, g) : (g, f);
        (Place<T> anchor, T? least) = (Place<T>.Break(x.Anchor), null);
        for (int k = 0; k < 2 * few.Length; k++)
        {
            if ((k % 2 == 0 ? few[k / 2].Start : few[k / 2].End) is not { IsBreak: true } p || !T.IsFinite(p.Anchor))
                continue;

            // The other break is an end of the first segment that does not end before it.
            int index = many.CountWhile(segment => Place<T>.Gap(anchor, p, segment.End) > T.Zero);
            foreach (Place<T> q in index < many.Length ? [many[index].Start, many[index].End] : Array.Empty<Place<T>>())
            {
                T slip = Place<T>.Gap(new(x.Anchor), p, q);
                if (q.IsBreak && T.IsZero(Place<T>.Gap(anchor, p, q)) && !(T.Abs(slip) >= T.Abs(least ?? T.NaN)))
                    least = slip;
            }
        }

        return least ?? T.Zero;
    }

    /// <summary>The pairs of segments that meet there, each with a crude bound like that of a stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<(int Kernel, int Source, int Bound)> Pairs(Segment<T>[] f, Segment<T>[] g, Place<T> x, T slip)
    {
        if (f.Length == 0 || g.Length == 0)
            return [];
        int i = g.CountWhile(source => Place<T>.Gap(x, source.End, f[^1].End, slip) >= T.Zero);
        int j =
            i < g.Length ? f.CountWhile(kernel => Place<T>.Gap(x, g[i].Start, kernel.Start, slip) > T.Zero) - 1 : -1;
        List<(int, int, int)> pairs = new(Math.Min(g.Length - i + j + 1, Rounding<T>.Bits));
        while (i < g.Length && j >= 0)
        {
            if (!IsNothing(f[j]) && !IsNothing(g[i]))
                pairs.Add((j, i, int.CreateSaturating(Bound(f[j], g[i], x.Value))));
            (i, j) = Place<T>.Gap(x, g[i].End, f[j].Start, slip) >= T.Zero ? (i + 1, j) : (i, j - 1);
        }

        return pairs;
    }

    /// <summary>The stretches of kernel(x − t) source(t). The source is the first factor of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stretch<T>[] Of(Segment<T> kernel, Segment<T> source, Place<T> x, T slip)
    {
        T length = T.MinNative(
            T.MinNative(source.End - source.Start, kernel.End - kernel.Start),
            T.MinNative(
                Place<T>.Gap(x, source.Start, kernel.Start, slip), -Place<T>.Gap(x, source.End, kernel.End, slip)));
        if (!(length > T.Zero) || IsNothing(kernel) || IsNothing(source))
            return [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (Multiplicand<T> Source, Multiplicand<T> Kernel) From(bool forward)
        {
            (Place<T> own, Place<T> other) = forward ? (source.Start, kernel.End) : (source.End, kernel.Start);
            bool isOwn = Place<T>.Gap(x, own, other, slip) <= T.Zero == forward;
            T first = isOwn ? own - source.Chart.Origin : Place<T>.Gap(x, source.Chart.Origin, other, slip);
            T second = isOwn ? Place<T>.Gap(x, own, kernel.Chart.Origin, slip) : other - kernel.Chart.Origin;
            return (new(source, source.Confine(first), forward), new(kernel, kernel.Confine(second), !forward));
        }

        bool anchorBefore = source.Chart.Reference > T.Zero || kernel.Chart.Reference < T.Zero;
        bool anchorAfter = source.Chart.Reference < T.Zero || kernel.Chart.Reference > T.Zero;

        // Offsets are most accurate where a walk begins, so without an anchor it begins where the weight is largest.
        (Multiplicand<T> a, Multiplicand<T> b) = From(anchorBefore || (!anchorAfter && source.Rate <= kernel.Rate));
        bool StaysFar(Multiplicand<T> one, Multiplicand<T> other) =>
            T.Abs((one.LeavesAnchor ? other : one).Offset) >= length + length;
        if (!(anchorBefore && anchorAfter) || StaysFar(a, b))
            return [new(a, b, length)];
        (Multiplicand<T> c, Multiplicand<T> d) = From(forward: false);
        T half = T.ScaleB(length, -1);
        return StaysFar(c, d) ? [new(c, d, length)] : [new(a, b, half), new(c, d, half)];
    }

    /// <summary>The stretch that makes up the integral of one segment.</summary>
    public static Stretch<T>[] Of(Segment<T> segment)
    {
        T length = segment.End - segment.Start;
        bool forward = segment.Chart.IsLogarithmic ? T.IsPositive(segment.Chart.Reference) : segment.Rate <= T.Zero;
        T offset = (forward ? segment.Start : segment.End) - segment.Chart.Origin;
        return length > T.Zero && !IsNothing(segment)
            ? [new(new(segment, offset, forward), Multiplicand<T>.One, length)]
            : [];
    }

    // Unlike a stretch, this takes each place as a rounded number, and allows for that.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Bound(Segment<T> kernel, Segment<T> source, T x)
    {
        T exponents = T.CreateChecked(kernel.Exponent + source.Exponent + Stretch<T>.Margin);
        T length = T.MinNative(OctavesOfLength(kernel), OctavesOfLength(source));
        T apart = T.MaxNative(T.Zero, kernel.Growth(kernel.Chart.Span)) + T.MaxNative(
            T.Zero, source.Growth(source.Chart.Span));
        if (kernel.Chart.IsLogarithmic || source.Chart.IsLogarithmic)
            return exponents + length + apart * OctavesPerUnit;

        (T own, T other) = (source.Chart.Origin.Value, x - kernel.Chart.Origin.Value);
        T t = source.Rate > kernel.Rate
            ? T.MinNative(source.End.Value, x - kernel.Start.Value)
            : T.MaxNative(source.Start.Value, x - kernel.End.Value);
        T doubt = (T.Abs(x) + T.Abs(t) + T.Abs(own) + T.Abs(other)) * Rounding<T>.Epsilon;
        T together = source.Rate * (t - own) + kernel.Rate * (other - t)
            + (T.Abs(source.Rate) + T.Abs(kernel.Rate)) * (doubt + doubt);
        return exponents + length + T.MinNumber(apart, together) * OctavesPerUnit;
    }

    /// <summary>The binary logarithm of a bound on a segment's integral over its peak.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T OctavesOfLength(Segment<T> segment)
    {
        (T span, T reference) = (segment.Chart.Span, segment.Chart.Reference);
        bool reachesOut = !T.IsZero(reference) && span > T.Zero && segment.Rate > -(T.One + T.One);
        return T.CreateChecked(T.ILogB(T.IsZero(reference) ? span : reference))
            + (reachesOut ? span * OctavesPerUnit : T.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsNothing(Segment<T> segment) => segment.IsZero && T.IsZero(segment.Error);
}
