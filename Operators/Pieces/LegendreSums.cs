using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Simd;

namespace FastFred.Operators.Pieces;

/// <summary>sums[n] = Σⱼ weights[j] Pₙ(points[j]), the transpose of evaluating a series.</summary>
/// <param name="points">The points, padded to whole lanes.</param>
/// <param name="weights">Their weights, padded with zeros. They are overwritten.</param>
/// <param name="length">The number of points before padding.</param>
/// <param name="sums">The result.</param>
internal readonly struct LegendreSums<T>(T[] points, T[] weights, int length, T[] sums) : ILaneKernel<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The sums for arrays that are not padded.</summary>
    public static void Of(T[] points, T[] weights, T[] sums)
    {
        T[] Padded(T[] values) => [.. values, .. new T[Lanes.RoundUp(values.Length) - values.Length]];
        OfPadded(Padded(points), Padded(weights), points.Length, sums);
    }

    /// <summary>The sums for arrays that are. The weights are overwritten.</summary>
    public static void OfPadded(T[] points, T[] weights, int length, T[] sums) =>
        Lanes.Run<T, LegendreSums<T>>(new(points, weights, length, sums), Lanes.Widest);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        Span<T> growth = LegendreTables<T>.Growth.Take(sums.Length).Span;
        Span<T> lag = LegendreTables<T>.Lag.Take(sums.Length).Span;
        (T[] current, T[] previous) = (weights, new T[weights.Length]);
        ref T x = ref MemoryMarshal.GetArrayDataReference(points);
        for (int n = 0; n < sums.Length; n++, (current, previous) = (previous, current))
        {
            ref T now = ref MemoryMarshal.GetArrayDataReference(current);
            ref T before = ref MemoryMarshal.GetArrayDataReference(previous);
            (TLanes a, TLanes b, TLanes sum) = (TLanes.Broadcast(growth[n]), TLanes.Broadcast(lag[n]), TLanes.Zero);
            for (nint j = 0; j < length; j += TLanes.Count)
            {
                TLanes term = TLanes.Load(ref now, j);
                sum += term;
                TLanes.MultiplySubtract(a * TLanes.Load(ref x, j), term, b * TLanes.Load(ref before, j))
                    .Store(ref before, j);
            }

            sums[n] = sum.Sum();
        }
    }
}
