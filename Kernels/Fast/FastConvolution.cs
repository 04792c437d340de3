using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Gridding;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Precision;

namespace FastFred.Kernels.Fast;

/// <summary>
/// Convolution and restriction of Legendre series in O(M log M), by way of the result's values at Chebyshev points (see
/// docs/fast-method.md). The inputs are scaled to about 1, and the result is added to a zeroed span.
/// </summary>
internal static class FastConvolution
{
    // A ratio beyond this or its reciprocal changes nothing above rounding, and would only add windows.
    private const double LargestRatio = 1e36;

    // An error in Chebyshev coefficient k is about √k times as large in the Legendre coefficients. So a long kernel is
    // taken in bands of degree, and the rounding of the low ones, which are large, never reaches the high ones.
    private const int BandRatio = 16, LowestBand = 16384, LowestTransposedBand = 1024;

    public static void Fredholm(Span<double> a, Span<double> b, double ratio, Span<double> c, Execution execution) =>
        Fredholm(a, b, Math.Clamp(ratio, 1 / LargestRatio, LargestRatio), LowestBand, c, execution);

    /// <summary>Rᵀ = D⁻¹ S R′ S D, where R′ is for 1/r, D = diag(2m+1) and S = diag((−1)^m). It spoils b.</summary>
    public static void FredholmTransposed(
        Span<double> a, Span<double> b, double ratio, Span<double> c, Execution execution)
    {
        Diagonals.MultiplyByOdd(b);
        Diagonals.Alternate(b);
        DoubleDouble inverse = DoubleDouble.One / Math.Clamp(ratio, 1 / LargestRatio, LargestRatio);
        Fredholm(a, b, inverse, LowestTransposedBand, c, execution);
        Diagonals.Alternate(c);
        for (int n = 0; n < c.Length; n++)
            c[n] /= 2.0 * n + 1;
    }

    public static void Volterra(Span<double> a, Span<double> b, Span<double> c, Execution execution)
    {
        using SampledSeries f = new(a, 0, execution), g = new(b, 0, execution);
        using var values = new Scratch<double>(1, Fourier<double>.FastLength(a.Length + b.Length));
        PartitionOfUnity.Volterra(f, g, values[0].Span, execution);
        AddCoefficients(values[0].Span, c[..(a.Length + b.Length)], execution);
    }

    public static void Restrict(Span<double> a, Affine part, Span<double> c, Execution execution)
    {
        for (int end = a.Length; end > 0; end = BandStart(end, LowestBand))
        {
            int length = Degrees.OnPart(end - 1, Affine.Identity, part.Start, part.End) + 1;
            using var f = new SampledSeries(a[..end], BandStart(end, LowestBand), execution);
            using var scratch = new Scratch<double>(1, Fourier<double>.FastLength(length));
            Span<double> values = scratch[0].Span;
            Batch batch = Batch.OfThisThread;
            for (int j = 0; j < values.Length; j += batch.Count)
            {
                batch.TakeCosines(j, values.Length, values.Length);
                f.Evaluate(batch, part, values[j..], execution);
            }

            AddCoefficients(values, c[..length], execution);
        }
    }

    private static int BandStart(int end, int lowestBand) => end > lowestBand ? end / BandRatio : 0;

    private static void Fredholm(
        Span<double> a, Span<double> b, DoubleDouble ratio, int lowestBand, Span<double> c, Execution execution)
    {
        var whole = Affine.Onto(0, ratio + 1);
        for (int end = a.Length; end > 0; end = BandStart(end, lowestBand))
        {
            // h is a mean of parts of f as long as its own interval, and g meets only parts of f as long as g's.
            int length = Degrees.OnPart(end - 1, whole, 0, ratio) + 1;
            int felt = Math.Min(b.Length, Degrees.OnPart(end - 1, whole, 0, 1) + 1);
            using var f = new SampledSeries(a[..end], BandStart(end, lowestBand), execution);
            using var g = new SampledSeries(b[..felt], 0, execution);
            using var values = new Scratch<double>(1, Fourier<double>.FastLength(length));
            PartitionOfUnity.Fredholm(f, g, ratio, values[0].Span, execution);
            AddCoefficients(values[0].Span, c[..length], execution);
        }
    }

    // A Fourier transform puts the rounding of its few largest terms into a few others. So the lowest terms are taken
    // out of the values first, which spreads that rounding thinly.
    private static void AddCoefficients(Span<double> values, Span<double> c, Execution execution)
    {
        using Scratch<double> whole = new(1, values.Length), head = new(1, (int)Math.Sqrt(values.Length));
        Span<double> work = whole[0].Span, lowest = head[0].Span;
        values.CopyTo(work);
        CosineTransform<double>.ToCoefficients(work, execution);
        work[..lowest.Length].CopyTo(lowest);
        work[lowest.Length..].Clear();
        CosineTransform<double>.ToValues(work, execution);
        for (int j = 0; j < values.Length; j++)
            values[j] -= work[j];
        CosineTransform<double>.ToCoefficients(values, execution);
        Add(lowest, values);
        BasisConversion<double>.FromChebyshev(values[..c.Length], work[..c.Length], execution);
        Add(work[..c.Length], c);
    }

    private static void Add(ReadOnlySpan<double> terms, Span<double> sums)
    {
        for (int i = 0; i < terms.Length; i++)
            sums[i] += terms[i];
    }
}
