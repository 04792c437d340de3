using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// The part of one step that falls in one strip, and the inner loop of a sweep. Entry 0 is its own left neighbour.
/// </summary>
internal readonly ref struct RunOfEntries<T>(ref T current, ref T next, int from, int to, int stripFrom, int stripTo)
{
    /// <summary>Index 0 of the newest finished line.</summary>
    public readonly ref T Current = ref current;

    /// <summary>Index 0 of the line before that, which the new line replaces.</summary>
    public readonly ref T Next = ref next;

    /// <summary>The entries to compute are [From, To), which may be empty.</summary>
    public readonly int From = from, To = to;

    [MethodImpl(AggressiveInlining)]
    public bool Contains(int index) => index >= From && index < To;

    /// <summary>Whether this strip is the one that may write the entry at this step.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Owns(int index) => index >= stripFrom && index < stripTo;

    /// <summary>Sets an entry of <see cref="Next"/> that the strip owns.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set<TLanes>(int index, T value)
        where TLanes : struct, ILanes<TLanes, T>
    {
        // A load of whole lanes would have to wait until a narrower store had reached the cache.
        int lane = index & (TLanes.Count - 1);
        if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
        {
            TLanes.Select(lane, lane + 1, TLanes.Broadcast(value), TLanes.Load(ref Next, index - lane))
                .Store(ref Next, index - lane);
        }
        else
        {
            TLanes.Set(value, ref Next, index);
        }
    }

    /// <summary>
    /// Every load and store is aligned: neighbours come from shifting lanes between registers, and the two ragged ends
    /// run through the same code under a mask.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Run<TLanes, TStencil, TSink>(TStencil stencil, scoped ref TSink sink)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
        where TSink : ISink<TLanes>, allows ref struct
    {
        // The JIT gives up inlining after about a thousand locals, and long numbers need all of them. It drops a
        // branch on typeof before it counts, but not one on a property.
        if (From >= To)
            return;
        if (typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(DoubleDouble))
            Loop<TLanes, TStencil, TSink>(stencil, ref sink);
        else
            sink = LoopOutOfLine<TLanes, TStencil, TSink>(stencil, sink);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private TSink LoopOutOfLine<TLanes, TStencil, TSink>(TStencil stencil, TSink sink)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
        where TSink : ISink<TLanes>, allows ref struct
    {
        if (From == 0)
            TLanes.Set(TLanes.Get(ref Current, 0), ref Current, -1);

        // Lanes this long would not stay in registers from one pass to the next.
        for (nint width = TLanes.Count, i = From & -width; i < To; i += width)
        {
            TLanes before = TLanes.Read(ref Current, i - width), after = TLanes.Read(ref Current, i + width);
            Step(stencil, ref sink, before, TLanes.Read(ref Current, i), after, i, TStencil.IsRagged && width > 1);
        }

        return sink;
    }

    [MethodImpl(AggressiveInlining)]
    private void Loop<TLanes, TStencil, TSink>(TStencil stencil, scoped ref TSink sink)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
        where TSink : ISink<TLanes>, allows ref struct
    {
        nint width = TLanes.Count, i = From & -width, lastPair = To - 2 * width;
        TLanes before = TLanes.Broadcast(TLanes.Get(ref Current, Math.Max(i - 1, 0)));
        TLanes middle = TLanes.Read(ref Current, i);
        do
        {
            TLanes after = TLanes.Read(ref Current, i + width);
            Step(stencil, ref sink, before, middle, after, i, masked: TStencil.IsRagged && width > 1);
            before = middle;
            middle = after;
            i += width;

            // The interior needs no mask. Only hardware arithmetic is fast enough for that to matter.
            while ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && i <= lastPair)
            {
                after = TLanes.Read(ref Current, i + width);
                Step(stencil, ref sink, before, middle, after, i, masked: false);
                TLanes beyond = TLanes.Read(ref Current, i + 2 * width);
                Step(stencil, ref sink, middle, after, beyond, i + width, masked: false);
                before = after;
                middle = beyond;
                i += 2 * width;
            }
        }
        while (i < To);
    }

    [MethodImpl(AggressiveInlining)]
    private void Step<TLanes, TStencil, TSink>(
        TStencil stencil, scoped ref TSink sink, TLanes before, TLanes middle, TLanes after, nint i, bool masked)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
        where TSink : ISink<TLanes>, allows ref struct
    {
        TLanes left = TLanes.Preceding(before, middle), right = TLanes.Following(middle, after);
        TLanes previous = TLanes.Read(ref Next, i), entries = stencil.Next(left, middle, right, previous, i);
        if (masked && (i < From || i > To - TLanes.Count))
        {
            TLanes.Write(TLanes.Select(From - (int)i, To - (int)i, entries, previous), ref Next, i);
            entries = TLanes.Select(From - (int)i, To - (int)i, entries, TLanes.Zero);
        }
        else
        {
            TLanes.Write(entries, ref Next, i);
        }

        sink.Add(entries, i);
    }
}
