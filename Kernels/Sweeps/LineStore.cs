using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Keeps the lines of a sweep, each only over the range where it can be nonzero. Lines are stored as they are made,
/// without transposition, in groups of four that share one aligned range so that a product can use four at a time.
/// </summary>
internal readonly struct LineStore<T> : IOutput<T>
    where T : INumber<T>
{
    public const int GroupSize = 4;

    private readonly Buffer<T> entries;
    private readonly Group[] groups;

    // What the sweep wrote of each line, which is less than was reserved wherever its front lagged.
    private readonly (int From, int To)[] written;

    /// <summary>Reserves room for the lines. Call <see cref="Seal"/> once the sweep has run.</summary>
    public LineStore(int count, Func<int, (int Start, int Limit)> extent)
    {
        groups = new Group[(count + GroupSize - 1) / GroupSize];
        long size = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            int from = int.MaxValue, to = 0;
            for (int line = g * GroupSize; line < Math.Min(count, (g + 1) * GroupSize); line++)
            {
                (int start, int limit) = extent(line);
                (from, to) = (Math.Min(from, start & -Lanes.MaxCount), Math.Max(to, Lanes.RoundUp(limit)));
            }

            groups[g] = new Group(Buffer<T>.CheckedLength(size), Math.Max(0, to - from), from, to);
            size += (long)GroupSize * groups[g].Stride;
        }

        entries = Buffer<T>.Allocate(Buffer<T>.CheckedLength(size));
        written = new (int, int)[groups.Length * GroupSize];
        Array.Fill(written, (int.MaxValue, 0));
    }

    public ReadOnlySpan<Group> Groups => groups;

    public T this[int line, int index]
    {
        get
        {
            if (line >= written.Length)
                return T.Zero;
            Group group = groups[line / GroupSize];
            return index >= group.From && index < group.To ? Unsafe.Add(ref First(line), index - group.From) : T.Zero;
        }
    }

    /// <summary>The line's entry at its group's <see cref="Group.From"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T First(int line)
    {
        ref Group group = ref groups[line / GroupSize];
        return ref entries[group.Offset + line % GroupSize * group.Stride];
    }

    public void Convert<TPacking>()
        where TPacking : IPacking<T>
    {
    }

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
    {
        if (segment.From >= segment.To)
            return;
        var sink = new Copy<T, TLanes>(ref First(line), groups[line / GroupSize].From);
        segment.Run<TLanes, TStencil, Copy<T, TLanes>>(stencil, ref sink);
        ref (int From, int To) range = ref written[line];
        range = (Math.Min(range.From, segment.From), Math.Max(range.To, segment.To));
    }

    /// <summary>Shrinks each group to what was written, and zeroes the rest of its lines.</summary>
    public void Seal()
    {
        for (int g = 0; g < groups.Length; g++)
        {
            ReadOnlySpan<(int From, int To)> ranges = written.AsSpan(g * GroupSize, GroupSize);
            int end = groups[g].From;
            foreach ((_, int to) in ranges)
                end = Math.Max(end, Lanes.RoundUp(to));

            Group group = groups[g] = groups[g] with { To = end };
            for (int i = 0; i < GroupSize; i++)
            {
                Span<T> line = entries.Span.Slice(group.Offset + i * group.Stride, group.To - group.From);
                line[..(Math.Min(ranges[i].From, end) - group.From)].Fill(T.Zero);
                line[Math.Max(ranges[i].To - group.From, 0)..].Fill(T.Zero);
            }
        }
    }

    /// <summary>Four lines, <paramref name="Stride"/> apart, that are zero outside [From, To).</summary>
    internal readonly record struct Group(int Offset, int Stride, int From, int To);
}
