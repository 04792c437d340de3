namespace FastFred.Kernels;

/// <summary>The part of one step that falls in one strip, and the inner loop of every sweep.</summary>
internal readonly ref struct Segment<T>(ref T current, ref T next, int from, int to, int stripFrom, int stripTo)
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
        if (From >= To)
            return;

        nint i = From & -TLanes.Count, lastPair = To - 2 * TLanes.Count;
        TLanes before = TLanes.Broadcast(Unsafe.Add(ref Current, i - 1)), middle = TLanes.Load(ref Current, i);
        do
        {
            TLanes after = TLanes.Load(ref Current, i + TLanes.Count);
            Step(stencil, ref sink, before, middle, after, i, masked: TStencil.IsRagged && TLanes.Count > 1);
            before = middle;
            middle = after;
            for (i += TLanes.Count; TLanes.IsCheap && i <= lastPair; i += 2 * TLanes.Count)
            {
                after = TLanes.Load(ref Current, i + TLanes.Count);
                Step(stencil, ref sink, before, middle, after, i, masked: false);
                TLanes beyond = TLanes.Load(ref Current, i + 2 * TLanes.Count);
                Step(stencil, ref sink, middle, after, beyond, i + TLanes.Count, masked: false);
                before = after;
                middle = beyond;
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
        TLanes previous = TLanes.Load(ref Next, i), entries = stencil.Next(left, middle, right, previous, i);
        if (masked)
        {
            TLanes.Select(From - (int)i, To - (int)i, entries, previous).Store(ref Next, i);
            entries = TLanes.Select(From - (int)i, To - (int)i, entries, TLanes.Zero);
        }
        else
        {
            entries.Store(ref Next, i);
        }

        sink.Add(entries, i);
    }
}
