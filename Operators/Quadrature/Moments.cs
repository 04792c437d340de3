using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FastFred.Kernels.Simd;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
            moments[j] = Of(sources[j], rules, Math.Min(count, sources[j].Series.Length), relativeError);
        return moments;
    }

    /// <summary>The same, with each source that is far enough away taken by itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments<T>?[] At(Place<T> x, Segment<T>[] kernel, DistantSource<T>[] sources)
    {
        var moments = new Moments<T>?[sources.Length];
        List<Segment<T>> near = [];
        for (int j = 0; j < sources.Length; j++)
        {
            if ((moments[j] = sources[j].At(x, kernel)) is null)
                near.Add(sources[j].Source);
        }

        Moments<T>?[] rest = near is [] ? [] : At(x, kernel, [.. near], int.MaxValue);
        for (int j = 0, k = 0; k < rest.Length; j++)
            moments[j] ??= rest[k++];
        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments<T>? Of(Segment<T> source, List<PartialRule<T>> rules, int count, T relativeError)
    {
        (int length, bool isReal) = (0, true);
        foreach (PartialRule<T> rule in rules)
        {
            if (ReferenceEquals(rule.Segment, source))
                (length, isReal) = (length + rule.Coordinates.Length, isReal && rule.Weights.IsReal);
        }

        if (length == 0)
            return null;
        int room = Lanes.RoundUp(length), done = 0;
        T[] points = new T[room];
        var weights = new Series<T>(new T[room], isReal ? [] : new T[room]);
        foreach ((Segment<T> segment, T[] coordinates, Series<T> part) in rules)
        {
            if (!ReferenceEquals(segment, source))
                continue;
            part.Real.CopyTo(weights.Real, done);
            if (!part.IsReal)
                part.Imaginary.CopyTo(weights.Imaginary, done);
            foreach (T s in coordinates)
                points[done++] = source.Chart.Canonical(s);
        }

        T size = weights.SumOfSizes(T.One);
        return new(
            weights.Map(count, (part, sums) => LegendreSums<T>.OfPadded(points, part, length, sums)),
            size, relativeError * size);
    }

    // Even terms that decay to rounding: the series is near 1, and as hard at one end as at the other.
    private static Series<T> UnitStandIn(int length) => new(
        [.. Enumerable.Range(0, length).Select(k =>
            k % 2 == 0 || k == length - 1 ? T.ScaleB(T.One, -k * Rounding<T>.Bits / length) : T.Zero)],
        []);
}
