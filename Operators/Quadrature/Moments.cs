using System.Collections.Concurrent;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>∫ k(x − t) φₙ(t) dt, for the first Legendre polynomials in a segment's chart times its weight.</summary>
/// <remarks>
/// The nodes are those that the one rule chooses for a stand-in: a series that the segment barely resolves. So the
/// moments lose accuracy no faster than the coefficients that will multiply them decay.
/// </remarks>
/// <param name="Values">The moments.</param>
/// <param name="Size">The integral of the kernel's modulus times the weight.</param>
/// <param name="Error">The error that they give a series of unit size; infinite if the integral is.</param>
internal sealed record Moments<T>(Series<T> Values, T Size, T Error)
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly ConcurrentDictionary<int, Series<T>> StandIns = [];

    /// <summary>A segment with a series of this length and size in place of its own.</summary>
    public static Segment<T> StandIn(Segment<T> shape, int length, T size) =>
        shape with { Series = StandIns.GetOrAdd(length, UnitStandIn) * size, Error = T.Zero, RelativeError = T.Zero };

    /// <summary>
    /// The moments on each of a row of stand-ins, or null where they are too small beside the others.
    /// </summary>
    public static Moments<T>?[] At(Place<T> x, Segment<T>[] kernel, Segment<T>[] sources, int count)
    {
        List<PartialRule<T>> rules = [];
        var integral = ProductIntegral<T>.Convolution(kernel, sources, x, rules);
        var moments = new Moments<T>?[sources.Length];
        if (!integral.Result.Value.IsFinite)
        {
            moments[0] = new(Series<T>.Zero, T.Zero, T.PositiveInfinity);
            return moments;
        }

        T relativeError = integral.Result.Error / T.Max(integral.Size, T.Epsilon);
        for (int j = 0; j < sources.Length; j++)
        {
            Segment<T> source = sources[j];
            if (rules.FindAll(rule => ReferenceEquals(rule.Segment, source)) is { Count: > 0 } own)
                moments[j] = Of(own, Math.Min(count, source.Series.Length), relativeError);
        }

        return moments;
    }

    private static Moments<T> Of(List<PartialRule<T>> rules, int count, T relativeError)
    {
        int length = rules.Sum(rule => rule.Coordinates.Length), done = 0;
        T[] points = new T[length], real = new T[length];
        T[] imaginary = rules.TrueForAll(rule => rule.Weights.IsReal) ? [] : new T[length];
        foreach ((Segment<T> source, T[] coordinates, Series<T> part) in rules)
        {
            part.Real.CopyTo(real, done);
            if (!part.IsReal)
                part.Imaginary.CopyTo(imaginary, done);
            foreach (T s in coordinates)
                points[done++] = source.Chart.Canonical(s);
        }

        var weights = new Series<T>(real, imaginary);
        T size = weights.SumOfSizes(T.One);
        return new(
            weights.Map(count, (part, sums) => LegendreSums<T>.Of(points, part, sums)), size, relativeError * size);
    }

    // Even terms that decay to rounding: the series is near 1, and as hard at one end as at the other.
    private static Series<T> UnitStandIn(int length) => new(
        [.. Enumerable.Range(0, length).Select(k =>
            k % 2 == 0 || k == length - 1 ? T.ScaleB(T.One, -k * Rounding<T>.Bits / length) : T.Zero)],
        []);
}
