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

    public static bool IsPaired => true;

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
        var sink = new Sink<TLanes>(new(TLanes.Broadcast(vector[line]), ref product[0]), new(ref reflected[0]));
        segment.Run<TLanes, TStencil, Sink<TLanes>>(stencil, ref sink);

        // The diagonal entry is in the column already.
        T row = sink.Row.Total();
        T diagonal = segment.Contains(line) ? TLanes.Get(ref segment.Next, line) * vector[line] : T.Zero;
        upperProduct[line] += ((line & 1) == 0 ? row : -row) - diagonal;
    }

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int first, int second, PairOfRuns<T> runs, TStencil one, TStencil two)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct
    {
        var sink = new PairedSink<TLanes>(new(vector[first], vector[second], ref product[0]), new(ref reflected[0]));
        runs.Run<TLanes, TStencil, PairedSink<TLanes>>(one, two, ref sink);

        // The first line is an even one.
        upperProduct[first] += sink.Rows.First.Sum() - runs.Given<TLanes>(isSecond: false, first) * vector[first];
        upperProduct[second] -= sink.Rows.Second.Sum() + runs.Given<TLanes>(isSecond: true, second) * vector[second];
    }

    [MethodImpl(NoInlining)]
    public void Finish()
    {
        Span<T> sum = product.Span, upper = upperProduct.Span;
        int whole = Lanes.InVectors<T>(sum.Length);
        for (nint n = 0; n < whole; n += Vector<T>.Count)
            (sum.VectorAt(n) + upper.VectorAt(n)).StoreAt(sum, n);
        for (int n = whole; n < sum.Length; n++)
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

    [method: MethodImpl(AggressiveInlining)]
    private ref struct PairedSink<TLanes>(AddTwoScaled<T, TLanes> columns, TwoDots<T, TLanes> rows)
        : IPairedSink<TLanes>
        where TLanes : struct, ILanes<TLanes, T>
    {
        public TwoDots<T, TLanes> Rows = rows;

        private readonly AddTwoScaled<T, TLanes> columns = columns;

        [MethodImpl(AggressiveInlining)]
        public void Add(TLanes first, TLanes second, nint index)
        {
            columns.Add(first, second, index);
            Rows.Add(first, second, index);
        }
    }
}
