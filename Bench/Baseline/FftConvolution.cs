using System.Runtime.InteropServices;
using FftFlat;

namespace FastFred.Bench;

/// <summary>Circular convolution by FftFlat's real transform, with its tables and arrays made beforehand.</summary>
internal sealed class FftConvolution
{
    private readonly RealFourierTransform transform;
    private readonly double[] first, second;

    /// <summary>The period is the least power of two that holds this many entries.</summary>
    public FftConvolution(int length)
    {
        transform = new((int)BitOperations.RoundUpToPowerOf2((uint)length));
        (first, second) = (new double[transform.Length + 2], new double[transform.Length + 2]);
    }

    /// <summary>Transforms the sequence that later ones are convolved with.</summary>
    public void Fix(ReadOnlySpan<double> sequence) => Spectrum(sequence, first);

    /// <summary>One period of the result, which the next call overwrites.</summary>
    public Span<double> With(ReadOnlySpan<double> sequence)
    {
        Span<Complex> product = Spectrum(sequence, second);
        Span<Complex> factors = MemoryMarshal.Cast<double, Complex>(first.AsSpan());
        for (int k = 0; k < product.Length; k++)
            product[k] *= factors[k];
        return transform.Inverse(product)[..^2];
    }

    private Span<Complex> Spectrum(ReadOnlySpan<double> sequence, double[] room)
    {
        sequence.CopyTo(room);
        room.AsSpan(sequence.Length).Clear();
        return transform.Forward(room);
    }
}
