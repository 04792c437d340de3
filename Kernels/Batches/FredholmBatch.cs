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
    private const int Queues = 6;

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

        // Items wait for others with a like ratio. Their borders lie close, and all or none are flipped.
        using Scratch<T> lines = FredholmAbreast<T, TLanes>.Lines(size);
        var abreast = new FredholmAbreast<T, TLanes>(size, lines);
        Span<int> queues = stackalloc int[Queues * TLanes.Count], waiting = stackalloc int[Queues];
        T two = T.CreateChecked(2), six = T.CreateChecked(6), half = T.One / two, sixth = T.One / six;
        for (int item = 0, queue = 0; item < count; item++)
        {
            if (item + 2 * TLanes.Count < count)
                Prefetch(item + 2 * TLanes.Count);
            if (item < ratios.Length)
            {
                T r = ratios[item];
                queue = Bit(r >= sixth) + Bit(r >= half) + Bit(r >= T.One) + Bit(r >= two) + Bit(r >= six);
            }

            queues[queue * TLanes.Count + waiting[queue]] = item;
            if (++waiting[queue] == TLanes.Count)
                Flush(ref abreast, queues.Slice(queue * TLanes.Count, TLanes.Count), ref waiting[queue]);
        }

        for (int queue = 0; queue < Queues; queue++)
            Flush(ref abreast, queues.Slice(queue * TLanes.Count, TLanes.Count), ref waiting[queue]);

        [MethodImpl(AggressiveInlining)]
        static int Bit(bool condition) => condition ? 1 : 0;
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
    private void Flush<TLanes>(scoped ref FredholmAbreast<T, TLanes> abreast, scoped Span<int> items, ref int waiting)
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (waiting == 0)
            return;

        // Spare lanes repeat an item.
        for (int lane = waiting; lane < items.Length; lane++)
            items[lane] = items[0];
        if (ratios.Length > 1 || items[0] == 0)
            abreast.SetRatios(ratios, items);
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
