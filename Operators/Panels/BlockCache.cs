using System.Collections.Concurrent;

namespace FastFred.Operators.Panels;

/// <summary>Blocks that are needed again, up to a number, since right sides can bring new panels for ever.</summary>
internal sealed class BlockCache<TKey, T>
    where TKey : notnull
    where T : struct, IFloatingPointIeee754<T>
{
    private const int Capacity = 1 << 14;

    private readonly ConcurrentDictionary<TKey, KernelBlock<T>> blocks = new(1, 3);

    public KernelBlock<T> Get(TKey key, Func<TKey, KernelBlock<T>> create) =>
        blocks.TryGetValue(key, out KernelBlock<T>? known) ? known
        : blocks.Count < Capacity ? blocks.GetOrAdd(key, create)
        : create(key);
}
