using System.Runtime.InteropServices;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Batches;

/// <summary>
/// Moves series between a <see cref="SeriesBatch{T}"/> and the rows of a table. Each lane has the number of its row,
/// which the caller has checked.
/// </summary>
internal static class Transposition<T, TLanes>
    where T : INumber<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    public static void Gather(ReadOnlySpan<T> table, ReadOnlySpan<int> rows, int stride, int length, ref T line) =>
        Move(ref MemoryMarshal.GetReference(table), rows, stride, length, ref line, isGather: true);

    public static void Scatter(ref T line, int length, ReadOnlySpan<int> rows, Span<T> table) =>
        Move(ref MemoryMarshal.GetReference(table), rows, length, length, ref line, isGather: false);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Move(ref T table, ReadOnlySpan<int> rows, int stride, int length, ref T line, bool isGather)
    {
        if (typeof(TLanes) == typeof(Vector512Lanes<double>) && length >= TLanes.Count)
        {
            MoveSquares(ref table, rows, stride, length, ref line, isGather);
            return;
        }

        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            ref T row = ref Unsafe.Add(ref table, rows[lane] * stride);
            for (nint k = 0, i = lane; isGather && k < length; k++, i += TLanes.Count)
                TLanes.Set(Unsafe.Add(ref row, k), ref line, i);
            for (nint k = 0, i = lane; !isGather && k < length; k++, i += TLanes.Count)
                Unsafe.Add(ref row, k) = TLanes.Get(ref line, i);
        }
    }

    // Eight by eight in registers. The last square may overlap the one before.
    [MethodImpl(AggressiveInlining)]
    private static void MoveSquares(
        ref T table, ReadOnlySpan<int> rows, int stride, int length, ref T line, bool isGather)
    {
        ReadOnlySpan<int> lanes = Square<Vector512Lanes<double>>.InOrder;
        for (int done = 0; done < length; done += 8)
        {
            int k = Math.Min(done, length - 8);
            ref double inRows = ref Unsafe.As<T, double>(ref Unsafe.Add(ref table, k));
            ref double inLine = ref Unsafe.As<T, double>(ref Unsafe.Add(ref line, 8 * k));
            if (isGather)
                Square<Vector512Lanes<double>>.Load(ref inRows, rows, stride).Unzipped().Store(ref inLine, lanes, 8);
            else
                Square<Vector512Lanes<double>>.Load(ref inLine, lanes, 8).Unzipped().Store(ref inRows, rows, stride);
        }
    }
}
