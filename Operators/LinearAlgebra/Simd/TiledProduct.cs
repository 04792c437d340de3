using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastFred.Operators;

/// <summary>
/// C −= A B for doubles. A strip of A, three registers high, is packed to stay in the first cache while it meets
/// every column of B. A complex product is the real one in which each column a of A becomes the two columns a, ia.
/// </summary>
internal static class TiledProduct<TVector>
    where TVector : struct, IDoubleVector<TVector>
{
    // Twelve sums, three entries of A and one of B fill the sixteen registers of AVX2.
    private const int TileColumns = 4;

    // With eight lanes the packed strip takes 24 KB.
    private const int StripColumns = 128;

    private static int TileRows => 3 * TVector.Count;

    public static void Subtract(
        DoubleMatrix a, DoubleMatrix b, DoubleMatrix c, bool complex, CancellationToken cancellation)
    {
        Span<double> strip = stackalloc double[TileRows * Math.Min(StripColumns, b.Rows)];
        Span<double> edge = stackalloc double[TileRows * TileColumns];
        for (int k = 0; k < b.Rows; k += StripColumns)
        {
            cancellation.ThrowIfCancellationRequested();
            int depth = Math.Min(StripColumns, b.Rows - k);
            for (int row = 0; row < c.Rows; row += TileRows)
            {
                int height = Math.Min(TileRows, c.Rows - row);
                PackNegated(a, row, height, k, complex, strip[..(depth * TileRows)]);
                for (int column = 0; column < c.Columns; column += TileColumns)
                {
                    int width = Math.Min(TileColumns, c.Columns - column);
                    if (height == TileRows && width == TileColumns)
                    {
                        AddTile(strip, depth, b.From(k, column), b.Stride, width, c.From(row, column), c.Stride);
                        continue;
                    }

                    edge.Clear();
                    AddTile(strip, depth, b.From(k, column), b.Stride, width, edge, TileRows);
                    AddEdge(edge, height, width, c.From(row, column), c.Stride);
                }
            }
        }
    }

    // Rows of the strip beyond its height keep stale values, whose products are never read.
    private static void PackNegated(DoubleMatrix a, int row, int height, int start, bool complex, Span<double> strip)
    {
        TVector minus = TVector.Broadcast(-1), minusI = TVector.BroadcastPair(1, -1);
        for (int k = start; !strip.IsEmpty; k++, strip = strip[TileRows..])
        {
            ReadOnlySpan<double> source = a.From(row, complex ? k / 2 : k)[..height];
            if (height < TileRows)
            {
                source.CopyTo(strip);
                source = strip;
            }

            for (int i = 0; i < TileRows; i += TVector.Count)
            {
                TVector entries = TVector.Load(in source[0], i);
                (complex && k % 2 == 1 ? entries.SwapPairs() * minusI : entries * minus).Store(ref strip[0], i);
            }
        }
    }

    private static void AddEdge(ReadOnlySpan<double> tile, int height, int width, Span<double> c, int stride)
    {
        for (int column = 0; column < width; column++)
        {
            for (int row = 0; row < height; row++)
                c[column * stride + row] += tile[column * TileRows + row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(
        Span<double> strip, int depth, Span<double> b, nint bStride, int width, Span<double> c, nint cStride)
    {
        // A narrow tile repeats its last column of B rather than read past it.
        ref double a = ref MemoryMarshal.GetReference(strip), b0 = ref MemoryMarshal.GetReference(b);
        ref double b1 = ref Unsafe.Add(ref b0, width > 1 ? bStride : 0);
        ref double b2 = ref Unsafe.Add(ref b1, width > 2 ? bStride : 0);
        ref double b3 = ref Unsafe.Add(ref b2, width > 3 ? bStride : 0);
        TileColumn c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint k = 0, i = 0; k < depth; k++, i += TileRows)
        {
            TileColumn column = TileColumn.Load(ref a, i);
            c0 = column.MultiplyAdd(Unsafe.Add(ref b0, k), c0);
            c1 = column.MultiplyAdd(Unsafe.Add(ref b1, k), c1);
            c2 = column.MultiplyAdd(Unsafe.Add(ref b2, k), c2);
            c3 = column.MultiplyAdd(Unsafe.Add(ref b3, k), c3);
        }

        ref double target = ref MemoryMarshal.GetReference(c);
        c0.AddTo(ref target, 0);
        c1.AddTo(ref target, cStride);
        c2.AddTo(ref target, 2 * cStride);
        c3.AddTo(ref target, 3 * cStride);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct TileColumn(TVector top, TVector middle, TVector bottom)
    {
        private readonly TVector top = top, middle = middle, bottom = bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileColumn Load(ref double source, nint index) => new(
            TVector.Load(in source, index),
            TVector.Load(in source, index + TVector.Count),
            TVector.Load(in source, index + 2 * TVector.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileColumn MultiplyAdd(double factor, TileColumn addend)
        {
            TVector x = TVector.Broadcast(factor);
            return new(
                TVector.MultiplyAdd(top, x, addend.top),
                TVector.MultiplyAdd(middle, x, addend.middle),
                TVector.MultiplyAdd(bottom, x, addend.bottom));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref double target, nint index)
        {
            TileColumn old = Load(ref target, index);
            (old.top + top).Store(ref target, index);
            (old.middle + middle).Store(ref target, index + TVector.Count);
            (old.bottom + bottom).Store(ref target, index + 2 * TVector.Count);
        }
    }
}
