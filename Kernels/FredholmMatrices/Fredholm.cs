using FastFred.Kernels.Batches;
using FastFred.Kernels.Fast;
using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels;

/// <summary>
/// The Fredholm convolution h(x) = ∫ f(x − t) g(t) dt of two Legendre series, on the canonical intervals: the kernel f
/// on [−(r+1), r+1], the function g on [−1, 1], and h on [−r, r]. Its coefficients are c = R b, where R is the matrix
/// of Liu, Deng and Xu, <i>Spectral approximation of convolution operators of Fredholm type</i>.
/// </summary>
public static class Fredholm
{
    /// <summary>
    /// Computes c = R b without forming R, in O(M) pooled memory for a kernel of degree M. The time is O(M²), or
    /// O(M log M) for high degrees in double and float. High degrees use several threads; the result does not depend on
    /// how many.
    /// </summary>
    /// <param name="kernel">The Legendre coefficients of f, lowest degree first.</param>
    /// <param name="function">
    /// The coefficients of g, of any length. Those past the kernel's degree have no effect.
    /// </param>
    /// <param name="ratio">r, which is positive: f's interval is r + 1 times as long as g's.</param>
    /// <param name="destination">Receives the coefficients of h. It has the kernel's length.</param>
    /// <exception cref="ArgumentException">
    /// A series is empty or not finite, r is not positive, or the destination has another length or overlaps an input.
    /// </exception>
    /// <exception cref="OverflowException">The result is out of the range of <typeparamref name="T"/>.</exception>
    public static void Convolve<T>(ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, Span<T> destination)
        where T : INumber<T> =>
        Multiply(kernel, function, ratio, destination, transposed: false, Execution.Default);

    /// <summary>Computes c = R b with a limit on the threads, or a cancellation token, from the options.</summary>
    /// <inheritdoc cref="Convolve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, T, Span{T})"/>
    public static void Convolve<T>(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, Span<T> destination, ParallelOptions options)
        where T : INumber<T> =>
        Multiply(kernel, function, ratio, destination, transposed: false, Execution.From(options));

    /// <summary>
    /// Computes c = R b for many pairs of a kernel and a function, on the calling thread and without allocating. Series
    /// of up to 64 coefficients take one vector lane each, which is several times as fast as one call for each. No
    /// result depends on the others in its batch, so threads may share one out in any way.
    /// </summary>
    /// <param name="count">The number of convolutions.</param>
    /// <param name="kernels">The kernels' coefficients, one series after another, all of one length.</param>
    /// <param name="functions">The functions' coefficients in the same way, of any one length.</param>
    /// <param name="ratios">A positive r for each convolution, or one for all.</param>
    /// <param name="destination">Receives the results one after another. It is as long as the kernels.</param>
    /// <exception cref="ArgumentException">
    /// A length does not suit the count, a series is not finite, an r is not positive, or the destination overlaps an
    /// input.
    /// </exception>
    /// <exception cref="OverflowException">A result is out of the range of <typeparamref name="T"/>.</exception>
    public static void ConvolveBatch<T>(
        int count, ReadOnlySpan<T> kernels, ReadOnlySpan<T> functions, ReadOnlySpan<T> ratios, Span<T> destination)
        where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Arguments.Batch(kernels, count);
        Arguments.Batch(functions, count);
        Arguments.Ratios(ratios, count);
        Arguments.Destination(destination, kernels.Length, kernels, functions);
        Arguments.Destination(destination, kernels.Length, ratios);
        if (count > 0)
            Lanes.Run<T, FredholmBatch<T>>(new(count, kernels, functions, ratios, destination), Lanes.Widest);
    }

    /// <summary>Computes Rᵀ b, at the same cost as R b.</summary>
    /// <inheritdoc cref="Convolve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, T, Span{T})"/>
    public static void ConvolveTransposed<T>(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, Span<T> destination)
        where T : INumber<T> =>
        Multiply(kernel, function, ratio, destination, transposed: true, Execution.Default);

    /// <summary>Computes Rᵀ b with a limit on the threads, or a cancellation token, from the options.</summary>
    /// <inheritdoc cref="Convolve{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, T, Span{T})"/>
    public static void ConvolveTransposed<T>(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, Span<T> destination, ParallelOptions options)
        where T : INumber<T> =>
        Multiply(kernel, function, ratio, destination, transposed: true, Execution.From(options));

    /// <summary>
    /// The paper's W, with degree + 1 rows and degree + 2 columns. Column j holds the coefficients of
    /// P_j((x+1)/(r+1)) − P_j((x−1)/(r+1)) in the basis P_k(x/r).
    /// </summary>
    /// <exception cref="ArgumentException">The degree is negative or too large, or r is not positive.</exception>
    public static T[,] W<T>(int degree, T ratio)
        where T : INumber<T> =>
        DifferenceMatrix.Build(degree, ratio, hat: false, Execution.Default);

    /// <summary>
    /// The paper's Ŵ, with degree + 1 rows and degree + 2 columns. Column j holds the coefficients of
    /// P_j((r−t)/(r+1)) − P_j(−(r+t)/(r+1)) in the basis P_k(t).
    /// </summary>
    /// <exception cref="ArgumentException">The degree is negative or too large, or r is not positive.</exception>
    public static T[,] WHat<T>(int degree, T ratio)
        where T : INumber<T> =>
        DifferenceMatrix.Build(degree, ratio, hat: true, Execution.Default);

    internal static void Multiply<T>(
        ReadOnlySpan<T> kernel,
        ReadOnlySpan<T> function,
        T ratio,
        Span<T> destination,
        bool transposed,
        Execution execution)
        where T : INumber<T>
    {
        int size = kernel.Length;
        Arguments.Series(kernel);
        Orientation.Check(function, size);
        Arguments.Ratio(ratio);
        Arguments.Destination(destination, size, kernel, function);
        execution.Cancellation.ThrowIfCancellationRequested();
        if (SweepsInRegisters.TryMultiply(kernel, function, ratio, destination, transposed, execution.Width))
            return;
        if (FastPath<T>.TryFredholm(kernel, function, ratio, destination, transposed, execution))
            return;

        using var indices = new PooledIndices(Border<T>.IndexCount(size));
        using var scratch = new Scratch<T>(4, size);
        var border = new Border<T>(size, ratio, indices.Array);
        var orientation = new Orientation(flipped: border.IsDiagonal ? transposed : border.IsFlipped, transposed);
        (Buffer<T> operand, Buffer<T> product) = (scratch[0], scratch[1]);

        Scale<T> functionScale = orientation.Prepare(function, operand);
        Scale<T> kernelScale;
        if (border.IsDiagonal)
        {
            var output = new AsBothHalves<T>(operand, product, scratch[2], scratch[3]);
            using var lines = new Scratch<T>(3, size);
            kernelScale = FredholmSweeps.Columns(kernel, border, lines, output, execution).Scale;
            output.Finish();
        }
        else
        {
            (AsColumns<T> asColumns, AsRows<T> asRows) = (new(operand, product), new(operand, product));
            kernelScale = orientation.IsUpright
                ? FredholmSweeps.Run(kernel, border, asColumns, asRows, execution)
                : FredholmSweeps.Run(kernel, border, asRows, asColumns, execution);
        }

        orientation.Finish(product, kernelScale * functionScale, destination);
    }
}
