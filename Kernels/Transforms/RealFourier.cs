using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// The Fourier transform of 2n real numbers by one complex transform of length n (Crandall and Fagin's right-angle
/// convolution). Entry k of the spectrum is Σ x_j e^(iωj) at ω = π(4k+1)/2n; the other odd multiples of π/2n give the
/// conjugates. At these frequencies x changes its sign with each period, so products are negacyclic convolutions.
/// </summary>
internal static class RealFourier<T>
    where T : INumber<T>
{
    /// <summary>A length that the transforms take, at least as asked.</summary>
    public static int FastLength(long atLeast) =>
        Buffer<T>.CheckedLength(2L * Fourier<T>.FastLength((atLeast + 1) / 2));

    /// <summary>Replaces the numbers by their spectrum, which is returned.</summary>
    public static ComplexBuffer<T> Transform(Buffer<T> x, Execution execution)
    {
        // e^(iωn) = i, so the second half of x is the imaginary part.
        int n = x.Length / 2;
        var spectrum = new ComplexBuffer<T>(x.Slice(0, n), x.Slice(n, n));
        QuarterShift<T>.Apply(spectrum.Exchanged, execution.Width);
        Fourier<T>.Of(n).Transform(spectrum.Exchanged, execution);
        return spectrum;
    }

    /// <summary>Puts n times the 2n numbers back into the buffer that holds their spectrum.</summary>
    public static void Invert(ComplexBuffer<T> spectrum, Execution execution)
    {
        Fourier<T>.Of(spectrum.Length).Transform(spectrum, execution);
        QuarterShift<T>.Apply(spectrum, execution.Width);
    }

    /// <summary>
    /// The discrete convolution c_k = Σ a_j b_(k−j) of two sequences, to a few roundings of ‖a‖₂‖b‖₂.
    /// </summary>
    /// <exception cref="OverflowException">The result is out of the range of <typeparamref name="T"/>.</exception>
    public static void Convolve(
        ReadOnlySpan<T> a, ReadOnlySpan<T> b, Span<T> destination, CancellationToken cancellation = default)
    {
        Arguments.Series(a);
        Arguments.Series(b);
        Arguments.Destination(destination, a.Length + b.Length - 1, a, b);
        Execution execution = Execution.Default with { Cancellation = cancellation };
        using var scratch = new Scratch<T>(2, FastLength(destination.Length));
        Scale<T> scale = Scale<T>.Extract(a, scratch[0].Span) * Scale<T>.Extract(b, scratch[1].Span);
        ComplexBuffer<T> product = Transform(scratch[0], execution);
        product.MultiplyBy(Transform(scratch[1], execution), execution.Width);
        Invert(product, execution);
        T share = T.One / T.CreateChecked(product.Length);
        foreach (ref T x in scratch[0].Span[..destination.Length])
            x *= share;
        scale.Restore(scratch[0].Span, destination);
    }
}
