using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Batches;

/// <summary>Deals the checked arguments of <see cref="Fredholm.ConvolveBatch{T}"/> out to the lanes.</summary>
internal readonly ref struct FredholmBatch<T>(
    int count, ReadOnlySpan<T> kernels, ReadOnlySpan<T> functions, ReadOnlySpan<T> ratios, Span<T> destination)
    : ILaneKernel<T>
    where T : INumber<T>
{
    private readonly ReadOnlySpan<T> kernels = kernels, functions = functions, ratios = ratios;
    private readonly Span<T> destination = destination;
    private readonly int size = kernels.Length / count, functionSize = functions.Length / count;

    [MethodImpl(AggressiveOptimization)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (TLanes.Count == 1 || !SeriesBatch<T>.Suits(size, TLanes.Count))
        {
            for (int item = 0; item < count; item++)
                RunAlone(item);
            return;
        }

        // The lanes never read the terms that have no effect.
        if (functionSize > size)
            Arguments.Finite(functions);

        // A ratio below 1 transposes the product, so those items wait for lanes of their own.
        using Scratch<T> lines = FredholmAbreast<T, TLanes>.Lines(size);
        Span<int> upright = stackalloc int[TLanes.Count], flipped = stackalloc int[TLanes.Count];
        (int uprights, int flips) = (0, 0);
        for (int item = 0; item < count; item++)
        {
            if (item + 2 * TLanes.Count < count)
                Prefetch(item + 2 * TLanes.Count);
            if (Ratio(item) < T.One)
                flipped[flips++] = item;
            else
                upright[uprights++] = item;
            if (uprights == TLanes.Count || item == count - 1)
                Flush<TLanes>(upright, ref uprights, isFlipped: false, lines);
            if (flips == TLanes.Count || item == count - 1)
                Flush<TLanes>(flipped, ref flips, isFlipped: true, lines);
        }
    }

    // The processor's own guesses stop while the lanes work, and a large batch would wait a third of its time.
    [MethodImpl(AggressiveInlining)]
    private void Prefetch(int item)
    {
        Cache.Prefetch(kernels.Slice(item * size, size));
        Cache.Prefetch(functions.Slice(item * functionSize, Math.Min(size, functionSize)));
        Cache.Prefetch<T>(destination.Slice(item * size, size));
    }

    [MethodImpl(AggressiveInlining)]
    private T Ratio(int item) => ratios[ratios.Length == 1 ? 0 : item];

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Flush<TLanes>(scoped Span<int> items, ref int waiting, bool isFlipped, Scratch<T> lines)
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (waiting == 0)
            return;

        // Spare lanes repeat an item.
        var abreast = new FredholmAbreast<T, TLanes>(size, isFlipped, lines);
        for (int lane = 0; lane < items.Length; lane++)
        {
            items[lane] = items[lane < waiting ? lane : 0];
            abreast.SetRatio(lane, Ratio(items[lane]));
        }

        Transposition<T, TLanes>.Gather(kernels, items, size, size, ref abreast.Kernels);
        Transposition<T, TLanes>.Gather(
            functions, items, functionSize, Math.Min(size, functionSize), ref abreast.Functions);
        abreast.Run();
        Transposition<T, TLanes>.Scatter(ref abreast.Results, size, items, destination);
        for (int lane = 0; lane < waiting; lane++)
        {
            if (!abreast.IsSound(lane))
                RunAlone(items[lane]);
        }

        waiting = 0;
    }

    // With scaling, and an error that says where in the batch the fault lies.
    [MethodImpl(NoInlining)]
    private void RunAlone(int item)
    {
        ReadOnlySpan<T> kernel = kernels.Slice(item * size, size);
        ReadOnlySpan<T> function = functions.Slice(item * functionSize, functionSize);
        if (NumberTraits<T>.FirstNonFinite(kernel) >= 0 || NumberTraits<T>.FirstNonFinite(function) >= 0)
        {
            Arguments.Finite(kernels);
            Arguments.Finite(functions);
        }

        Span<T> result = destination.Slice(item * size, size);
        Fredholm.Multiply(kernel, function, Ratio(item), result, transposed: false, new(Lanes.Widest, Threads: 1));
    }
}
