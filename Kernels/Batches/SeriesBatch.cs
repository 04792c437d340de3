using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.Batches;

/// <summary>
/// Packed lines that hold a series in each lane. A short series cannot fill the lanes of a sweep, and its call costs
/// more than its arithmetic, so many of them take the sweep's steps side by side.
/// <code>
///   a₀ b₀ c₀ d₀ | a₁ b₁ c₁ d₁ | a₂ b₂ c₂ d₂ | …
/// </code>
/// Lanes never mix, and a shorter series is padded with zeros, so no result depends on its neighbours.
/// </summary>
internal static class SeriesBatch<T>
    where T : INumber<T>
{
    public static readonly int Width = Lanes.CountOf<T>();

    public static readonly CachedSequence<T> InverseOdd = InEveryLane(LegendreTables<T>.InverseOdd);
    public static readonly CachedSequence<T> BelowDiagonal = InEveryLane(LegendreTables<T>.BelowDiagonal);
    public static readonly CachedSequence<T> AboveDiagonal = InEveryLane(LegendreTables<T>.AboveDiagonal);

    /// <summary>Whether this many series of this length are quicker in a batch than one at a time.</summary>
    public static bool Suits(int length, int count) => length <= (Width > 1 && 2 * count >= Width ? 64 : 8);

    /// <summary>Zeroed lines with room for a step beyond this length.</summary>
    public static Scratch<T> Lines(int count, int length) => new(count, (length + 1) * Width);

    /// <summary>Puts a series in one lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Put<TLanes>(ReadOnlySpan<T> series, Buffer<T> line, int lane)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T first = ref line[0];
        for (int k = 0; k < series.Length; k++)
            TLanes.Set(series[k], ref first, (nint)k * TLanes.Count + lane);
    }

    /// <summary>Adds the series in one lane to a sum.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddTo<TLanes>(Span<T> sum, Buffer<T> line, int lane)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T first = ref line[0];
        for (int k = 0; k < sum.Length; k++)
            sum[k] += TLanes.Get(ref first, (nint)k * TLanes.Count + lane);
    }

    /// <summary>
    /// Overwrites entries [start, limit) of the previous line with the next. Entry 0 is its own left neighbour.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Step<TLanes, TStencil>(ref T current, ref T previous, int start, int limit, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct =>
        Step<TLanes, TStencil, Discard<TLanes>>(ref current, ref previous, start, limit, stencil, default);

    /// <summary>The same, and hands them to a sink.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Step<TLanes, TStencil, TSink>(
        ref T current, ref T previous, int start, int limit, TStencil stencil, TSink sink)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
        where TSink : ISink<TLanes>, allows ref struct
    {
        nint i = start * TLanes.Count, end = limit * TLanes.Count;
        TLanes left = TLanes.Read(ref current, Math.Max(i - TLanes.Count, 0)), middle = TLanes.Read(ref current, i);
        for (; i < end; i += TLanes.Count)
        {
            TLanes right = TLanes.Read(ref current, i + TLanes.Count);
            TLanes entry = stencil.Next(left, middle, right, TLanes.Read(ref previous, i), i);
            TLanes.Write(entry, ref previous, i);
            sink.Add(entry, i);
            (left, middle) = (middle, right);
        }
    }

    private static CachedSequence<T> InEveryLane(CachedSequence<T> table) =>
        new(i => table.Take(i / Width + 1)[i / Width]);
}
