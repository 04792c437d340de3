using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Adds the products of stored lines with several vectors. Each group of lines is read from memory once and then serves
/// every vector from the cache, two vectors at a time, so that eight multiply-adds share six loads.
/// </summary>
/// <param name="store">The lines.</param>
/// <param name="areColumns">Whether the lines are the matrix's columns rather than its rows.</param>
/// <param name="operands">Vector i in buffer 2i, and its product in buffer 2i + 1.</param>
/// <param name="count">The number of vectors.</param>
internal readonly struct StoredProduct<T>(LineStore<T> store, bool areColumns, Scratch<T> operands, int count)
    : ILaneKernel<T>
    where T : INumber<T>
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        // Software arithmetic is not held up by loads, and a second copy of it would not inline; see Segment.
        int together = typeof(T) == typeof(double) || typeof(T) == typeof(float) ? 2 : 1;
        for (int g = 0; g < store.Groups.Length; g++)
        {
            (_, int stride, int from, int to) = store.Groups[g];
            int line = g * LineStore<T>.GroupSize;
            for (int i = 0; i < count && from < to; i += together)
            {
                (Buffer<T> vector, Buffer<T> product) = (operands[2 * i], operands[2 * i + 1]);
                nint second = together > 1 && i + 1 < count ? 2 * operands.Stride : 0;
                if (areColumns)
                    AddColumns<TLanes>(
                        ref store.First(line), stride, to - from, ref vector[line], ref product[from], second);
                else
                    AddRows<TLanes>(
                        ref store.First(line), stride, to - from, ref vector[from], ref product[line], second);
            }
        }
    }

    // In both loops, `second` is how far on the second vector and its product lie, or 0 if there is only one.
    [MethodImpl(AggressiveOptimization)]
    private static void AddColumns<TLanes>(
        ref T lines, nint stride, nint length, ref T weights, ref T product, nint second)
        where TLanes : struct, ILanes<TLanes, T>
    {
        Four<TLanes> firstWeights = Four<TLanes>.Broadcast(ref weights);
        Four<TLanes> secondWeights = Four<TLanes>.Broadcast(ref Unsafe.Add(ref weights, second));
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            var entries = Four<TLanes>.Load(ref Unsafe.Add(ref lines, i), stride);
            entries.Dot(firstWeights, TLanes.Load(ref product, i)).Store(ref product, i);
            if ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && second != 0)
                entries.Dot(secondWeights, TLanes.Load(ref product, i + second)).Store(ref product, i + second);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddRows<TLanes>(ref T lines, nint stride, nint length, ref T vector, ref T product, nint second)
        where TLanes : struct, ILanes<TLanes, T>
    {
        Four<TLanes> firstSums = new(TLanes.Zero, TLanes.Zero, TLanes.Zero, TLanes.Zero), secondSums = firstSums;
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            var entries = Four<TLanes>.Load(ref Unsafe.Add(ref lines, i), stride);
            firstSums = entries.MultiplyAdd(TLanes.Load(ref vector, i), firstSums);
            if ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && second != 0)
                secondSums = entries.MultiplyAdd(TLanes.Load(ref vector, i + second), secondSums);
        }

        firstSums.AddTotalsTo(ref product);
        if (second != 0)
            secondSums.AddTotalsTo(ref Unsafe.Add(ref product, second));
    }

    /// <summary>Lanes for each line of a group.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Four<TLanes>(TLanes a, TLanes b, TLanes c, TLanes d)
        where TLanes : struct, ILanes<TLanes, T>
    {
        private readonly TLanes a = a, b = b, c = c, d = d;

        [MethodImpl(AggressiveInlining)]
        public static Four<TLanes> Load(ref T first, nint stride) => new(
            TLanes.Load(ref first, 0),
            TLanes.Load(ref first, stride),
            TLanes.Load(ref first, 2 * stride),
            TLanes.Load(ref first, 3 * stride));

        [MethodImpl(AggressiveInlining)]
        public static Four<TLanes> Broadcast(ref T first) => new(
            TLanes.Broadcast(first),
            TLanes.Broadcast(Unsafe.Add(ref first, 1)),
            TLanes.Broadcast(Unsafe.Add(ref first, 2)),
            TLanes.Broadcast(Unsafe.Add(ref first, 3)));

        [MethodImpl(AggressiveInlining)]
        public TLanes Dot(Four<TLanes> other, TLanes sum) => TLanes.MultiplyAdd(
            d, other.d,
            TLanes.MultiplyAdd(c, other.c, TLanes.MultiplyAdd(b, other.b, TLanes.MultiplyAdd(a, other.a, sum))));

        [MethodImpl(AggressiveInlining)]
        public Four<TLanes> MultiplyAdd(TLanes factor, Four<TLanes> sums) => new(
            TLanes.MultiplyAdd(a, factor, sums.a),
            TLanes.MultiplyAdd(b, factor, sums.b),
            TLanes.MultiplyAdd(c, factor, sums.c),
            TLanes.MultiplyAdd(d, factor, sums.d));

        [MethodImpl(AggressiveInlining)]
        public void AddTotalsTo(ref T first)
        {
            first += a.Sum();
            Unsafe.Add(ref first, 1) += b.Sum();
            Unsafe.Add(ref first, 2) += c.Sum();
            Unsafe.Add(ref first, 3) += d.Sum();
        }
    }
}
