using FastFred.Kernels;

namespace FastFred.Operators;

/// <summary>Interpolation at a fixed number of Chebyshev points, which may include the middle and the ends.</summary>
internal static class Interpolation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly ApproximationOptions<T> Local = new() { MaxDegree = 180, CheckPoints = 16 };

    public static Piece<T> Run(Sampler<T> sampler, int degree, ChebyshevKind kind)
    {
        Interval<T> interval = sampler.Interval;
        kind = degree == 0 ? ChebyshevKind.First : kind;
        var nodes = new T[degree + 1];
        Chebyshev.Points<T>(kind, nodes);
        T[] points = Array.ConvertAll(nodes, interval.FromCanonical);
        Sample<T>[] samples = sampler.At(points);

        ComplexNumber<T>[] values = Array.ConvertAll(samples, sample => sample.IsUsable ? sample.Value : T.Zero);
        T scale = Series<T>.From(values).Largest();
        for (int j = 0; j <= degree; j++)
        {
            if (samples[j].IsUsable)
                continue;
            if (!sampler.IsUsableAround(points[j]))
                throw Unresolved<T>.NotFinite(interval, points[j..], samples[j..]).ToException();
            values[j] = SmoothLimit(sampler, points[j]) ?? NearbyLimit(sampler, points[j], scale)
                ?? throw Unresolved<T>.NotFinite(interval, [points[j]], [samples[j]]).ToException();
        }

        Series<T> chebyshev = Series<T>.From(values).Normalize(out int exponent).ValuesToChebyshev(kind);
        return new(interval, chebyshev.ChebyshevToLegendre().ScaleB(exponent));
    }

    /// <summary>
    /// The limit at a removable singularity, from an approximation around it. Values close by would not do:
    /// those of (1 − cos x)/x² are all 0.
    /// </summary>
    private static ComplexNumber<T>? SmoothLimit(Sampler<T> sampler, T x)
    {
        Interval<T> whole = sampler.Interval;
        for (int halvings = 0; halvings <= 12; halvings += 3)
        {
            T radius = T.Max(T.ScaleB(whole.Length, -halvings), whole.Tolerance);
            var around = new Interval<T>(T.Max(whole.Start, x - radius), T.Min(whole.End, x + radius));
            if (new AdaptiveApproximation<T>(sampler with { Interval = around }, Local).Run() is { } piece)
                return piece.Series.Evaluate(around.ToCanonical(x));
        }

        return null;
    }

    /// <summary>The limit where the function is merely continuous, as x sin(1/x) and x log x are at 0.</summary>
    private static ComplexNumber<T>? NearbyLimit(Sampler<T> sampler, T x, T scale)
    {
        T step = T.Max(Rounding<T>.Epsilon * sampler.Interval.Length, Rounding<T>.Slack(x)), far = T.ScaleB(step, 10);
        T[] points = [x - step, x + step, x - far, x + far];
        Sample<T>[] near = sampler.At(Array.FindAll(points, sampler.IsInside));
        bool Agrees(Sample<T> sample) =>
            (sample.Value - near[0].Value).Magnitude + sample.Error <= Rounding<T>.HalfDigits * scale;
        return near.Length > 1 && Array.TrueForAll(near, Agrees) ? near[0].Value : null;
    }
}
