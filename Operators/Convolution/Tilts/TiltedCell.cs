using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>The convolution on one cell of x by the paper's kernels, with each value accurate beside itself.</summary>
/// <remarks>
/// Convolution commutes with an exponential tilt, and the right tilt makes all the cell's values one size. The strip of
/// t and u = x − t is cut into windows of t, and for each R takes the tilted kernel as one series. Where the kernel is
/// rough, the two functions change roles for a band of u, and Volterra's matrix gives the triangles at the turns.
/// <code>
///    u ↑  ╲ |  ╲
///          ╲| R ╲
///           |╲  |╲
///           | ╲ |V╲
///              ╲|__╲
///      rough    ╲ R ╲
///                ╲___╲
///                 ╲ V|╲
///                  ╲ | ╲    → t
/// </code>
/// </remarks>
internal sealed class TiltedCell<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Quadrature is quicker than more windows than this, as it is for two tails that barely converge.
    private const int MostWindows = 48;

    // R errs beside its kernel's peak times its source's mass. That may be this many times the cell's least size.
    private static readonly T Imbalance = T.CreateChecked(16), MostRoundings = T.CreateChecked(128);

    private static readonly T Ln2 = T.Log(T.One + T.One), Eighth = T.ScaleB(T.One, -3);

    // Beside the cell's least size, the logarithm of what is left out.
    private static readonly T Slight = T.Log(Rounding<T>.Epsilon) - T.CreateChecked(3);

    private readonly Interval<T> cell;
    private readonly ParallelOptions threads;
    private readonly Frame tilted, plain;
    private readonly bool isFaint;
    private int windows;

    public TiltedCell(Interval<T> cell, CellSizes<T> sizes, ParallelOptions threads)
    {
        (this.cell, this.threads) = (cell, threads);
        plain = new(T.Zero, cell.Start, sizes.Floored.Least);

        // Where the inputs are cut off, the sizes fall to nothing and tell no tilt.
        T level = T.Max(T.Max(sizes.Start, sizes.End) - T.Max(T.Zero, sizes.Sag), CellSizes<T>.Floor);
        tilted = T.Abs(sizes.Rise) > T.One && T.Abs(sizes.Rise) < -T.ScaleB(CellSizes<T>.Floor, 1)
            ? new(sizes.Rise / cell.Length, sizes.Rise > T.Zero ? cell.End : cell.Start, level)
            : plain;
        isFaint = sizes.Least < CellSizes<T>.Floor;
        windows = sizes.Most < CellSizes<T>.Floor ? MostWindows / 8 : MostWindows;
    }

    /// <summary>One or two segments whose sum is the convolution, or null if the cell is too wide for the kernels.</summary>
    public Segment<T>[]? Convolve(Outline<T> f, Outline<T> g)
    {
        (List<Extent<T>> zones, List<Extent<T>> others) = (f.RoughZones(cell.Length), g.RoughZones(cell.Length));
        if (others.Count < zones.Count || (others.Count == zones.Count && g.Density < f.Density))
            (f, g, zones) = (g, f, others);

        // The zones come first, since it is there that an attempt fails.
        if (!zones.TrueForAll(zone => AddTriangle(f, g, zone.End, isLeft: true)
            && AddTriangle(f, g, zone.Start, isLeft: false) && AddWindow(g, f, zone)))
            return null;
        var end = new Place<T>(T.PositiveInfinity);
        foreach (Extent<T> zone in zones)
        {
            if (!AddWindow(f, g, new(zone.From(cell).End, end)))
                return null;
            end = zone.From(cell).Start;
        }

        if (!AddWindow(f, g, new(new(T.NegativeInfinity), end)))
            return null;
        Frame[] frames = tilted == plain ? [plain] : [tilted, plain];

        // Quadrature too loses a rounding for each unit of the weights' exponents.
        T roundings = MostRoundings + T.Abs(tilted.Tilt) * cell.Length;
        return Array.TrueForAll(frames, frame => frame.Noise <= roundings * Rounding<T>.Epsilon * frame.Size)
            ? [.. frames.Where(frame => frame.Noise > T.Zero).Select(frame => frame.On(cell))]
            : null;
    }

    private static int BitsFor(T excess) =>
        Math.Clamp(Rounding<T>.Bits + 2 + int.CreateSaturating(T.Min(excess, T.Zero) / Ln2), Rounding<T>.Bits / 4, Rounding<T>.Bits);

    private bool AddTriangle(Outline<T> kernel, Outline<T> source, Place<T> edge, bool isLeft)
    {
        Extent<T> window = new Extent<T>(edge, edge).From(cell);
        Place<T> corner = isLeft ? window.Start : window.End;
        Extent<T> lags = new Extent<T>(corner, corner).From(cell);
        (Frame frame, T excess) = Weigh(kernel, lags, source, window);
        if (frame.LeavesOut(excess))
            return true;
        if (TiltedSeries<T>.Of(source, window, frame.Tilt, window.End, BitsFor(excess)) is not { } b
            || TiltedSeries<T>.Of(kernel, lags, frame.Tilt, frame.OriginOfLags(window), BitsFor(excess)) is not { } a)
            return false;
        Series<T> end = isLeft
            ? Canonical<T>.LeftEnd(a.Series, b.Series, threads)
            : Canonical<T>.RightEnd(a.Series, b.Series, threads);
        frame.Add(end, a, b, cell.Length);
        return true;
    }

    private bool AddWindow(Outline<T> kernel, Outline<T> source, Extent<T> window)
    {
        window = window.Within(source.Support).Within(kernel.Support.From(cell));
        if (!(window.Length > T.Zero) || LeavesOut(kernel, source, window))
            return true;
        if (--windows < 0)
            return false;
        T whole = window.Length;
        window = T.IsFinite(whole) ? Trimmed(kernel, source, window) : window;
        if (window.Length < whole * Eighth && LeavesOut(kernel, source, window))
            return true;

        return (T.IsFinite(window.Length) ? TryWindow(kernel, source, window) : Outward(window)) is not { } cut
            || (cut - window.Start > T.Zero && window.End - cut > T.Zero
                && AddWindow(kernel, source, window with { End = cut })
                && AddWindow(kernel, source, window with { Start = cut }));
    }

    /// <summary>Adds a window's part, or else gives the place to cut it. That is an end if no cut would help.</summary>
    private Place<T>? TryWindow(Outline<T> kernel, Outline<T> source, Extent<T> window)
    {
        (Extent<T> lags, T length) = (window.From(cell), window.Length);
        (Frame frame, T excess) = Weigh(kernel, lags, source, window);
        (T tilt, int bits) = (frame.Tilt, BitsFor(excess));

        // Quadrature does not cancel the two weights before it rounds them, so it gets only a short part of a tilt.
        TiltedSeries<T>? b = null;
        bool isSteep = T.Abs(tilt) * length > Imbalance;
        if (isSteep && (b = TiltedSeries<T>.Of(source, window, tilt, window.End, bits)) is null)
            return Cut(window, part => source.Terms(part, tilt));
        if (TiltedSeries<T>.Of(kernel, lags, tilt, frame.OriginOfLags(window), bits) is not { } a)
            return length < cell.Length * Eighth ? window.Start : Cut(window, part => kernel.Terms(part.From(cell), tilt));

        b ??= TiltedSeries<T>.Of(source, window, tilt, window.End, bits)
            ?? TiltedSeries<T>.Projection(source, window, tilt, a.Series.Length);
        if (b is null)
            return window.Start;
        if (frame.InUnits(a.Peak * b.Mass, a, b) > Imbalance * frame.Size && length > cell.Length * Rounding<T>.Half)
            return window.Start + length * Rounding<T>.Half;
        frame.Add(Canonical<T>.Middle(a.Series, b.Series, cell.Length / length, threads), a, b, length);
        return null;
    }

    /// <summary>The cut that leaves seven eighths to one series, as beside a singular point, or else the middle.</summary>
    private static Place<T> Cut(Extent<T> window, Func<Extent<T>, T> terms)
    {
        (Place<T> early, Place<T> late) = (window.Start + window.Length * Eighth, window.End + -window.Length * Eighth);
        T modest = T.CreateChecked(TiltedSeries<T>.MostTerms * 5 / 8);
        return terms(window with { Start = early }) < modest ? early
            : terms(window with { End = late }) < modest ? late
            : window.Start + window.Length * Rounding<T>.Half;
    }

    // A power is one short series over a few octaves.
    private Place<T> Outward(Extent<T> window)
    {
        Place<T> end = T.IsFinite(window.Start.Anchor) ? window.Start : window.End;
        T reach = (T.Abs(end.Value) + cell.Reach) * T.CreateChecked(end == window.Start ? 6 : -6);
        return new(T.IsFinite(reach) ? end.Value + reach : T.Zero);
    }

    /// <summary>The window without those ends of it that are too slight to matter.</summary>
    private Extent<T> Trimmed(Outline<T> kernel, Outline<T> source, Extent<T> window)
    {
        bool Drops(T part, bool atStart)
        {
            var cut = new Place<T>(atStart ? window.Start.Value + part : window.End.Value - part);
            if (!(cut - window.Start > T.Zero && window.End - cut > T.Zero)
                || !LeavesOut(kernel, source, atStart ? window with { End = cut } : window with { Start = cut }))
                return false;
            window = atStart ? window with { Start = cut } : window with { End = cut };
            return true;
        }

        for (T length = T.PositiveInfinity; T.ScaleB(window.Length, 3) < length;)
        {
            length = window.Length;
            foreach (bool atStart in (ReadOnlySpan<bool>)[true, false])
            {
                // Most windows have nothing to spare, and a short part shows that.
                for (int halvings = Drops(length * Eighth * Rounding<T>.Half, atStart) ? 1 : 6; halvings < 6; halvings++)
                    Drops(T.ScaleB(length, -halvings), atStart);
            }
        }

        return window;
    }

    private bool LeavesOut(Outline<T> kernel, Outline<T> source, Extent<T> window) =>
        Weigh(kernel, window.From(cell), source, window) is var (frame, excess) && frame.LeavesOut(excess);

    /// <summary>The frame for a part, and the logarithm of a bound on it beside the cell's least size.</summary>
    private (Frame Frame, T Excess) Weigh(Outline<T> kernel, Extent<T> lags, Outline<T> source, Extent<T> window)
    {
        T Excess(Frame frame)
        {
            Place<T> origin = T.IsFinite(window.End.Anchor) ? window.End : T.IsFinite(window.Start.Anchor) ? window.Start : default;
            T Bound(bool ofKernelsIntegral)
            {
                T b = source.Bound(window, frame.Tilt, origin, !ofKernelsIntegral);
                T a = kernel.Bound(lags, frame.Tilt, Extent<T>.Difference(frame.Origin, origin), ofKernelsIntegral);
                return T.IsNegativeInfinity(a) || T.IsNegativeInfinity(b) ? T.NegativeInfinity : a + b - frame.Level;
            }

            T excess = Bound(ofKernelsIntegral: false);
            return T.MinNumber(excess < T.PositiveInfinity ? excess : Bound(ofKernelsIntegral: true), T.PositiveInfinity);
        }

        // Far out in two power tails a tilt would only spread the sizes, and near underflow it asks for needless digits.
        T own = Excess(tilted);
        bool mayBePlain = tilted != plain && own > Slight && (isFaint || window.Length > cell.Length);
        return mayBePlain && Excess(plain) is var other && other < own ? (plain, other) : (tilted, own);
    }

    /// <summary>The sum of the parts that share a tilt, in units of a power of two near the cell's least size.</summary>
    private sealed class Frame(T tilt, T origin, T level)
    {
        private readonly int exponent = int.CreateChecked(level / Ln2);
        private Series<T> sum = Series<T>.Zero;

        public T Tilt => tilt;

        /// <summary>The end of the cell at which the weight is 1.</summary>
        public T Origin => origin;

        public T Level => level;

        public T Size => T.ScaleB(T.Exp(level), -exponent);

        public T Noise { get; private set; }

        public Place<T> OriginOfLags(Extent<T> window) => Extent<T>.Difference(origin, window.End);

        public T InUnits(T x, TiltedSeries<T> a, TiltedSeries<T> b) => T.ScaleB(x, a.Exponent + b.Exponent - exponent);

        public bool LeavesOut(T excess)
        {
            Noise += excess < Slight ? T.Exp(excess) : T.Zero;
            return excess < Slight;
        }

        /// <summary>Adds what a canonical kernel made of a, and of b on a window of this length.</summary>
        public void Add(Series<T> part, TiltedSeries<T> a, TiltedSeries<T> b, T length)
        {
            sum += part * InUnits(length * Rounding<T>.Half, a, b);
            T rounding = (Rounding<T>.Epsilon + Rounding<T>.Epsilon) * a.Peak;
            Noise += InUnits((rounding + a.Noise) * b.Mass + b.Noise * T.ScaleB(T.Min(a.Mass, a.Peak * length), -1), a, b);
        }

        public Segment<T> On(Interval<T> cell)
        {
            (Place<T> start, Place<T> end) = (new(cell.Start), new(cell.End));
            Series<T> kept = sum.Trim(T.Max(sum.Largest(), Size)).ScaleB(exponent);
            (Chart<T> chart, Series<T> series) = origin == cell.Start
                ? (Chart<T>.Between(start, end), kept)
                : (Chart<T>.Between(end, start), kept.Reflect());
            return new(start, end, chart, series) { Rate = tilt, Error = T.ScaleB(Noise, exponent) };
        }
    }
}
