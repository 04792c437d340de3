using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Numbers;

/// <summary>A sequence that depends only on the number type, computed as far as it has been asked for.</summary>
internal sealed class CachedSequence<T>(Action<Span<T>> fill)
    where T : INumber<T>
{
    private StrongBox<Buffer<T>>? cached;
    private Tuple<Type, Buffer<T>>? packed;

    public CachedSequence(Func<int, T> entry)
        : this(span =>
        {
            for (int i = 0; i < span.Length; i++)
                span[i] = entry(i);
        })
    {
    }

    /// <summary>At least <paramref name="length"/> entries, followed by enough more for a whole load.</summary>
    public Buffer<T> Take(int length)
    {
        int needed = length + Lanes.MaxCount;
        if (Volatile.Read(ref cached) is { } box && box.Value.Length >= needed)
            return box.Value;

        bool keep = NumberTraits<T>.Instance.IsKnown;
        var table = Buffer<T>.Allocate(keep ? Buffer<T>.CheckedLength(needed + needed / 2L) : needed);
        fill(table.Span);
        if (keep)
            Volatile.Write(ref cached, new(table));
        return table;
    }

    /// <summary>The same entries as a packed line.</summary>
    public Buffer<T> Take<TLanes>(int length)
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (!TLanes.IsPacked)
            return Take(length);
        if (Volatile.Read(ref packed) is var (lanes, kept) && lanes == typeof(TLanes)
            && kept.Length >= length + Lanes.MaxCount)
            return kept;

        Span<T> entries = Take(length + Lanes.MaxCount).Span;
        var table = Buffer<T>.Allocate(Lanes.Room<T>(entries.Length)).Slice(0, entries.Length & -Lanes.MaxCount);
        entries[..table.Length].CopyTo(table.Span);
        Pack<T, TLanes>.Apply(table);
        Volatile.Write(ref packed, new(typeof(TLanes), table));
        return table;
    }
}
