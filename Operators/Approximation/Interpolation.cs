using FastFred.Kernels;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>Interpolation at a fixed number of Chebyshev points, which may include the middle and the ends.</summary>
internal static class Interpolation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int FewestChecks = 1024;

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
        Series<T> legendre = chebyshev.ChebyshevToLegendre().ScaleB(exponent);
        T distance = legendre.IsFinite ? Distance(sampler, chebyshev.ScaleB(exponent), legendre) : T.Zero;
        return new(interval, legendre, default, distance);
    }

    /// <summary>Twice the largest miss on a finer grid, and on the way to each end, where no node lies.</summary>
    private static T Distance(Sampler<T> sampler, Series<T> chebyshev, Series<T> legendre)
    {
        Interval<T> interval = sampler.Interval;
        var nodes = new T[BitOperations.RoundUpToPowerOf2((uint)Math.Max(FewestChecks, 3 * chebyshev.Length / 2))];
        Chebyshev.Points<T>(ChebyshevKind.First, nodes);
        T[] nearEnds =
            [.. Enumerable.Range(2, 8).Select(k => T.One - T.ScaleB(T.One, -5 * k)).SelectMany(t => new[] { -t, t })];
        try
        {
            T onGrid = Miss(nodes, chebyshev.PadTo(nodes.Length).ChebyshevToValues());
            return T.ScaleB(T.Max(onGrid, Miss(nearEnds, legendre.Evaluate(nearEnds))), 1);
        }
        catch (Exception failure) when (failure is FormatException or ArithmeticException or ArgumentException)
        {
            // A function that has values only at the nodes still has an interpolant, but nothing vouches for it.
            return legendre.SumOfSizes(T.One);
        }

        T Miss(T[] canonical, Series<T> values) => canonical
            .Select(t => sampler.At(sampler.Inside(interval.FromCanonical(t))))
            .Select((sample, j) => sample.IsUsable ? (sample.Value - values[j]).Magnitude : T.Zero).Max();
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
