using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Multiplies by a matrix with ρ[m,n] = (−1)^(m+n) ρ[n,m], whose lines are its columns from the diagonal down. Each
/// line is used twice, the second time as a row. Call <see cref="Finish"/> once the sweep has run.
/// </summary>
internal readonly struct AsBothHalves<T> : IOutput<T>
    where T : INumber<T>
{
    private readonly Buffer<T> vector, product, reflected, upperProduct;

    /// <summary>Takes the vector, the product to add to, and two zeroed buffers of the same length.</summary>
    public AsBothHalves(Buffer<T> vector, Buffer<T> product, Buffer<T> reflected, Buffer<T> upperProduct)
    {
        (this.vector, this.product, this.reflected, this.upperProduct) = (vector, product, reflected, upperProduct);
        vector.Span.CopyTo(reflected.Span);
        Diagonals.Alternate(reflected.Span);
    }

    public void Convert<TPacking>()
        where TPacking : IPacking<T>
    {
        TPacking.Apply(product);
        TPacking.Apply(reflected);
    }

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
    {
        var sink = new Sink<TLanes>(new(vector[line], ref product[0]), new(ref reflected[0]));
        segment.Run<TLanes, TStencil, Sink<TLanes>>(stencil, ref sink);

        // The diagonal entry is in the column already.
        T row = sink.Row.Total();
        T diagonal = segment.Contains(line) ? TLanes.Get(ref segment.Next, line) * vector[line] : T.Zero;
        upperProduct[line] += ((line & 1) == 0 ? row : -row) - diagonal;
    }

    public void Finish()
    {
        Span<T> sum = product.Span, upper = upperProduct.Span;
        for (int n = 0; n < sum.Length; n++)
            sum[n] += upper[n];
    }

    [method: MethodImpl(AggressiveInlining)]
    private ref struct Sink<TLanes>(AddScaled<T, TLanes> column, Dot<T, TLanes> row) : ISink<TLanes>
        where TLanes : struct, ILanes<TLanes, T>
    {
        public Dot<T, TLanes> Row = row;

        private readonly AddScaled<T, TLanes> column = column;

        [MethodImpl(AggressiveInlining)]
        public void Add(TLanes entries, nint index)
        {
            column.Add(entries, index);
            Row.Add(entries, index);
        }
    }
}
