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

    // Noise is known only roughly, and the interpolant magnifies it by its Lebesgue constant, which is below 10.
    private static readonly T Margin = T.CreateChecked(16);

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

    private static bool Explains(T noise, T error) => error / Margin <= noise;

    private T? AmongPoints(Witnesses witnesses, Series<T> candidate, T noise)
    {
        Series<T> values = candidate.Evaluate(witnesses.Canonical);
        for (int i = 0; NextMismatch(witnesses, values, noise, ref i) is { } error; i++)
        {
            T x = witnesses.Points[i];
            if (T.IsNaN(error) ? !sampler.IsUsableAround(x) : !Explains(NoiseProbe<T>.Measure(sampler, x), error))
                return x;
        }

        return null;
    }

    // Once cancellation shows on the way to a 0/0, the values beyond mean nothing, even those that look calm.
    private T? AlongPath(Witnesses path, Series<T> candidate, T noise)
    {
        int i = 0;
        return NextMismatch(path, candidate.Evaluate(path.Canonical), noise, ref i) is { } error && !T.IsNaN(error)
            && !Explains(NoiseProbe<T>.Measure(sampler, path.Points[i]), error)
            ? path.Points[i]
            : null;
    }

    /// <summary>
    /// Moves on to the next point that the known noise does not explain, and gives its error: NaN if it has no value.
    /// </summary>
    private T? NextMismatch(Witnesses witnesses, Series<T> values, T noise, ref int index)
    {
        Sample<T>[] samples = witnesses.Samples;
        for (; (index = NextBeyond(LargestMiss, samples, values, index)) < samples.Length; index++)
        {
            Sample<T> sample = samples[index];
            T error = sample.IsUsable ? (sample.Value - values[index]).Magnitude : T.NaN;
            if (!Explains(noise + sample.Error, error))
                return error;
            if (Explains(noise, error))
                LargestMiss = T.Max(LargestMiss, error);
        }

        return null;
    }

    // Nearly every point ends here, and a small job spends much of its time on them.
    private static int NextBeyond(T distance, Sample<T>[] samples, Series<T> values, int index)
    {
        (T[] real, T[] imaginary) = (values.Real, values.Imaginary);
        for (; index < samples.Length; index++)
        {
            ComplexNumber<T> value = samples[index].Value;
            T across = imaginary.Length == 0 ? value.Imaginary : value.Imaginary - imaginary[index];
            if (!(T.Abs(value.Real - real[index]) + T.Abs(across) <= distance))
                break;
        }

        return index;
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
        if (scattered.TryGetValue(count, out Witnesses? witnesses))
            return witnesses;
        T[] canonical = Scatter<T>.Canonical(count), points = GC.AllocateUninitializedArray<T>(count);
        (T half, T middle) = (interval.HalfLength, interval.Midpoint);
        for (int i = 0; i < count; i++)
            points[i] = middle + half * canonical[i];

        // Unless the interval is far from 0, a point is within a rounding or two of the one meant, and well inside.
        return scattered[count] = interval.Reach <= interval.Length + interval.Length
            ? new(points, canonical, sampler.At(points))
            : Take(Array.ConvertAll(points, sampler.Inside));
    }

    private Witnesses Take(T[] points) =>
        new(points, Array.ConvertAll(points, interval.ToCanonical), sampler.At(points));

    private sealed record Witnesses(T[] Points, T[] Canonical, Sample<T>[] Samples);
}
