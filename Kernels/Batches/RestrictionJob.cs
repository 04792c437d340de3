using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Batches;

/// <summary>Adds the first terms of a series, on the part [start, end] of [−1, 1], to those of a sum.</summary>
internal readonly record struct RestrictionJob<T>(T[] Series, int Length, T Start, T End, T[] Sum)
    : ILaneJob<RestrictionJob<T>, T>
    where T : INumber<T>
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run<TLanes>(ReadOnlySpan<RestrictionJob<T>> jobs)
        where TLanes : struct, ILanes<TLanes, T>
    {
        int length = 0;
        foreach (RestrictionJob<T> job in jobs)
            length = Math.Max(length, job.Length);
        using Scratch<T> lines = SeriesBatch<T>.Lines(4, length);
        (Buffer<T> series, Buffer<T> ends, Buffer<T> result) = (lines[0], lines[1], lines[2]);
        for (int lane = 0; lane < jobs.Length; lane++)
        {
            SeriesBatch<T>.Put<TLanes>(jobs[lane].Series.AsSpan(0, jobs[lane].Length), series, lane);
            SeriesBatch<T>.Put<TLanes>([jobs[lane].Start, T.Max(jobs[lane].Start, jobs[lane].End)], ends, lane);
        }

        Restrict<TLanes>(series, ends, length, result, lines[3]);
        for (int lane = 0; lane < jobs.Length; lane++)
            SeriesBatch<T>.AddTo<TLanes>(jobs[lane].Sum.AsSpan(0, jobs[lane].Length), result, lane);
    }

    /// <summary>
    /// Sums Σ a_j P_j(αy + β) by Clenshaw's rule, which takes a <see cref="RestrictionSweep{T}"/>'s steps backward:
    /// <code>b_j = a_j e_0 + (2j+1)/(j+1) (αV + β) b_{j+1} − (j+1)/(j+2) b_{j+2}</code>
    /// The result b_0 goes to <paramref name="even"/>. That line and <paramref name="odd"/> start as zero.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Restrict<TLanes>(Buffer<T> series, Buffer<T> ends, int length, Buffer<T> even, Buffer<T> odd)
        where TLanes : struct, ILanes<TLanes, T>
    {
        TLanes start = TLanes.Read(ref ends[0], 0), end = TLanes.Read(ref ends[0], TLanes.Count);
        TLanes half = TLanes.Broadcast(T.One / (T.One + T.One));
        TLanes alpha = half * (end - start), beta = half * (end + start);
        Buffer<T> growths = LegendreTables<T>.Growth.Take(length), lags = LegendreTables<T>.Lag.Take(length + 1);
        ref T below = ref SeriesBatch<T>.BelowDiagonal.Take<TLanes>(length * TLanes.Count)[0];
        ref T above = ref SeriesBatch<T>.AboveDiagonal.Take<TLanes>(length * TLanes.Count)[0];
        for (int j = length - 1; j >= 0; j--)
        {
            ref T next = ref (j & 1) == 0 ? ref even[0] : ref odd[0];
            ref T current = ref (j & 1) == 0 ? ref odd[0] : ref even[0];
            TLanes growth = TLanes.Broadcast(growths[j]);
            SeriesBatch<T>.Step<TLanes, RestrictionStencil<T, TLanes>>(
                ref current,
                ref next,
                0,
                length - j,
                new(growth * alpha, growth * beta, TLanes.Broadcast(lags[j + 1]), ref below, ref above));
            TLanes.Write(TLanes.Read(ref next, 0) + TLanes.Read(ref series[0], j * TLanes.Count), ref next, 0);
        }
    }
}
