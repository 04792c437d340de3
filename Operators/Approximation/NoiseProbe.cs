using FastFred.Operators.Numbers;

namespace FastFred.Operators.Approximation;

/// <summary>Measures the rounding noise in a function's values near a point.</summary>
/// <remarks>
/// Over steps of about √ε/16 times the interval, any function that could ever be resolved is a cubic to within
/// rounding, so its fourth divided differences are noise alone. A jump or a kink elsewhere, however much its
/// coefficients look like a plateau, leaves them at zero. The steps are uneven because rounding errors at even steps
/// can lie on a line. The idea is that of Moré and Wild, "Estimating computational noise" (2011).
/// </remarks>
internal static class NoiseProbe<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int Points = 12, Stencil = 5;

    public static T Measure(Sampler<T> sampler, T x)
    {
        Interval<T> interval = sampler.Interval;
        T step = T.Max(T.ScaleB(interval.Length * Rounding<T>.HalfDigits, -4), Rounding<T>.Slack(x));
        if (step * T.CreateChecked(8 * Points) > interval.Length)
            return T.Zero;
        if (x > interval.Midpoint)
            step = -step;

        // One stretch might straddle a jump; two will not.
        return T.Min(OnStretch(sampler, x, step), OnStretch(sampler, x + step * T.CreateChecked(Points + 1), step));
    }

    private static T OnStretch(Sampler<T> sampler, T start, T step)
    {
        T[] points = new T[Points], offsets = new T[Points];
        for (int i = 0; i < Points; i++)
        {
            points[i] = start + step * Scatter<T>.Offset(i);
            offsets[i] = (points[i] - start) / step;
        }

        Sample<T>[] samples = sampler.At(points);
        T noise = T.Zero;
        for (int i = 0; i + Stencil <= Points; i++)
            noise = T.Max(noise, Difference(offsets.AsSpan(i, Stencil), samples.AsSpan(i, Stencil)));
        return T.IsFinite(noise) ? noise : T.Zero;
    }

    /// <summary>The divided difference, scaled to be no larger than the largest error in a value.</summary>
    private static T Difference(ReadOnlySpan<T> offsets, ReadOnlySpan<Sample<T>> samples)
    {
        ComplexNumber<T> sum = T.Zero;
        T weights = T.Zero;
        for (int i = 0; i < Stencil; i++)
        {
            T product = T.One;
            for (int j = 0; j < Stencil; j++)
                product *= i == j ? T.One : offsets[i] - offsets[j];
            sum += (samples[i].Value - samples[0].Value) / product;
            weights += T.One / T.Abs(product);
        }

        return sum.Magnitude / weights;
    }
}
