using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Two steps of a sweep in one pass over a strip, which halves the loads, the sums stored and the cost of starting.
/// <code>
///                    i        i + width
///   first line   ←   x        made        madeAfter      The pass goes left. The second step keeps one vector behind
///   second line           ←   y                          the first, so all that it reads is still in registers.
/// </code>
/// More steps are no faster: with two, the shuffles are the limit.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct PairOfRuns<T>(
    ref T current,
    ref T next,
    (int From, int To) first,
    (int From, int To) second,
    (int From, int To) strip,
    bool isRaggedAtLimit)
{
    // A stencil's margin may hold this many entries for the next step.
    private const int Margin = 2;

    // Index 0 of the lines that the first and the second step overwrite.
    private readonly ref T firstLine = ref next, secondLine = ref current;

    /// <summary>The entry of a line that the sink was given in this strip, or zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Given<TLanes>(bool isSecond, int index)
        where TLanes : struct, IHardwareLanes<TLanes, T>
    {
        (int from, int to) = isSecond ? second : first;
        bool isOwn = index - TLanes.Count >= strip.From && index - TLanes.Count < strip.To;
        return isOwn && index >= from && index < to
            ? Unsafe.Add(ref isSecond ? ref secondLine : ref firstLine, index)
            : default!;
    }

    /// <summary>The sink takes both lines where the second is made. Lanes outside a run are zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Run<TLanes, TStencil, TSink>(TStencil one, TStencil two, scoped ref TSink sink)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct
        where TSink : IPairedSink<TLanes>, allows ref struct
    {
        nint width = TLanes.Count, i = Math.Min((first.To - 1) & -width, strip.To - width);
        nint start = (Math.Min(first.From, second.From) - Margin) & -width;
        nint last = Math.Max(start - width, Math.Max(strip.From, -width));
        nint lowestWhole = Math.Max(Math.Max(first.From, second.From - width), last);
        nint highestWhole = Math.Min(first.To, second.To) - 2 * width;
        if (i < last)
            return;

        // The second line still holds what the first step reads.
        TLanes after = TLanes.Read(ref secondLine, i + width), middle = TLanes.Read(ref secondLine, i);
        TLanes madeAfter = TLanes.Read(ref firstLine, i + 2 * width), made = TLanes.Read(ref firstLine, i + width);
        do
        {
            TLanes before, x, y;
            if ((!isRaggedAtLimit || i <= highestWhole) && i >= lowestWhole)
            {
                do
                {
                    before = TLanes.Read(ref secondLine, i - width);
                    x = Next(one, before, middle, after, TLanes.Read(ref firstLine, i), i);
                    y = Next(two, x, made, madeAfter, after, i + width);
                    TLanes.Write(x, ref firstLine, i);
                    TLanes.Write(y, ref secondLine, i + width);
                    sink.Add(made, y, i + width);
                    (after, middle, madeAfter, made) = (middle, before, made, x);
                    i -= width;
                }
                while (i >= lowestWhole);
                if (i < last)
                    break;
            }

            // The same under masks, at either end.
            before = TLanes.Read(ref secondLine, i - width);
            x = TLanes.Read(ref firstLine, i);
            if (i + width > first.From - Margin)
            {
                x = Within(first, i, Next(one, before, middle, after, x, i), one.Margin(x));
                TLanes.Write(x, ref firstLine, i);
            }

            y = Next(two, x, made, madeAfter, after, i + width);
            TLanes.Write(Within(second, i + width, y, two.Margin(after)), ref secondLine, i + width);
            sink.Add(Within(first, i + width, made, default), Within(second, i + width, y, default), i + width);
            (after, middle, madeAfter, made) = (middle, before, made, x);
            i -= width;
        }
        while (i >= last);
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Next<TLanes, TStencil>(
        TStencil stencil, TLanes before, TLanes middle, TLanes after, TLanes previous, nint i)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct =>
        stencil.Next(TLanes.Preceding(before, middle), middle, TLanes.Following(middle, after), previous, i);

    [MethodImpl(AggressiveInlining)]
    private TLanes Within<TLanes>((int From, int To) run, nint i, TLanes inside, TLanes outside)
        where TLanes : struct, IHardwareLanes<TLanes, T> =>
        TLanes.Splice(outside, run.From - i, isRaggedAtLimit ? TLanes.Splice(inside, run.To - i, outside) : inside);
}
