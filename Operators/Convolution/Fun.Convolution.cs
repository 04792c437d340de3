using FastFred.Operators.Convolution;
using FastFred.Operators.Convolution.Layout;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The convolution ∫ f(x − t) g(t) dt, with each function taken as zero outside its pieces.</summary>
    /// <param name="other">The function g. It may be longer or shorter than this one.</param>
    /// <param name="mode">Which part of the result to compute.</param>
    /// <param name="options">The method, threads, progress and cancellation.</param>
    /// <exception cref="ArgumentException">
    /// The mode is valid and the lengths are equal, or the work is beyond one of the <see cref="Limits"/>.
    /// </exception>
    /// <exception cref="NumericalException">
    /// The integral diverges, or the result overflows, underflows or is narrower than the rounding of x.
    /// </exception>
    public Fun<T> Convolve(
        Fun<T> other, ConvolutionMode mode = ConvolutionMode.Full, ConvolutionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        options ??= ConvolutionOptions.Default;
        return mode == ConvolutionMode.Circular
            ? CircularConvolution<T>.Of(this, other, options)
            : Convolution<T>.Of(this, other, OutputRange<T>.Of(Domain, other.Domain, mode), options);
    }

    /// <summary>
    /// The convolution's values at a few points, with their errors. For singular or unbounded functions, or those of
    /// very many pieces, this is far quicker than the whole of <see cref="Convolve"/>.
    /// </summary>
    /// <param name="other">The function g.</param>
    /// <param name="points">The points, within the part of the result that the mode gives.</param>
    /// <param name="mode">Which part of the result the points lie in.</param>
    /// <param name="options">The threads, progress and cancellation.</param>
    /// <exception cref="ArgumentException">A point is outside that part.</exception>
    /// <exception cref="NumericalException">The integral diverges.</exception>
    public Sample<T>[] ConvolveAt(
        Fun<T> other,
        ReadOnlySpan<T> points,
        ConvolutionMode mode = ConvolutionMode.Full,
        ConvolutionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (mode == ConvolutionMode.Circular)
            return Convolve(other, mode, options).Estimate(points);
        OutputRange<T> window = OutputRange<T>.Of(Domain, other.Domain, mode);
        T[] admitted = Array.ConvertAll(points.ToArray(), window.Admit);
        options ??= ConvolutionOptions.Default;
        options.Validate();
        return ConvolutionValues<T>.Of(this, other, window, options, admitted);
    }

    /// <summary>
    /// The full convolution of this many copies: for a density, that of a sum of independent variables.
    /// </summary>
    /// <exception cref="ArgumentException">The count is below 1, or the work is beyond a limit.</exception>
    /// <exception cref="NumericalException">The integral diverges, or the result overflows or underflows.</exception>
    public Fun<T> ConvolutionPower(int copies, ConvolutionOptions? options = null)
    {
        if (copies < 1)
            throw new ArgumentException("A convolution power needs at least one copy.");
        if (copies == 1)
            return this;
        Fun<T> half = ConvolutionPower(copies / 2, options), square = Convolution<T>.InChain(half, half, options);
        return copies % 2 == 0 ? square : Convolution<T>.InChain(square, this, options);
    }
}

public static partial class Fun
{
    /// <summary>The full convolution of one or more functions.</summary>
    /// <exception cref="ArgumentException">There are none, or the work is beyond a limit.</exception>
    /// <exception cref="NumericalException">The integral diverges, or the result overflows or underflows.</exception>
    public static Fun<T> Convolve<T>(IReadOnlyList<Fun<T>> functions, ConvolutionOptions? options = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(functions);
        return functions.Count == 0 || functions.Contains(null)
            ? throw new ArgumentException("A convolution needs at least one function, and none may be null.")
            : functions.Aggregate((sum, next) => Convolution<T>.InChain(sum, next, options));
    }
}
