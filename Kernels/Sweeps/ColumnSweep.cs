using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>The rows [Start, Limit) over which each column of a convolution matrix is swept.</summary>
internal interface IColumnRange
{
    /// <summary>Whether the limit falls from column to column.</summary>
    static abstract bool Narrows { get; }

    int Columns { get; }

    int LongestColumn { get; }

    int Start(int column);

    int Limit(int column);
}

/// <summary>
/// The rightward sweep of the Fredholm and Volterra matrices. Step n makes column n of ρ. The even line starts as
/// column 0, which step 0 passes on unchanged, and the odd line as a "column −1" that makes the recurrence give column
/// 1. For R it is the region S₁ and the recurrence (2.2a) of <see cref="FredholmMatrices.PublishedAlgorithm{T}"/>.
/// </summary>
internal struct ColumnSweep<T, TRange>(TRange range, T ratio, CachedSequence<T> inverseOdds, Buffer<T> room)
    : ISweep<T>
    where T : INumber<T>
    where TRange : struct, IColumnRange
{
    private Buffer<T> factors;

    public static bool IsPaired => true;

    public static bool IsRaggedAtLimit => TRange.Narrows;

    public int Steps => range.Columns;

    public int LongestLine => range.LongestColumn;

    [MethodImpl(AggressiveInlining)]
    public int Start(int step) => range.Start(step);

    [MethodImpl(AggressiveInlining)]
    public int Limit(int step) => range.Limit(step);

    public void Prepare<TLanes>()
        where TLanes : struct, ILanes<TLanes, T> =>
        factors = FourTermStencil<T, TLanes>.Factors(ratio, inverseOdds, Math.Max(Limit(0), Limit(Steps - 1)), room);

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, RunOfEntries<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T> =>
        output.Take<TLanes, FourTermStencil<T, TLanes>>(step, segment, new(Math.Max(2 * step - 1, 0), ref factors[0]));

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, PairOfRuns<T> runs, in TOutput output)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        ref T factor = ref factors[0];
        output.Take<TLanes, FourTermStencil<T, TLanes>>(
            step, step + 1, runs, new(Math.Max(2 * step - 1, 0), ref factor), new(2 * step + 1, ref factor));
    }
}
