using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>What a function's segments tell before any is evaluated: how large it is, and how smooth.</summary>
internal sealed class Outline<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A series has about this many terms however short its interval. The rest come in proportion to the length.
    private static readonly int FirstTerms = Rounding<T>.Bits / 4;

    private static readonly T Bits = T.CreateChecked(Rounding<T>.Bits), Ln2 = T.Log(T.One + T.One);

    // Measured: what a power takes beyond its density, which also places the edge of its rough zone.
    private static readonly T Surplus = T.CreateChecked(5) / T.CreateChecked(4);

    private readonly Part[] parts;

    /// <param name="row">The function.</param>
    /// <param name="partner">The one that it is convolved with, which tells whether its cut-off tails matter.</param>
    public Outline(Segment<T>[] row, Outline<T>? partner = null)
    {
        Row = Array.FindAll(row, segment => !segment.IsZero || !T.IsZero(segment.Error));
        parts = new Part[Row.Length];
        bool IsLogarithmic(int i) => i >= 0 && i < Row.Length && Row[i].Chart.IsLogarithmic && !Row[i].IsZero;

        // Where a tail is cut off the function jumps, and a jump beyond a series' last node would go unseen.
        T mass = T.Exp(partner?.Bound(partner.Support, T.Zero, default, ofIntegral: true) ?? T.PositiveInfinity);
        bool Breaks(int i, Place<T> x, int next) => x.IsBreak
            || ((next < 0 || next == Row.Length || !T.IsZero((next < i ? Row[next].End : Row[next].Start) - x))
                && !(Row[i].At(x).Value.Magnitude * mass <= T.ScaleB(Rounding<T>.Negligible, 8)));
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = new(Row[i], isGraded: IsLogarithmic(i - 1) || IsLogarithmic(i + 1))
            {
                BreaksBefore = Breaks(i, Row[i].Start, i - 1),
                BreaksAfter = Breaks(i, Row[i].End, i + 1),
            };
        }

        Support = Row is [] ? default : new(Row[0].Start, Row[^1].End);
        foreach (Part part in parts)
            Density = T.Max(Density, part.IsPower ? part.Density / part.Near : part.Density);
    }

    /// <summary>The segments that are not exactly zero.</summary>
    public Segment<T>[] Row { get; }

    public Extent<T> Support { get; }

    /// <summary>The most terms that the function needs for a unit of length.</summary>
    public T Density { get; }

    /// <summary>The index of the first segment that ends after a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstAfter(Place<T> x)
    {
        (int low, int high) = (0, Row.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Row[middle].End - x > T.Zero ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>
    /// The logarithm of a bound on |f(x)| exp(−tilt (x − origin)) over an extent, or on its integral.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Bound(Extent<T> extent, T tilt, Place<T> origin, bool ofIntegral)
    {
        T bound = T.NegativeInfinity;
        for (int i = FirstAfter(extent.Start); i < parts.Length && extent.End - Row[i].Start > T.Zero; i++)
        {
            ref readonly Part part = ref parts[i];
            (T from, T to) = part.OffsetsIn(extent);
            T own = Row[i].Chart.IsLogarithmic
                ? LogarithmicBound(Row[i], from, to, tilt, ofIntegral)
                : LinearBound(part.Rate - tilt, from, to, ofIntegral);
            bound = T.Max(bound, part.Level + own - tilt * (part.Origin - origin));
        }

        // Few segments come near the largest.
        return ofIntegral ? bound + T.One : bound;
    }

    /// <summary>
    /// About the length of one series for the tilted function on an extent, or infinity across a break.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Terms(Extent<T> extent, T tilt)
    {
        T terms = T.Zero;
        for (int i = FirstAfter(extent.Start); i < parts.Length && extent.End - Row[i].Start > T.Zero; i++)
        {
            ref readonly Part part = ref parts[i];
            (T before, T after) = (Row[i].Start - extent.Start, extent.End - Row[i].End);
            if (part.IsNoisy || (part.BreaksBefore && before > T.Zero) || (part.BreaksAfter && after > T.Zero))
                return T.PositiveInfinity;

            // The nodes crowd toward the ends, so a feature there takes fewer terms than one in the middle.
            (T from, T to) = part.OffsetsIn(extent);
            T near = T.Min(T.Abs(from), T.Abs(to)), scale = part.IsPower ? T.Min(near, to - from) : to - from;
            (T inner, T outer) = part.IsPower && from < T.Zero ? (after, before) : (before, after);
            T half = scale * Rounding<T>.Half;
            T reach =
                T.ScaleB(T.Sqrt(T.Max(T.Zero, inner) + half) * T.Sqrt(T.Max(T.Zero, outer) + (to - from - half)), 1);
            terms = T.Max(terms, part.IsPower
                ? (T.IsZero(near) ? T.PositiveInfinity : part.Density / near * reach * Surplus)
                : T.Max(part.Density * reach, T.Sqrt(T.Abs(part.Rate - tilt) * scale * Bits * Ln2)));
        }

        return terms + T.CreateChecked(FirstTerms);
    }

    /// <summary>
    /// Where no series of modest length can follow the function over this width: its breaks, the surroundings of its
    /// singular points, and its narrow features. They ascend, and are at least the width apart.
    /// </summary>
    public List<Extent<T>> RoughZones(T width)
    {
        List<Extent<T>> zones = [];
        void Add(Extent<T> zone)
        {
            if (zones is [.., var last] && zone.Start - last.End < width)
                zones[^1] = last with { End = zone.End - last.End > T.Zero ? zone.End : last.End };
            else
                zones.Add(zone);
        }

        T crowded = Bits * T.CreateChecked(5) / T.CreateChecked(4) / width;
        for (int i = 0; i < parts.Length; i++)
        {
            (Segment<T> segment, T radius) = (Row[i], parts[i].Density / crowded);
            if (parts[i].BreaksBefore && T.IsFinite(segment.Start.Anchor))
                Add(new(segment.Start, segment.Start));
            var whole = new Extent<T>(segment.Start, segment.End);
            if (parts[i].IsPower ? parts[i].Near < radius : parts[i].Density > crowded)
                Add(parts[i].IsPower ? whole.Within(new(parts[i].Origin + -radius, parts[i].Origin + radius)) : whole);

            if (parts[i].BreaksAfter && T.IsFinite(segment.End.Anchor))
                Add(new(segment.End, segment.End));
        }

        return zones;
    }

    private static T LinearBound(T rate, T from, T to, bool ofIntegral)
    {
        T top = T.MaxNative(rate * from, rate * to), length = to - from + T.Abs(to) * Rounding<T>.Epsilon;
        return ofIntegral ? top + RoughLog(T.MinNative(length, T.One / T.Abs(rate))) : top;
    }

    // An integral is taken in the chart's coordinate, where the Jacobian adds 1 to the power.
    private static T LogarithmicBound(Segment<T> segment, T from, T to, T tilt, bool ofIntegral)
    {
        T power = ofIntegral ? segment.Rate + T.One : segment.Rate;
        T At(T offset, T s) => T.IsInfinity(offset) && !T.IsZero(tilt)
            ? -tilt * offset
            : (T.IsZero(power) ? T.Zero : power * s) - (T.IsZero(tilt) ? T.Zero : tilt * offset);

        Chart<T> chart = segment.Chart;
        (T first, T last, T turn) = (chart.Coordinate(from), chart.Coordinate(to), power / tilt);
        T top = T.Max(At(from, first), At(to, last));
        if (from < turn && turn < to)
            top = T.Max(top, At(turn, chart.Coordinate(turn)));
        if (!ofIntegral)
            return top;
        T length = T.Abs(last - first) + Rounding<T>.Epsilon * (T.One + T.Abs(first));
        T decay = T.One / T.Abs(power) + T.CreateChecked(4);
        return top + RoughLog(T.Abs(chart.Reference)) + RoughLog(T.Min(length, decay));
    }

    private static T RoughLog(T x) => T.IsInfinity(x) ? x : (T.CreateChecked(T.ILogB(x)) + T.One) * Ln2;

    /// <summary>
    /// A segment's ends as offsets in its chart, its level, and its terms for a unit of its coordinate.
    /// </summary>
    private readonly struct Part
    {
        public readonly Place<T> Origin;
        public readonly T Start, End, Level, Rate, Density;

        /// <summary>
        /// Whether it is like a power of the distance, so that its density is for a unit of the logarithm.
        /// </summary>
        public readonly bool IsPower;

        public Part(Segment<T> segment, bool isGraded)
        {
            Chart<T> chart = segment.Chart;
            (Origin, Rate) = (chart.Origin, chart.IsLogarithmic ? T.Zero : segment.Rate);
            (Start, End) = (segment.Start - Origin, segment.End - Origin);
            Level = T.Log(segment.Height * (T.One + segment.RelativeError) + segment.Error);
            IsNoisy = segment.IsRoughTail || segment.Error > T.ScaleB(segment.Height, 12 - Rounding<T>.Bits);
            IsPower = chart.IsLogarithmic && (isGraded || T.Abs(chart.Span) > T.One + T.One);

            // Even a plain segment counts for something, so that none slips between two nodes.
            T terms = T.CreateChecked(Math.Max(2, segment.Series.Length - FirstTerms));
            Density = IsPower
                ? T.Max(terms / T.Abs(chart.Span), Bits / T.CreateChecked(6))
                : terms / T.Abs(chart.IsLogarithmic ? End - Start : chart.Span);
        }

        public bool BreaksBefore { get; init; }

        public bool BreaksAfter { get; init; }

        /// <summary>
        /// Whether it has sunk into its noise or jumps at a seam, which only quadrature accounts for.
        /// </summary>
        public bool IsNoisy { get; }

        public T Near => T.Min(T.Abs(Start), T.Abs(End));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (T From, T To) OffsetsIn(Extent<T> extent) =>
            (T.ClampNative(extent.Start - Origin, Start, End), T.ClampNative(extent.End - Origin, Start, End));
    }
}
