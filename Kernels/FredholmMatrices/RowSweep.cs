using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// The upward sweep: makes the rows of ρ to the right of the border, from the lowest to row 0. All that it needs of the
/// rightward sweep is the last two entries of each row, and those are what that sweep leaves in its two lines.
/// It is the region S₂₃ and the recurrence (2.2d) of <see cref="PublishedAlgorithm{T}"/>.
/// </summary>
internal struct RowSweep<T>(Border<T> border, Lines<T> columns, Buffer<T> room) : ISweep<T>
    where T : INumber<T>
{
    private Buffer<T> factors;

    public static bool IsPaired => true;

    // The lowest row is one that has only its two entries from the rightward sweep, so both lines begin as zero.
    public int Steps { get; } = Math.Min(border.Rows + 1, border.Size);

    public int LongestLine => border.Size;

    [MethodImpl(AggressiveInlining)]
    public int Start(int step) => border.LastColumn(Row(step)) + 1;

    [MethodImpl(AggressiveInlining)]
    public int Limit(int step) => border.Size - Row(step);

    public void Prepare<TLanes>()
        where TLanes : struct, ILanes<TLanes, T> =>
        factors = FourTermStencil<T, TLanes>.Factors(
            -(T.One / border.Ratio), LegendreTables<T>.InverseOdd, border.Size, room);

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, RunOfEntries<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        int m = Row(step), n = border.LastColumn(m);

        // The rows above reach back to column n − 1 only where the border does.
        if (n > 0 && border.Start(n) == m)
            CopyFromColumn<TLanes>(m, n - 1, segment);
        CopyFromColumn<TLanes>(m, n, segment);
        output.Take<TLanes, FourTermStencil<T, TLanes>>(m, segment, new(2 * m + 3, ref factors[0]));
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, PairOfRuns<T> runs, in TOutput output)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        int m = Row(step);
        ref T even = ref columns.Even[m], odd = ref columns.Odd[m], factor = ref factors[0];
        (T atEven, T atOdd) = (even, odd);

        // Only in the lowest row can the border have left the triangle.
        if (step == 0)
        {
            int n = border.LastColumn(m), isOdd = n & 1;
            atEven = m + n - isOdd < border.Size ? atEven : T.Zero;
            atOdd = m + n + isOdd <= border.Size ? atOdd : T.Zero;
        }

        output.Take<TLanes, Stencil<TLanes>>(
            m,
            m - 1,
            runs,
            new(new(2 * m + 3, ref factor), atEven, atOdd),
            new(new(2 * m + 1, ref factor), Unsafe.Add(ref even, -1), Unsafe.Add(ref odd, -1)));
    }

    [MethodImpl(AggressiveInlining)]
    private int Row(int step) => Steps - 1 - step;

    [MethodImpl(AggressiveInlining)]
    private void CopyFromColumn<TLanes>(int m, int n, RunOfEntries<T> segment)
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (m + n < border.Size && segment.Owns(n))
            segment.Set<TLanes>(n, Unsafe.Add(ref columns.Of(n), m));
    }

    /// <summary>Fills the row before its run with the last two entries from the columns, over and over.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly ref struct Stencil<TLanes>(FourTermStencil<T, TLanes> stencil, T even, T odd)
        : IPairedStencil<TLanes>
        where TLanes : struct, IHardwareLanes<TLanes, T>
    {
        private readonly FourTermStencil<T, TLanes> stencil = stencil;
        private readonly TLanes margin =
            TLanes.Blend(Masks<T, TLanes>.Odd, TLanes.Broadcast(odd), TLanes.Broadcast(even));

        public static bool IsRagged => true;

        [MethodImpl(AggressiveInlining)]
        public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index) =>
            stencil.Next(left, middle, right, previous, index);

        [MethodImpl(AggressiveInlining)]
        public TLanes Margin(TLanes previous) => margin;
    }
}
