using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>
/// C −= A B in hardware arithmetic. A strip of A, three registers high, is packed to stay in the first cache while it
/// meets every column of B. A complex entry takes two real rows, and each column a of A becomes the two columns a, ia.
/// </summary>
internal readonly struct TiledProduct<TScalar, T>(
    DenseMatrix<TScalar> a, DenseMatrix<TScalar> b, DenseMatrix<TScalar> c, CancellationToken cancellation)
    : ILaneKernel<T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Twelve sums, three entries of A and one of B fill the sixteen registers of AVX2.
    private const int TileColumns = 4;

    // With AVX-512 the packed strip takes 24 KB.
    private const int StripColumns = 128;

    private static int Parts => TScalar.IsComplex ? 2 : 1;

    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        int tileRows = 3 * TLanes.Count, inner = Parts * b.Rows, rows = Parts * c.Rows;
        int bStride = Parts * b.Stride, cStride = Parts * c.Stride;
        using var scratch = new Scratch<T>(1, tileRows * (TileColumns + Math.Min(StripColumns, inner)));
        Span<T> edge = scratch[0].Span[..(tileRows * TileColumns)], strip = scratch[0].Span[edge.Length..];
        Span<T> factor = Reals(b.Entries), product = Reals(c.Entries);
        for (int k = 0; k < inner; k += StripColumns)
        {
            cancellation.ThrowIfCancellationRequested();
            int depth = Math.Min(StripColumns, inner - k);
            for (int row = 0; row < rows; row += tileRows)
            {
                int height = Math.Min(tileRows, rows - row);
                PackNegated<TLanes>(row, height, k, strip[..(depth * tileRows)]);
                for (int column = 0; column < c.Columns; column += TileColumns)
                {
                    int width = Math.Min(TileColumns, c.Columns - column);
                    Span<T> source = factor[(column * bStride + k)..], target = product[(column * cStride + row)..];
                    if (height == tileRows && width == TileColumns)
                    {
                        AddTile<TLanes>(strip, depth, source, bStride, width, target, cStride);
                        continue;
                    }

                    edge.Clear();
                    AddTile<TLanes>(strip, depth, source, bStride, width, edge, tileRows);
                    for (int j = 0; j < width; j++)
                    {
                        for (int i = 0; i < height; i++)
                            target[j * cStride + i] += edge[j * tileRows + i];
                    }
                }
            }
        }
    }

    private static Span<T> Reals(Span<TScalar> entries) => MemoryMarshal.Cast<TScalar, T>(entries);

    // Rows of the strip beyond its height keep stale values, whose products are never read.
    private void PackNegated<TLanes>(int row, int height, int start, Span<T> strip)
        where TLanes : struct, ILanes<TLanes, T>
    {
        int tileRows = 3 * TLanes.Count;
        TLanes minus = TLanes.Broadcast(-T.One), signs = TLanes.Load(ref VectorLoops<TScalar, T>.Signs[0], 0);
        for (int k = start; !strip.IsEmpty; k++, strip = strip[tileRows..])
        {
            Span<T> source = Reals(a.Column(k / Parts)).Slice(row, height);
            if (height < tileRows)
            {
                source.CopyTo(strip);
                source = strip;
            }

            for (int i = 0; i < tileRows; i += TLanes.Count)
            {
                TLanes entries = TLanes.Load(ref source[0], i) * minus;
                (k % Parts == 1 ? entries.SwapPairs() * signs : entries).Store(ref strip[0], i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile<TLanes>(
        Span<T> strip, int depth, Span<T> b, nint bStride, int width, Span<T> c, nint cStride)
        where TLanes : struct, ILanes<TLanes, T>
    {
        // A narrow tile repeats its last column of B rather than read past it.
        ref T a = ref MemoryMarshal.GetReference(strip), b0 = ref MemoryMarshal.GetReference(b);
        ref T b1 = ref Unsafe.Add(ref b0, width > 1 ? bStride : 0);
        ref T b2 = ref Unsafe.Add(ref b1, width > 2 ? bStride : 0);
        ref T b3 = ref Unsafe.Add(ref b2, width > 3 ? bStride : 0);
        TileColumn<TLanes> c0 = default, c1 = default, c2 = default, c3 = default;
        for (nint k = 0, i = 0; k < depth; k++, i += 3 * TLanes.Count)
        {
            TileColumn<TLanes> column = TileColumn<TLanes>.Load(ref a, i);
            c0 = column.MultiplyAdd(Unsafe.Add(ref b0, k), c0);
            c1 = column.MultiplyAdd(Unsafe.Add(ref b1, k), c1);
            c2 = column.MultiplyAdd(Unsafe.Add(ref b2, k), c2);
            c3 = column.MultiplyAdd(Unsafe.Add(ref b3, k), c3);
        }

        ref T target = ref MemoryMarshal.GetReference(c);
        c0.AddTo(ref target, 0);
        c1.AddTo(ref target, cStride);
        c2.AddTo(ref target, 2 * cStride);
        c3.AddTo(ref target, 3 * cStride);
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct TileColumn<TLanes>(TLanes top, TLanes middle, TLanes bottom)
        where TLanes : struct, ILanes<TLanes, T>
    {
        private readonly TLanes top = top, middle = middle, bottom = bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TileColumn<TLanes> Load(ref T source, nint index) => new(
            TLanes.Load(ref source, index),
            TLanes.Load(ref source, index + TLanes.Count),
            TLanes.Load(ref source, index + 2 * TLanes.Count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TileColumn<TLanes> MultiplyAdd(T factor, TileColumn<TLanes> addend)
        {
            TLanes x = TLanes.Broadcast(factor);
            return new(
                TLanes.MultiplyAdd(top, x, addend.top),
                TLanes.MultiplyAdd(middle, x, addend.middle),
                TLanes.MultiplyAdd(bottom, x, addend.bottom));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddTo(ref T target, nint index)
        {
            TileColumn<TLanes> old = Load(ref target, index);
            (old.top + top).Store(ref target, index);
            (old.middle + middle).Store(ref target, index + TLanes.Count);
            (old.bottom + bottom).Store(ref target, index + 2 * TLanes.Count);
        }
    }
}
