using System.Runtime.InteropServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// Compares a candidate with the function at points off its grid, to catch what the grid cannot see: an alias, a
/// spike between two nodes, a layer between the last node and the end.
/// </summary>
internal sealed class SpotCheck<T>(Sampler<T> sampler, ApproximationOptions<T> options)
    where T : struct, IFloatingPointIeee754<T>
{
    // Enough to expose an alias, when the grid is itself finer than the check points.
    private const int FewPoints = 32;

    // Noise is known only roughly, and the interpolant magnifies it by its Lebesgue constant, which is below 10.
    private static readonly T Margin = T.CreateChecked(16);

    private readonly Interval<T> interval = sampler.Interval;

    // The caller's landmarks, then every point that has counted against an earlier grid.
    private readonly List<T> suspects =
        options.Landmarks.Count == 0 ? [] : [.. options.Landmarks.Where(sampler.IsInside)];

    /// <summary>How far the last candidate was from the function, where noise explained that.</summary>
    public T LargestMiss { get; private set; }

    public IReadOnlyList<T> Suspects => suspects;

    public void Suspect(T x) => suspects.Add(x);

    /// <summary>A point at which the function and the candidate differ by more than noise, if there is one.</summary>
    /// <param name="candidate">The Legendre coefficients.</param>
    /// <param name="noise">The noise that the grid showed or was allowed.</param>
    /// <param name="gridCount">The number of points in the grid.</param>
    public T? FindMismatch(Series<T> candidate, T noise, int gridCount)
    {
        noise += candidate.SumOfSizes(Rounding<T>.Epsilon);
        LargestMiss = T.Zero;
        int wanted = options.CheckPoints, count = gridCount >= 2 * wanted ? Math.Min(FewPoints, wanted) : wanted;
        return InLikelyPlaces(candidate, noise) ?? AmongScattered(candidate, noise, count);
    }

    private static bool Explains(T noise, T error) => error / Margin <= noise;

    /// <summary>Tries the suspects, and paths that close in on the ends, the middle and 0.</summary>
    private T? InLikelyPlaces(Series<T> candidate, T noise)
    {
        List<T> points = new(suspects.Count + Rounding<T>.Bits);
        points.AddRange(suspects);
        bool hasZero = interval.Contains(T.Zero) && !T.IsZero(interval.Midpoint);
        T farEnd = interval.Midpoint > T.Zero ? interval.End : interval.Start;
        ReadOnlySpan<int> ends =
        [
            points.Count,
            Approach(points, interval.Start, interval.End),
            Approach(points, interval.End, interval.Start),
            Approach(points, interval.Midpoint, interval.End),
            hasZero ? Approach(points, T.Zero, farEnd) : points.Count,
        ];

        using var expected = new CheckValues<T>(candidate, CollectionsMarshal.AsSpan(points), interval);
        T? found = AmongPoints(expected, ends[0], noise);
        for (int path = 1; path < ends.Length; path++)
            found ??= AlongPath(expected, ends[path - 1], ends[path], noise);
        return found;
    }

    // It stops short of the target, which may be a breakpoint that is itself known only up to some rounding errors.
    // But it always comes within 1/16, to find exp(−x²) on an interval that stands in for the whole line.
    private int Approach(List<T> points, T target, T from)
    {
        T nearest = T.Min(T.ScaleB(interval.Length, -Rounding<T>.Bits * 3 / 4), T.ScaleB(T.One, -4));
        nearest = T.Max(nearest, T.ScaleB(Rounding<T>.Slack(target), 4));
        T shrink = T.CreateChecked(13);
        for (T offset = (from - target) / shrink; T.Abs(offset) > nearest; offset /= shrink)
            points.Add(target + offset);
        return points.Count;
    }

    private T? AmongScattered(Series<T> candidate, T noise, int count)
    {
        // Unless the interval is far from 0, a point is within a rounding or two of the one meant, and well inside.
        T[] canonical = Scatter<T>.Canonical(count);
        (T half, T middle) = (interval.HalfLength, interval.Midpoint);
        using CheckValues<T> expected = interval.Reach <= interval.Length + interval.Length
            ? new(candidate, canonical, middle, half)
            : new(candidate, Array.ConvertAll(canonical, t => sampler.Inside(middle + half * t)), interval);
        return AmongPoints(expected, count, noise);
    }

    private T? AmongPoints(in CheckValues<T> expected, int end, T noise)
    {
        for (int i = 0; NextMismatch(expected, noise, ref i, end) is { } error; i++)
        {
            T x = expected.Point(i);
            if (T.IsNaN(error) ? !sampler.IsUsableAround(x) : !Explains(NoiseProbe<T>.Measure(sampler, x), error))
                return x;
        }

        return null;
    }

    // Once cancellation shows on the way to a 0/0, the values beyond mean nothing, even those that look calm.
    private T? AlongPath(in CheckValues<T> path, int start, int end, T noise) =>
        NextMismatch(path, noise, ref start, end) is { } error && !T.IsNaN(error)
        && !Explains(NoiseProbe<T>.Measure(sampler, path.Point(start)), error)
            ? path.Point(start)
            : null;

    /// <summary>
    /// Moves on to the next point that the known noise does not explain, and gives its error: NaN if it has no value.
    /// </summary>
    private T? NextMismatch(in CheckValues<T> expected, T noise, ref int index, int end)
    {
        for (; expected.NextBeyond(sampler, LargestMiss, ref index, end) is { } sample; index++)
        {
            T error = sample.IsUsable ? (sample.Value - expected.Expected(index)).Magnitude : T.NaN;
            if (!Explains(noise + sample.Error, error))
                return error;
            if (Explains(noise, error))
                LargestMiss = T.Max(LargestMiss, error);
        }

        return null;
    }
}
