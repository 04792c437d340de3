namespace FastFred.Kernels;

/// <summary>
/// The Volterra convolution h(x) = ∫ f(x − t) g(t) dt, taken from −1 to x + 1, of two Legendre series on [−1, 1]. It is
/// the left piece of their convolution: h lives on [−2, 0], in the basis P_m(x + 1). The right piece is the left piece
/// of the reflected functions.
/// </summary>
public static class Volterra
{
    /// <summary>Convolves series of degrees M and N in O(MN) time and O(M + N) pooled memory.</summary>
    /// <param name="kernel">The Legendre coefficients of f, lowest degree first.</param>
    /// <param name="function">The coefficients of g.</param>
    /// <param name="destination">Receives the coefficients of h. Its length is the sum of the two lengths.</param>
    /// <exception cref="ArgumentException">
    /// A series is empty or not finite, or the destination has another length or overlaps an input.
    /// </exception>
    /// <exception cref="OverflowException">The result is out of the range of <typeparamref name="T"/>.</exception>
    public static void Convolve<T>(ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, Span<T> destination)
        where T : INumber<T> =>
        Convolve(kernel, function, destination, Execution.Default);

    /// <summary>Convolves with a limit on the threads, or a cancellation token, from the options.</summary>
    /// <inheritdoc cref="Convolve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public static void Convolve<T>(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, Span<T> destination, ParallelOptions options)
        where T : INumber<T> =>
        Convolve(kernel, function, destination, Execution.From(options));

    internal static void Convolve<T>(ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, Span<T> destination, Execution execution)
        where T : INumber<T>
    {
        Arguments.Series(kernel);
        Arguments.Series(function);
        Arguments.Destination(destination, kernel.Length + function.Length, kernel, function);

        // Convolution commutes, and a few long columns are faster than many short ones.
        ReadOnlySpan<T> longer = kernel.Length >= function.Length ? kernel : function;
        ReadOnlySpan<T> shorter = kernel.Length >= function.Length ? function : kernel;
        using var scratch = new Scratch<T>(4, destination.Length);
        (Buffer<T> operand, Buffer<T> reflected, Buffer<T> lower, Buffer<T> upper) =
            (scratch[0], scratch[1], scratch[2], scratch[3]);
        var scale = Scale<T>.Extract(shorter, operand.Span);
        operand.Span.CopyTo(reflected.Span);
        Diagonals.Alternate(reflected.Span[..shorter.Length]);

        var output = new BothHalves<T>(operand, reflected, lower, upper);
        scale *= new VolterraSweep(longer.Length, shorter.Length).Run(longer, output, execution);
        for (int n = 0; n < shorter.Length; n++)
            lower[n] += n % 2 == 0 ? upper[n] : -upper[n];
        Diagonals.MultiplyByOdd(lower.Span);
        scale.Restore(lower.Span, destination);
    }

    /// <summary>Uses each line twice: as a column below the diagonal, and with alternating signs as a row above it.</summary>
    private readonly struct BothHalves<T>(Buffer<T> vector, Buffer<T> reflected, Buffer<T> lower, Buffer<T> upper)
        : IOutput<T>
        where T : INumber<T>
    {
        [MethodImpl(AggressiveInlining)]
        public void Take<TLanes, TStencil>(int line, Segment<T> segment, TStencil stencil)
            where TLanes : struct, ILanes<TLanes, T>
            where TStencil : IStencil<TLanes>, allows ref struct
        {
            if (segment.From >= segment.To)
                return;
            var sink = new Sink<T, TLanes>(new(vector[line], ref lower[0]), new(ref reflected[0]));
            segment.Run<TLanes, TStencil, Sink<T, TLanes>>(stencil, ref sink);

            // The diagonal entry is in the column already.
            T diagonal = segment.From == line ? Unsafe.Add(ref segment.Next, line) * reflected[line] : T.Zero;
            upper[line] += sink.Row.Total() - diagonal;
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private ref struct Sink<T, TLanes>(AddScaled<T, TLanes> column, Dot<T, TLanes> row) : ISink<TLanes>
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
