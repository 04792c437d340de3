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
    /// The result overflows or underflows, or is narrower than the rounding of x.
    /// </exception>
    public Fun<T> Convolve(
        Fun<T> other, ConvolutionMode mode = ConvolutionMode.Full, ConvolutionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(other);
        return PiecewiseConvolution<T>.Convolve(this, other, mode, options ?? ConvolutionOptions.Default);
    }
}
