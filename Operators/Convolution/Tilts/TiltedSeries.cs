using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>f(x) exp(−tilt (x − origin)) on an extent, as one Legendre series times a power of two.</summary>
/// <param name="Series">The series.</param>
/// <param name="Exponent">The power of two, in whose units the rest are too.</param>
/// <param name="Peak">Its largest modulus.</param>
/// <param name="Mass">The integral of its modulus.</param>
/// <param name="Noise">Its error, apart from that of the segments themselves.</param>
internal sealed record TiltedSeries<T>(Series<T> Series, int Exponent, T Peak, T Mass, T Noise)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Beyond this many terms, two windows are quicker than one.</summary>
    public static readonly int MostTerms = CountFor(5 * Rounding<T>.Bits / 2);

    private static readonly T Ln2 = T.Log(T.One + T.One);
    private static readonly ConcurrentDictionary<int, T[]> Grids = [];

    /// <summary>
    /// The series that holds the function to so many bits of its peak, or null if none is short enough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TiltedSeries<T>? Of(Outline<T> f, Extent<T> extent, T tilt, Place<T> origin, int bits)
    {
        // The last eighth must already be small enough to drop, and a second grid would cost more than a margin.
        T terms = f.Terms(extent, tilt) * T.CreateChecked(5 * (bits + 4)) / T.CreateChecked(4 * (Rounding<T>.Bits + 4));
        if (!(terms <= T.CreateChecked(MostTerms * 5 / 4)))
            return null;
        T level = f.Bound(extent, tilt, origin, ofIntegral: false);
        if (!T.IsFinite(level))
            return null;

        int exponent = int.CreateSaturating(level / Ln2);
        for (int count = CountFor(Math.Min(int.CreateChecked(terms), MostTerms)); count <= MostTerms;)
        {
            T[] fractions = Grids.GetOrAdd(count, Grid);
            if (Sample(f, extent, tilt, origin, exponent, fractions, out T rounding) is not { } values)
                return null;

            // The values are in units of the outline's bound, so far smaller ones may have missed a peak.
            T peak = values.Largest();
            if (peak < T.ScaleB(T.One, -16))
                return null;
            Series<T> coefficients = values.ValuesToChebyshev();
            T tail = coefficients.Largest(count - count / 8, count);
            T wanted = T.ScaleB(peak, -bits) + T.ScaleB(rounding, -3);
            if (tail <= wanted)
            {
                T noise = T.Max(tail + tail, T.ScaleB(peak, -1 - bits));
                Series<T> kept =
                    coefficients.DropBelow(T.Min(noise, T.ScaleB(peak, -2 - bits)), out _).ChebyshevToLegendre();
                return new(kept, exponent, peak, Mean(values, fractions) * extent.Length, noise);
            }

            // Bits come in proportion to the terms.
            long gained = Math.Max(1, T.ILogB(peak) - T.ILogB(tail)), needed = T.ILogB(peak) - T.ILogB(wanted) + 1;
            count = CountFor((int)Math.Clamp(count * needed / gained, count + 1, MostTerms + 1));
        }

        return null;
    }

    /// <summary>
    /// The first Legendre coefficients of a function that no series holds, with the tilt's origin at the extent's end.
    /// R reads no more of them than its kernel has (Theorem 2.2), so they serve as well as the function.
    /// </summary>
    public static TiltedSeries<T>? Projection(Outline<T> f, Extent<T> extent, T tilt, int count)
    {
        // The moments are those of a convolution at 0, so their variable is −x.
        var mirror = new Segment<T>(-extent.End, -extent.Start, Series<T>.Zero) { Rate = tilt };
        Segment<T>[] standIn = [Moments<T>.StandIn(mirror, count, T.One)];
        if (Moments<T>.At(new(T.Zero), f.Row, standIn, count)[0] is not { } moments
            || !T.IsNormal(moments.Size * Rounding<T>.Epsilon) || !T.IsFinite(moments.Error))
            return null;

        T mean = moments.Size / extent.Length;
        if (!T.IsNormal(mean))
            return null;
        int exponent = T.ILogB(mean);
        T unit = T.ScaleB(extent.Length, exponent), mass = T.ScaleB(moments.Size, -exponent);
        Series<T> series = moments.Values.Select((moment, k) => moment / unit * T.CreateChecked(2 * k + 1)).Reflect();

        // Its peak is unknown, and the noise stands for a share of the mass.
        return new(series, exponent, T.PositiveInfinity, mass, moments.Error / unit);
    }

    /// <summary>The least count from 4, 5 and 6 times the powers of two, all of which transform quickly.</summary>
    private static int CountFor(int terms)
    {
        int unit = 1 << Math.Max(2, BitOperations.Log2((uint)Math.Max(1, terms)) - 2);
        int count = (terms + unit - 1) / unit;
        return unit * (count == 7 ? 8 : Math.Max(4, count));
    }

    // Chebyshev points of the first kind on [0, 1]. Only the small ones are accurate beside themselves.
    private static T[] Grid(int count) => [.. Enumerable.Range(0, count)
        .Select(j => T.SinPi(T.CreateChecked(2 * j + 1) / T.CreateChecked(4 * count))).Select(sine => sine * sine)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Mean(Series<T> values, T[] fractions)
    {
        (T sum, T before) = (T.Zero, T.Zero);
        for (int j = 0; j < fractions.Length; j++)
        {
            T after = j + 1 < fractions.Length ? (fractions[j] + fractions[j + 1]) * Rounding<T>.Half : T.One;
            (sum, before) = (sum + values.SizeAt(j) * (after - before), after);
        }

        return sum;
    }

    /// <summary>The values at the grid's points, and the most that rounding and seams may have done to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Series<T>? Sample(
        Outline<T> f, Extent<T> extent, T tilt, Place<T> origin, int exponent, T[] fractions, out T rounding)
    {
        (int count, T length, rounding) = (fractions.Length, extent.Length, T.Zero);
        T[] real = new T[count], imaginary = [], coordinates = new T[count], weights = new T[count];
        for (int i = f.FirstAfter(extent.Start), start = 0, end; i < f.Row.Length && start < count; i++, start = end)
        {
            Segment<T> segment = f.Row[i];
            (T from, T to) = (extent.Start - segment.Chart.Origin, extent.End - segment.Chart.Origin);
            for (T first = (segment.Start - extent.Start) / length; start < count && fractions[start] < first;)
                start++;
            end = start;
            for (T last = (segment.End - extent.Start) / length; end < count && fractions[end] < last; end++)
                weights[end] = 2 * end < count ? from + length * fractions[end] : to - length * fractions[^(end + 1)];
            if (start == end)
                continue;

            Span<T> s = coordinates.AsSpan(start..end), weight = weights.AsSpan(start..end);
            if (Weigh(segment, tilt, origin, weight, s) is not var (twos, roundings))
                return null;
            T unit = T.ScaleB(T.One, twos - exponent);
            imaginary = imaginary is [] && !segment.Series.IsReal ? new T[count] : imaginary;
            Span<T> along = real.AsSpan(start..end), across = imaginary is [] ? [] : imaginary.AsSpan(start..end);
            segment.Chart.Sum(segment.Series, unit, s, along, across);
            for (int j = 0; j < along.Length; j++)
                along[j] *= weight[j];
            for (int j = 0; j < across.Length; j++)
                across[j] *= weight[j];
            T error = segment.Error * unit + segment.Height * unit * roundings * Rounding<T>.Epsilon;
            rounding = T.Max(rounding, error * T.Max(weight[0], weight[^1]));
        }

        var values = new Series<T>(real, imaginary);
        return values.IsFinite && T.IsFinite(rounding) ? values : null;
    }

    /// <summary>
    /// Turns offsets into the segment's weight times the tilt, less a power of two, and gives their coordinates. The
    /// two exponents are large and nearly cancel, so they are added exactly at one node, and by differences at the
    /// others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Twos, T Roundings)? Weigh(
        Segment<T> segment, T tilt, Place<T> origin, Span<T> offsets, Span<T> s)
    {
        offsets.CopyTo(s);
        segment.Chart.ToCoordinates(s);
        T rate = segment.Rate;
        if (T.IsZero(rate) && T.IsZero(tilt))
        {
            offsets.Fill(T.One);
            return (0, T.Zero);
        }

        int top = rate * (s[^1] - s[0]) > tilt * (offsets[^1] - offsets[0]) ? s.Length - 1 : 0;
        (T topOffset, T topCoordinate, T sum, T lost) = (offsets[top], s[top], T.Zero, T.Zero);
        void Add(T a, T b)
        {
            sum = Rounding<T>.Add(sum, a * b, out T part);
            lost += part + T.FusedMultiplyAdd(a, b, -(a * b));
        }

        Add(rate, topCoordinate);
        if (!T.IsZero(tilt))
        {
            Add(-tilt, Rounding<T>.Add(segment.Chart.Origin.Anchor, -origin.Anchor, out T rest));
            Add(-tilt, segment.Chart.Origin.Offset);
            Add(-tilt, topOffset);
            Add(tilt, origin.Offset - rest);
        }

        // In halves, since the series may bring a weight that is out of range back into it.
        sum = Rounding<T>.Add(sum, lost, out lost);
        T whole = T.Exp(sum), root = T.IsNormal(whole) ? T.One : T.Exp(sum * Rounding<T>.Half);
        whole = T.IsNormal(whole) ? whole : root;
        if (!T.IsNormal(whole))
            return null;
        (int first, int second) = (T.ILogB(whole), T.ILogB(root));
        T factor = T.ScaleB(whole, -first) * T.ScaleB(root, -second);

        bool isLinear = !segment.Chart.IsLogarithmic;
        for (int j = 0; j < s.Length; j++)
        {
            T step = offsets[j] - topOffset;
            offsets[j] = lost + (isLinear ? (rate - tilt) * step : rate * (s[j] - topCoordinate) - tilt * step);
        }

        RowFunctions.Exp(offsets, T.Zero);
        foreach (ref T weight in offsets)
            weight *= factor;
        return (first + second, isLinear ? T.Zero : T.Abs(rate) * (T.One + T.Max(T.Abs(s[0]), T.Abs(s[^1]))));
    }
}
