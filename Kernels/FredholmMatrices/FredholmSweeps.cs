using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// Algorithm 1 of Liu, Deng and Xu for r ≥ 1, as three sweeps over ρ[m,n] = R[m,n]/(2m+1). It takes O(M²) time and
/// O(M) memory, and hands each column and row to an output as it passes. <see cref="PublishedAlgorithm{T}"/> is the
/// plain form to read first.
/// </summary>
internal static class FredholmSweeps
{
    /// <summary>Makes ρ for the kernel divided by the scale that is returned.</summary>
    /// <param name="kernel">The coefficients a.</param>
    /// <param name="border">The partition of the matrix.</param>
    /// <param name="columnOutput">Takes the columns, on and below the border.</param>
    /// <param name="rowOutput">Takes the rows, to the right of the border.</param>
    /// <param name="execution">The lanes and threads.</param>
    [MethodImpl(NoInlining)]
    public static Scale<T> Run<T, TColumns, TRows>(
        ReadOnlySpan<T> kernel, Border<T> border, TColumns columnOutput, TRows rowOutput, Execution execution)
        where T : INumber<T>
        where TColumns : struct, IOutput<T>
        where TRows : struct, IOutput<T>
    {
        using var scratch = new Scratch<T>(5, border.Size);
        (Scale<T> scale, Lines<T> columns) = Columns(kernel, border, scratch, columnOutput, execution);
        var rows = new RowSweep<T>(border, columns, scratch[2]);
        Sweep.Run(rows, new Lines<T>(scratch[3], scratch[4], rows.Limit(0)), rowOutput, execution);
        return scale;
    }

    /// <summary>
    /// Makes the columns alone in three scratch buffers, and leaves each row's last two entries in the first two.
    /// </summary>
    public static (Scale<T> Scale, Lines<T> Lines) Columns<T, TOutput>(
        ReadOnlySpan<T> kernel, Border<T> border, Scratch<T> scratch, TOutput output, Execution execution)
        where T : INumber<T>
        where TOutput : struct, IOutput<T>
    {
        (Scale<T> scale, Lines<T> lines) = FirstColumns(kernel, border, scratch[0], scratch[1], execution);
        var columns = new ColumnSweep<T, Border<T>>(border, border.Ratio, LegendreTables<T>.InverseOdd, scratch[2]);
        Sweep.Run(columns, lines, output, execution);
        return (scale, lines);
    }

    /// <summary>
    /// With F an integral of f, column 0 is F(x+1) − F(x−1), and the recurrence gives column 1 from a column −1 of
    /// −F(x+1) − F(x−1). They are the terms of 2(r+1) Σ (Ua)_j p_j[k] with k + j odd and even, so one pass makes both.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static (Scale<T> Scale, Lines<T> Lines) FirstColumns<T>(
        ReadOnlySpan<T> kernel, Border<T> border, Buffer<T> even, Buffer<T> odd, Execution execution)
        where T : INumber<T>
    {
        (int size, T ratio) = (border.Size, border.Ratio);
        using var scratch = new Scratch<T>(4, size + 1);
        (Buffer<T> integral, Buffer<T> diagonal) = (scratch[0], scratch[1]);
        var scale = Scale<T>.Extract(kernel, even.Span);
        Calculus.Integrate<T>(even.Span, integral.Span);
        even.Span.Fill(T.Zero);

        static Buffer<double> Doubles(Buffer<T> buffer) => Unsafe.As<Buffer<T>, Buffer<double>>(ref buffer);
        int swept = typeof(T) == typeof(double) && !execution.TakesEveryStep
            ? GiantSteps.Sum(Doubles(integral), Doubles(even), Doubles(odd), double.CreateChecked(ratio), execution)
            : integral.Length;

        T span = ratio + T.One;
        var shifts = new ShiftSweep<T>(ratio / span, T.One / span, diagonal.Slice(0, swept));
        Sweep.Run(
            shifts, new Lines<T>(scratch[2], scratch[3], End: 0), new ByParity<T>(integral, even, odd), execution);

        // Only the rows that reach column 1 need the diagonal.
        int firstRow = border.Columns > 1 ? border.Start(1) : size;
        diagonal.Span[..firstRow].Fill(T.Zero);
        Separate(even.Span, odd.Span, span, integral.Span, diagonal.Span);
        int end = size;
        while (end > 0 && T.IsZero(even[end - 1]) && T.IsZero(odd[end - 1]))
            end--;
        return (scale, new(even, odd, end));
    }

    // Turns the sums over even and odd j into columns 0 and −1. The sweep left the diagonal out of the second.
    [MethodImpl(NoInlining)]
    private static void Separate<T>(Span<T> even, Span<T> odd, T span, Span<T> integral, Span<T> diagonal)
        where T : INumber<T>
    {
        ReadOnlySpan<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(even.Length).Span;
        int whole = Lanes.InVectors<T>(even.Length);
        for (nint m = 0; m < whole; m += Vector<T>.Count)
        {
            Vector<T> isOdd = VectorSpans.OddLanes<T>(), x = even.VectorAt(m), y = odd.VectorAt(m);
            Vector<T> sum = Vector.ConditionalSelect(isOdd, y, x) + span * integral.VectorAt(m) * diagonal.VectorAt(m);
            Vector<T> factor = inverseOdd.VectorAt(m) + inverseOdd.VectorAt(m);
            (factor * Vector.ConditionalSelect(isOdd, x, y)).StoreAt(even, m);
            (-factor * sum).StoreAt(odd, m);
        }

        for (int m = whole; m < even.Length; m++)
        {
            (T difference, T sum) = m % 2 == 0 ? (odd[m], even[m]) : (even[m], odd[m]);
            T factor = inverseOdd[m] + inverseOdd[m];
            (even[m], odd[m]) = (factor * difference, -(factor * (sum + span * integral[m] * diagonal[m])));
        }
    }

    /// <summary>Sums the weighted even lines and the weighted odd lines apart.</summary>
    private readonly struct ByParity<T>(Buffer<T> weights, Buffer<T> even, Buffer<T> odd) : IOutput<T>
    {
        public void Convert<TPacking>()
            where TPacking : IPacking<T>
        {
            TPacking.Apply(even);
            TPacking.Apply(odd);
        }

        [MethodImpl(AggressiveInlining)]
        public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
            where TLanes : struct, ILanes<TLanes, T>
            where TStencil : IStencil<TLanes>, allows ref struct =>
            new AsColumns<T>(weights, (line & 1) == 0 ? even : odd).Take<TLanes, TStencil>(line, segment, stencil);
    }
}
