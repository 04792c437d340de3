namespace FastFred.Operators;

/// <summary>
/// Compares a candidate with the function at points off its grid, to catch what the grid cannot see: an alias, a
/// spike between two nodes, a layer between the last node and the end.
/// </summary>
internal sealed class SpotCheck<T>(Sampler<T> sampler, ApproximationOptions<T> options)
    where T : struct, IFloatingPointIeee754<T>
{
    // Enough to expose an alias, when the grid is itself finer than the check points.
    private const int FewPoints = 32;

    private readonly Interval<T> interval = sampler.Interval;
    private readonly Dictionary<int, Witnesses> scattered = [];

    // The caller's landmarks, then every point that has counted against an earlier grid.
    private readonly List<T> suspects = [.. options.Landmarks.Where(sampler.IsInside)];

    private Witnesses[]? approaches;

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
        approaches ??= Approaches();
        int wanted = options.CheckPoints, count = gridCount >= 2 * wanted ? Math.Min(FewPoints, wanted) : wanted;
        return AmongPoints(Take([.. suspects]), candidate, noise)
            ?? approaches.Select(path => AlongPath(path, candidate, noise)).FirstOrDefault(x => x != null)
            ?? AmongPoints(Scattered(count), candidate, noise);
    }

    // Noise is known only roughly, and the interpolant magnifies it by its Lebesgue constant, which is below 10.
    private static bool Explains(T noise, T error) => T.ScaleB(error, -4) <= noise;

    private T? AmongPoints(Witnesses witnesses, Series<T> candidate, T noise)
    {
        foreach ((T x, T error) in Mismatches(witnesses, candidate, noise))
        {
            if (T.IsNaN(error) ? !sampler.IsUsableAround(x) : !Explains(NoiseProbe<T>.Measure(sampler, x), error))
                return x;
        }

        return null;
    }

    // Once cancellation shows on the way to a 0/0, the values beyond mean nothing, even those that look calm.
    private T? AlongPath(Witnesses path, Series<T> candidate, T noise)
    {
        foreach ((T x, T error) in Mismatches(path, candidate, noise))
            return T.IsNaN(error) || Explains(NoiseProbe<T>.Measure(sampler, x), error) ? null : x;
        return null;
    }

    /// <summary>The points that the known noise does not explain, with the error NaN if there is no value.</summary>
    private IEnumerable<(T Point, T Error)> Mismatches(Witnesses witnesses, Series<T> candidate, T noise)
    {
        Series<T> values = candidate.Evaluate(Array.ConvertAll(witnesses.Points, interval.ToCanonical));
        for (int i = 0; i < witnesses.Points.Length; i++)
        {
            Sample<T> sample = witnesses.Samples[i];
            T error = sample.IsUsable ? (sample.Value - values[i]).Magnitude : T.NaN;
            if (!Explains(noise + sample.Error, error))
                yield return (witnesses.Points[i], error);
            else if (error > LargestMiss && Explains(noise, error))
                LargestMiss = error;
        }
    }

    /// <summary>Paths that close in on where narrow features usually are: the ends, the middle and 0.</summary>
    private Witnesses[] Approaches()
    {
        List<Witnesses> paths = [Approach(interval.Start, interval.End), Approach(interval.End, interval.Start)];
        paths.Add(Approach(interval.Midpoint, interval.End));
        if (interval.Start < T.Zero && interval.End > T.Zero && !T.IsZero(interval.Midpoint))
            paths.Add(Approach(T.Zero, interval.Midpoint > T.Zero ? interval.End : interval.Start));
        return [.. paths];
    }

    // It stops short of the target, which may be a breakpoint that is itself known only up to some rounding errors.
    // But it always comes within 1/16, to find exp(−x²) on an interval that stands in for the whole line.
    private Witnesses Approach(T target, T from)
    {
        T nearest = T.Min(T.ScaleB(interval.Length, -Rounding<T>.Bits * 3 / 4), T.ScaleB(T.One, -4));
        nearest = T.Max(nearest, T.ScaleB(Rounding<T>.Slack(target), 4));
        T shrink = T.CreateChecked(13);
        List<T> points = [];
        for (T offset = (from - target) / shrink; T.Abs(offset) > nearest; offset /= shrink)
            points.Add(target + offset);
        return Take([.. points]);
    }

    private Witnesses Scattered(int count)
    {
        if (!scattered.TryGetValue(count, out Witnesses? witnesses))
            scattered[count] = witnesses = Take(Array.ConvertAll(Scatter<T>.Over(interval, count), sampler.Inside));
        return witnesses;
    }

    private Witnesses Take(T[] points) => new(points, sampler.At(points));

    private sealed record Witnesses(T[] Points, Sample<T>[] Samples);
}
