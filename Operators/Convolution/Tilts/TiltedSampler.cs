using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>
/// The values of a convolution wherever a fit asks for them. Where they are asked for densely, a
/// <see cref="TiltedCell{T}"/> gives them all. The rest, as deep beside a singular point, are each a quadrature.
/// </summary>
/// <remarks>
/// The cells are bands of two octaves from the nearest break, halved until the kernels hold them. None is tried until
/// its values would have cost about as much one by one.
/// </remarks>
/// <param name="f">One function.</param>
/// <param name="g">The other.</param>
/// <param name="breaks">The ends and breaks of the result.</param>
/// <param name="level">Gives the logarithm of the integral of |f||g| at a point, roughly.</param>
/// <param name="workers">The threads.</param>
internal sealed class TiltedSampler<T>(Segment<T>[] f, Segment<T>[] g, T[] breaks, Func<T, T> level, Workers workers)
    where T : struct, IFloatingPointIeee754<T>
{
    // How many values repay an attempt on a cell, and the halving of one that failed.
    private const int WorthTrying = 5, WorthHalving = 8;

    // Functions that the kernels do not suit show it in this many failures, and two more for each success.
    private const int Patience = 12;

    private readonly Outline<T> first = new(f, new(g)), second = new(g, new(f));
    private readonly Dictionary<T, Cell> bands = [];
    private int credit = Patience;

    public Sample<T>[] At(Place<T>[] places)
    {
        var samples = new Sample<T>[places.Length];
        List<int> alone = [];
        Fill(null, places, 0, places.Length, samples, alone);
        if (alone.Count > 0)
        {
            workers.Run(alone.Count, 0, 1, (i, _) =>
            {
                samples[alone[i]] = ProductIntegral<T>.ConvolutionAboveUnderflow(f, g, places[alone[i]]).Converged;
            });
        }

        return samples;
    }

    /// <summary>Whether a cell holds enough numbers for windows to be cut at them.</summary>
    private static bool IsRoomy(T start, T end) =>
        T.IsFinite(end - start) && end - start > Rounding<T>.HalfDigits * T.Abs(end) + Rounding<T>.Depth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Read(Cell cell, Place<T>[] places, int start, int end, Sample<T>[] samples, List<int> alone)
    {
        var coordinates = new T[end - start];
        T roundings = T.CreateChecked(256);
        foreach (Segment<T> part in cell.Parts!)
        {
            for (int j = start; j < end; j++)
                coordinates[j - start] = places[j] - part.Chart.Origin;
            Sample<T>[] values = part.AtCoordinates(coordinates);
            for (int j = start; j < end; j++)
                samples[j] = samples[j] == default ? values[j - start] : samples[j] + values[j - start];
            roundings += T.ScaleB(T.Abs(part.Rate) * cell.Interval.Length, 2);
        }

        // The size may dip between the three points that judged the cell, and there only quadrature keeps the digits.
        (T share, T floor) = (roundings * Rounding<T>.Epsilon, T.ScaleB(Rounding<T>.Negligible, 5));
        for (int j = start; j < end; j++)
        {
            if (!(samples[j].Error <= share * samples[j].Value.Magnitude + floor))
                alone.Add(j);
        }
    }

    /// <summary>
    /// Passes each run of places to the half of a cell that holds it, or to its band if there is no cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Cell? parent, Place<T>[] places, int start, int last, Sample<T>[] samples, List<int> alone)
    {
        for (int end; start < last; start = end)
        {
            Cell? cell = parent?.Halves is [var left, var right]
                ? (left.Holds(places[start]) ? left : right)
                : BandOf(places[start]);
            for (end = start + 1; end < last && cell?.Holds(places[end]) == true;)
                end++;
            if (cell is { Parts: null, Halves: null })
                Examine(cell, end - start);

            if (cell?.Parts is not null)
                Read(cell, places, start, end, samples, alone);
            else if (cell?.Halves is not null)
                Fill(cell, places, start, end, samples, alone);
            else
                alone.AddRange(Enumerable.Range(start, end - start));
        }
    }

    // The bands follow the fitter's gradings, so that few of its cells have a seam inside.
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

        bool isCore = !anchor.IsBreak && octaves < 0;
        (T inner, T outer) = (anchor.Anchor + near, anchor.Anchor + T.ScaleB(near, 2));
        (T low, T high) = isCore ? (start.Anchor, end.Anchor) : (T.Min(inner, outer), T.Max(inner, outer));
        if (!IsRoomy(low, high))
            return null;
        if (!bands.TryGetValue(low, out Cell? band))
            bands[low] = band = new(new(low, high), WorthTrying, isCore ? anchor.Anchor : inner + near);
        return band.Holds(x) ? band : null;
    }

    /// <summary>Convolves on a cell or halves it, if the values asked of it so far are worth that.</summary>
    private void Examine(Cell cell, int count)
    {
        Interval<T> x = cell.Interval;
        if ((cell.Asked += count) < cell.Worth || credit <= 0 || !IsRoomy(x.Start, x.End))
            return;
        if (!cell.IsTried
            && new CellSizes<T>(level(x.Start), level(x.Midpoint), level(x.End)) is { AreEven: true } sizes)
        {
            cell.Parts = new TiltedCell<T>(x, sizes, workers.AllThreads).Convolve(first, second);
            credit += cell.Parts is null ? -1 : 2;

            // The inputs are cut off near underflow, and no halving removes that jump.
            (cell.IsTried, cell.Worth) = (true, sizes.Most < CellSizes<T>.Floor ? int.MaxValue : WorthHalving);
        }

        // A cell that is merely uneven will be asked for its halves in any case.
        if (cell.Parts is null && cell.Asked >= cell.Worth)
        {
            int worth = cell.IsTried ? WorthTrying : 0;
            cell.Halves = [new(new(x.Start, cell.Cut), worth), new(new(cell.Cut, x.End), worth)];
        }
    }

    private sealed class Cell(Interval<T> interval, int worth, T? cut = null)
    {
        public Interval<T> Interval => interval;

        /// <summary>Where it would be halved. A band is halved into its octaves.</summary>
        public T Cut => cut ?? interval.Midpoint;

        public int Asked { get; set; }

        /// <summary>How many values must be asked for before the next step.</summary>
        public int Worth { get; set; } = worth;

        public bool IsTried { get; set; }

        /// <summary>The segments whose sum is the convolution.</summary>
        public Segment<T>[]? Parts { get; set; }

        public Cell[]? Halves { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Holds(Place<T> x) =>
            x - new Place<T>(interval.Start) >= T.Zero && new Place<T>(interval.End) - x >= T.Zero;
    }
}
