using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;

namespace FastFred.Kernels.Fast;

/// <summary>Fejér's first rule: quadrature at an even number of Chebyshev points of the first kind.</summary>
internal readonly struct FejerRule
{
    private static readonly PlanCache<double, double[]> UpperWeights = new(Compute, half => half);

    private readonly double[] upperWeights;

    /// <summary>A rule that is exact to at least this degree.</summary>
    public FejerRule(int degree) => upperWeights = UpperWeights[Fourier<double>.FastLength(degree / 2 + 1)];

    public int Count => 2 * upperWeights.Length;

    /// <summary>Multiplies the values at consecutive points by their weights.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void Weigh(int first, Span<double> values)
    {
        double[] weights = upperWeights;
        for (int i = 0, j = first - weights.Length; i < values.Length; i++, j++)
            values[i] *= weights[j >= 0 ? j : -1 - j];
    }

    // The weight at angle θ is the series of (π/n) |sin θ|, cut off; it is a Chebyshev series in cos 2θ.
    private static double[] Compute(int half)
    {
        var weights = new double[half];
        for (int k = 0; k < half; k++)
            weights[k] = (k == 0 ? 1 : 2 / (1 - 4.0 * k * k)) / half;
        CosineTransform<double>.ToValues(weights, Execution.Default);
        return weights;
    }
}
