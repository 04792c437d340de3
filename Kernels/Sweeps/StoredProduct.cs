namespace FastFred.Kernels;

/// <summary>
/// Adds the products of stored lines with several vectors. Each group of lines is read from memory once and then serves
/// every vector from the cache, with four multiply-adds for each load of the vector.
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
        for (int g = 0; g < store.Groups.Length; g++)
        {
            (_, int stride, int from, int to) = store.Groups[g];
            int line = g * LineStore<T>.GroupSize;
            for (int i = 0; i < count && from < to; i++)
            {
                Buffer<T> vector = operands[2 * i], product = operands[2 * i + 1];
                if (areColumns)
                    AddColumns<TLanes>(ref store.First(line), stride, to - from, ref vector[line], ref product[from]);
                else
                    AddRows<TLanes>(ref store.First(line), stride, to - from, ref vector[from], ref product[line]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddColumns<TLanes>(ref T lines, nint stride, nint length, ref T weights, ref T product)
        where TLanes : struct, ILanes<TLanes, T>
    {
        TLanes w0 = TLanes.Broadcast(weights), w1 = TLanes.Broadcast(Unsafe.Add(ref weights, 1));
        TLanes w2 = TLanes.Broadcast(Unsafe.Add(ref weights, 2)), w3 = TLanes.Broadcast(Unsafe.Add(ref weights, 3));
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            TLanes sum = TLanes.MultiplyAdd(w0, TLanes.Load(ref lines, i), TLanes.Load(ref product, i));
            sum = TLanes.MultiplyAdd(w1, TLanes.Load(ref lines, i + stride), sum);
            sum = TLanes.MultiplyAdd(w2, TLanes.Load(ref lines, i + 2 * stride), sum);
            TLanes.MultiplyAdd(w3, TLanes.Load(ref lines, i + 3 * stride), sum).Store(ref product, i);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddRows<TLanes>(ref T lines, nint stride, nint length, ref T vector, ref T product)
        where TLanes : struct, ILanes<TLanes, T>
    {
        TLanes s0 = TLanes.Zero, s1 = s0, s2 = s0, s3 = s0;
        for (nint i = 0; i < length; i += TLanes.Count)
        {
            TLanes x = TLanes.Load(ref vector, i);
            s0 = TLanes.MultiplyAdd(x, TLanes.Load(ref lines, i), s0);
            s1 = TLanes.MultiplyAdd(x, TLanes.Load(ref lines, i + stride), s1);
            s2 = TLanes.MultiplyAdd(x, TLanes.Load(ref lines, i + 2 * stride), s2);
            s3 = TLanes.MultiplyAdd(x, TLanes.Load(ref lines, i + 3 * stride), s3);
        }

        product += s0.Sum();
        Unsafe.Add(ref product, 1) += s1.Sum();
        Unsafe.Add(ref product, 2) += s2.Sum();
        Unsafe.Add(ref product, 3) += s3.Sum();
    }
}
