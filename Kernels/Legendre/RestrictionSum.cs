namespace FastFred.Kernels;

/// <summary>
/// The sum of many short Legendre series, each restricted to its own part of [−1, 1]. They are too short for
/// <see cref="RestrictionSweep{T}"/> to fill its lanes, so here its recurrence runs with one series in each.
/// </summary>
internal ref struct RestrictionSum<T>(int length) : ILaneKernel<T>
    where T : INumber<T>
{
    /// <summary>Longer series are quicker one at a time.</summary>
    public const int LongestSeries = 64;

    private static readonly int Width = Lanes.CountOf<T>();

    // Entry k of series i is at k · Width + i. The buffers hold the series, two lines, the sums, and α and β.
    private readonly Scratch<T> scratch = new(5, (length + 2) * Width);
    private int count, longest;

    public void Add(ReadOnlySpan<T> series, T start, T end)
    {
        Span<T> entries = scratch[0].Span[count..], maps = scratch[4].Span;
        for (int k = 0; k < length; k++)
            entries[k * Width] = k < series.Length ? series[k] : T.Zero;
        T two = T.One + T.One;
        (maps[count], maps[Width + count]) = (T.Max(end - start, T.Zero) / two, (end + start) / two);
        longest = Math.Max(longest, series.Length);
        if (++count == Width)
            Flush();
    }

    /// <summary>Adds the sum to the destination, and gives up its memory.</summary>
    public void Finish(Span<T> destination)
    {
        if (count > 0)
            Flush();
        Span<T> sums = scratch[3].Span;
        for (int k = 0; k < length; k++)
        {
            T sum = T.Zero;
            foreach (T part in sums.Slice(k * Width, Width))
                sum += part;
            destination[k] += sum;
        }

        scratch.Dispose();
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public readonly void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T series = ref scratch[0][0], current = ref scratch[1][0], other = ref scratch[2][0];
        ref T sums = ref scratch[3][0], below = ref LegendreTables<T>.BelowDiagonal.Take(length)[0];
        ref T above = ref LegendreTables<T>.AboveDiagonal.Take(length)[0];
        Buffer<T> growth = LegendreTables<T>.Growth.Take(length), lags = LegendreTables<T>.Lag.Take(length);
        TLanes alpha = TLanes.Load(ref scratch[4][0], 0), beta = TLanes.Load(ref scratch[4][0], TLanes.Count);

        // Unused lanes start from zero, and so add nothing.
        TLanes first = TLanes.Select(0, count, TLanes.Broadcast(T.One), TLanes.Zero);
        first.Store(ref current, 0);
        TLanes.MultiplyAdd(TLanes.Load(ref series, 0), first, TLanes.Load(ref sums, 0)).Store(ref sums, 0);
        for (int j = 0; j < longest - 1; j++)
        {
            TLanes factor = TLanes.Broadcast(growth[j]), slope = factor * alpha, offset = factor * beta;
            TLanes lag = TLanes.Broadcast(lags[j]), weight = TLanes.Load(ref series, (j + 1) * TLanes.Count);
            for (int k = j; k <= j + 1; k++)
            {
                TLanes.Zero.Store(ref other, k * TLanes.Count);
                TLanes.Zero.Store(ref current, (k + 1) * TLanes.Count);
            }

            TLanes left = TLanes.Zero, middle = TLanes.Load(ref current, 0);
            for (nint k = 0, i = 0; k <= j + 1; k++, i += TLanes.Count)
            {
                TLanes right = TLanes.Load(ref current, i + TLanes.Count);
                TLanes timesY = TLanes.Broadcast(Unsafe.Add(ref above, k)) * right;
                timesY = TLanes.MultiplyAdd(TLanes.Broadcast(Unsafe.Add(ref below, k)), left, timesY);
                TLanes next = TLanes.MultiplyAdd(
                    slope, timesY, TLanes.MultiplySubtract(offset, middle, lag * TLanes.Load(ref other, i)));
                next.Store(ref other, i);
                TLanes.MultiplyAdd(weight, next, TLanes.Load(ref sums, i)).Store(ref sums, i);
                (left, middle) = (middle, right);
            }

            ref T made = ref other;
            other = ref current;
            current = ref made;
        }
    }

    private void Flush()
    {
        Lanes.Run<T, RestrictionSum<T>>(this, Lanes.Widest);
        (count, longest) = (0, 0);
    }
}
