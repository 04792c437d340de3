using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>
/// The values of a convolution wherever a fit asks for them. Where they are asked for densely, a
/// <see cref="TiltedCell{T}"/> gives them all. The rest, as beside a singular point, are each a quadrature.
/// </summary>
/// <remarks>
/// The cells are bands of two octaves from the nearest break, halved until the kernels hold them. None is tried until
/// its values would have cost about as much one by one.
/// </remarks>
internal sealed class TiltedSampler<T>(
    Segment<T>[] f, Segment<T>[] g, T[] breaks, Func<Place<T>, ProductIntegral<T>> rough, Workers workers)
    where T : struct, IFloatingPointIeee754<T>
{
    // How many values repay an attempt on a band, and a second attempt on the halves of a cell that failed.
    private const int WorthTrying = 5, WorthHalving = 8;

    // Functions that the kernels do not suit show it in this many failures, and two more for each success.
    private const int Patience = 12;

    private readonly Outline<T> first = new(f), second = new(g);
    private readonly Dictionary<T, Cell> bands = [];
    private int credit = Patience;

    public Sample<T>[] At(Place<T>[] places)
    {
        var samples = new Sample<T>[places.Length];
        List<int> alone = [];
        for (int start = 0, end; start < places.Length; start = end)
        {
            Cell? band = BandOf(places[start]);
            for (end = start + 1; end < places.Length && band?.Holds(places[end]) == true;)
                end++;
            Fill(band, places, start..end, samples, alone);
        }

        if (alone.Count > 0)
            workers.Run(alone.Count, 0, 1, (i, _) => { samples[alone[i]] = Integral(places[alone[i]]).Converged; });
        return samples;
    }

    /// <summary>Whether a cell holds enough numbers for windows to be cut at them.</summary>
    private static bool IsRoomy(T start, T end) =>
        T.IsFinite(end - start) && end - start > Rounding<T>.HalfDigits * T.Abs(end) + Rounding<T>.Depth;

    private ProductIntegral<T> Integral(Place<T> x) => ProductIntegral<T>.ConvolutionAboveUnderflow(f, g, x);

    private Cell? BandOf(Place<T> x)
    {
        int index = Math.Clamp(breaks.CountWhile(point => x - new Place<T>(point) >= T.Zero), 1, breaks.Length - 1);
        var span = new Interval<T>(breaks[index - 1], breaks[index]);
        (Place<T> anchor, Place<T> start, Place<T> end) = span.IsBounded
            ? (Place<T>.Break(x.Value < span.Midpoint ? span.Start : span.End), new(span.Start), new(span.Midpoint))
            : Place<T>.CoreOf(span);
        T distance = x - anchor, unit = anchor.IsBreak ? end - start : end - anchor;
        int octaves = T.IsZero(distance) ? int.MinValue / 2 : T.ILogB(distance / unit) & -2;
        T near = T.CopySign(T.ScaleB(unit, span.IsBounded ? Math.Min(octaves, -2) : octaves), distance);
        (T one, T other) = anchor.IsBreak || octaves >= 0
            ? (anchor.Anchor + near, anchor.Anchor + T.ScaleB(near, 2))
            : (start.Anchor, end.Anchor);

        (T low, T high) = (T.Min(one, other), T.Max(one, other));
        if (!IsRoomy(low, high))
            return null;
        if (!bands.TryGetValue(low, out Cell? band))
            bands[low] = band = new(new(low, high), anchor.IsBreak || octaves >= 0 ? one + near : null);
        return band.Holds(x) ? band : null;
    }

    private void Fill(Cell? cell, Place<T>[] places, Range run, Sample<T>[] samples, List<int> alone)
    {
        (int start, int count) = run.GetOffsetAndLength(places.Length);
        if (cell is { Segments: null, Halves: null })
            Examine(cell, count);
        if (cell?.Segments is { } segments)
        {
            var coordinates = new T[count];
            for (int k = 0; k < segments.Length; k++)
            {
                for (int j = 0; j < count; j++)
                    coordinates[j] = places[start + j] - segments[k].Chart.Origin;
                Sample<T>[] part = segments[k].AtCoordinates(coordinates);
                for (int j = 0; j < count; j++)
                    samples[start + j] = k == 0 ? part[j] : samples[start + j] + part[j];
            }

            return;
        }

        for (int last = start + count, end; start < last; start = end)
        {
            Cell? half = cell?.Halves?[cell.Halves[0].Holds(places[start]) ? 0 : 1];
            for (end = start + 1; end < last && half?.Holds(places[end]) == true;)
                end++;
            if (half is null)
                alone.Add(start);
            else
                Fill(half, places, start..end, samples, alone);
        }
    }

    /// <summary>Convolves on a cell or halves it, if the values asked of it so far are worth that.</summary>
    private void Examine(Cell cell, int count)
    {
        Interval<T> x = cell.Interval;
        if ((cell.Asked += count) < cell.Worth || credit <= 0 || !IsRoomy(x.Start, x.End))
            return;
        if (cell.Worth < WorthHalving)
        {
            var sizes = new CellSizes<T>(rough(new(x.Start)).Level, rough(new(x.Midpoint)).Level, rough(new(x.End)).Level);
            if (sizes.AreEven)
            {
                cell.Segments = new TiltedCell<T>(x, sizes, workers.AllThreads).Convolve(first, second);
                credit += cell.Segments is null ? -1 : 2;

                // The inputs are cut off near underflow, and no halving removes that jump.
                cell.Worth = sizes.Most < CellSizes<T>.Floor ? int.MaxValue : WorthHalving;
            }
        }

        // A cell that is merely too wide will be asked for its halves in any case.
        if (cell.Segments is null && cell.Asked >= cell.Worth)
        {
            (T cut, int worth) = (cell.Cut ?? x.Midpoint, cell.Worth < WorthHalving ? 0 : WorthTrying);
            cell.Halves = [new(new(x.Start, cut), null) { Worth = worth }, new(new(cut, x.End), null) { Worth = worth }];
        }
    }

    /// <param name="interval">The cell.</param>
    /// <param name="cut">Where a band is halved, into its two octaves.</param>
    private sealed class Cell(Interval<T> interval, T? cut)
    {
        public Interval<T> Interval => interval;

        public T? Cut => cut;

        public int Asked { get; set; }

        /// <summary>How many values must be asked for before the next step.</summary>
        public int Worth { get; set; } = WorthTrying;

        public Segment<T>[]? Segments { get; set; }

        public Cell[]? Halves { get; set; }

        public bool Holds(Place<T> x) =>
            x - new Place<T>(interval.Start) >= T.Zero && new Place<T>(interval.End) - x >= T.Zero;
    }
}
