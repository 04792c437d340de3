using FastFred.Kernels.Fast;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;
using FastFred.Kernels.VolterraMatrices;

namespace FastFred.Kernels;

/// <summary>
/// The Volterra convolution h(x) = ∫ f(x − t) g(t) dt, taken from −1 to x + 1, of two Legendre series on [−1, 1]. It is
/// the left piece of their convolution: h lives on [−2, 0], in the basis P_m(x + 1). The right piece is the left piece
/// of the reflected functions.
/// </summary>
public static class Volterra
{
    /// <summary>
    /// Convolves series of degrees M and N in O(M + N) pooled memory. The time is O(MN), or O((M + N) log(M + N)) if
    /// both are high, in double and float.
    /// </summary>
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

    internal static void Convolve<T>(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, Span<T> destination, Execution execution)
        where T : INumber<T>
    {
        Arguments.Series(kernel);
        Arguments.Series(function);
        Arguments.Destination(destination, kernel.Length + function.Length, kernel, function);
        if (FastPath<T>.TryVolterra(kernel, function, destination, execution))
            return;

        // Convolution commutes, and a few long columns are faster than many short ones.
        ReadOnlySpan<T> longer = kernel.Length >= function.Length ? kernel : function;
        ReadOnlySpan<T> shorter = kernel.Length >= function.Length ? function : kernel;
        using var scratch = new Scratch<T>(4, destination.Length);
        (Buffer<T> operand, Buffer<T> product) = (scratch[0], scratch[1]);
        var scale = Scale<T>.Extract(shorter, operand.Span);
        var output = new AsBothHalves<T>(operand, product, scratch[2], scratch[3]);
        scale *= new VolterraSweep(longer.Length, shorter.Length).Run(longer, output, execution);
        output.Finish();
        Diagonals.MultiplyByOdd(product.Span);
        scale.Restore(product.Span, destination);
    }
}
