using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Plans;

/// <summary>
/// A matrix laid out for products with vectors. Each tile of rows is stored in the order in which it is read, and
/// without its outer columns of zeros, of which a narrow or one-sided kernel leaves many.
/// </summary>
internal sealed class TiledMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Four sums in flight hide the latency of a multiply-add.
    private const int Sums = 4;

    private static readonly int Height = Sums * Lanes.CountOf<T>();

    private readonly (int First, int End)[] tiles;
    private readonly Buffer<T> entries;

    public TiledMatrix(DenseMatrix<RealNumber<T>> matrix)
    {
        (Rows, tiles) = (matrix.Rows, new (int, int)[(matrix.Rows + Height - 1) / Height]);
        ReadOnlySpan<T> Part(int tile, int column) => MemoryMarshal.Cast<RealNumber<T>, T>(
            matrix.Column(column)[(tile * Height)..Math.Min(Rows, (tile + 1) * Height)]);
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            (int first, int end) = (0, matrix.Columns);
            while (first < end && Pieces.Rows<T>.IsZero(Part(tile, first)))
                first++;
            while (first < end && Pieces.Rows<T>.IsZero(Part(tile, end - 1)))
                end--;
            (tiles[tile], Cost) = ((first, end), Cost + (end - first) * Height);
        }

        entries = Buffer<T>.Allocate(Buffer<T>.CheckedLength(Cost));
        entries.Span.Fill(T.Zero);
        for (int tile = 0, next = 0; tile < tiles.Length; tile++)
        {
            for (int column = tiles[tile].First; column < tiles[tile].End; column++, next += Height)
                Part(tile, column).CopyTo(entries.Span[next..]);
        }
    }

    public int Rows { get; }

    /// <summary>The multiplications in a product.</summary>
    public long Cost { get; }

    /// <summary>destination = A x, for spans of the right lengths.</summary>
    public void Apply(ReadOnlySpan<T> x, Span<T> destination) =>
        Lanes.Run<T, Product>(new(this, x, destination), Lanes.Widest);

    [InlineArray(Sums * Lanes.MaxCount)]
    private struct Tile
    {
        private T entry;
    }

    private readonly ref struct Product(TiledMatrix<T> matrix, ReadOnlySpan<T> x, Span<T> destination) : ILaneKernel<T>
    {
        private readonly ReadOnlySpan<T> x = x;
        private readonly Span<T> destination = destination;

        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            (int height, int row, int next) = (Sums * TLanes.Count, 0, 0);
            Tile spare = default;
            foreach ((int first, int end) in matrix.tiles)
            {
                Span<T> rest = destination[row..];
                ref T sums = ref rest.Length < height ? ref spare[0] : ref rest[0];
                Sum<TLanes>(ref matrix.entries[next], x[first..end], ref sums);
                if (rest.Length < height)
                    spare[..rest.Length].CopyTo(rest);
                (row, next) = (row + height, next + (end - first) * height);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        private static void Sum<TLanes>(ref T column, ReadOnlySpan<T> x, ref T sums)
            where TLanes : struct, ILanes<TLanes, T>
        {
            TLanes a = TLanes.Zero, b = TLanes.Zero, c = TLanes.Zero, d = TLanes.Zero;
            foreach (T value in x)
            {
                TLanes factor = TLanes.Broadcast(value);
                a = TLanes.MultiplyAdd(TLanes.Load(ref column, 0), factor, a);
                b = TLanes.MultiplyAdd(TLanes.Load(ref column, TLanes.Count), factor, b);
                c = TLanes.MultiplyAdd(TLanes.Load(ref column, 2 * TLanes.Count), factor, c);
                d = TLanes.MultiplyAdd(TLanes.Load(ref column, 3 * TLanes.Count), factor, d);
                column = ref Unsafe.Add(ref column, Sums * TLanes.Count);
            }

            a.Store(ref sums, 0);
            b.Store(ref sums, TLanes.Count);
            c.Store(ref sums, 2 * TLanes.Count);
            d.Store(ref sums, 3 * TLanes.Count);
        }
    }
}
