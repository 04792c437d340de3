namespace FastFred.Operators;

/// <summary>A function that can be sampled at any place, with what is known of where it has fine structure.</summary>
internal sealed class Source<T>(Func<Place<T>[], Sample<T>[]> sample)
    where T : struct, IFloatingPointIeee754<T>
{
    // A fit of a few dozen segments takes some thousands of samples, so this many mean that it will never end.
    private const int Budget = 400_000, BudgetForSpan = 4000;

    private readonly Interval<T>[] features = [];
    private T noise;
    private long taken, allowed = Budget;

    public Source(Func<Place<T>, Sample<T>> function, CancellationToken cancellation = default)
        : this(places =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Array.ConvertAll(places, function.Invoke);
        })
    {
    }

    /// <summary>Intervals that may each hold a bump. Only those with no other inside them are kept.</summary>
    public IEnumerable<(T Start, T End)> Features
    {
        init
        {
            List<Interval<T>> kept = [];
            foreach ((T start, T end) in value.Where(IsResolvable).OrderBy(f => f.End).ThenByDescending(f => f.Start))
            {
                if (kept.Count == 0 || start > kept[^1].Start)
                    kept.Add(new(start, end));
            }

            features = [.. kept];
        }
    }

    /// <summary>Ascending points at which every segment is compared with the function.</summary>
    public T[] Witnesses { get; init; } = [];

    public IProgress<double>? Progress { get; init; }

    private Sample<T>[] Testimony => field ??= sample(Array.ConvertAll(Witnesses, x => new Place<T>(x)));

    /// <summary>The features of a function that is no finer than these segments.</summary>
    public static IEnumerable<(T Start, T End)> FeaturesOf(IEnumerable<Segment<T>> segments) =>
        segments.Where(segment => !segment.IsZero).Select(segment => (segment.Start.Value, segment.End.Value));

    public void BeginSpan() => allowed += BudgetForSpan;

    public void ForgetNoise() => noise = T.Zero;

    /// <summary>
    /// Takes note of noise that the samples did not declare, if it is mere rounding beside the largest value. That of
    /// 1 − cos x shows long before it takes all the digits, and is counted from there on.
    /// </summary>
    public void NoticeNoise(T size)
    {
        T largest = Testimony.Select(one => one.IsUsable ? one.Value.Magnitude : T.Zero).DefaultIfEmpty().Max();
        noise = size <= T.ScaleB(largest, 8 - Rounding<T>.Bits) ? T.Max(noise, size) : noise;
    }

    public Sample<T>[] At(Place<T>[] places)
    {
        if ((taken += places.Length) > allowed)
            throw new EndlessFitException(Unresolved<T>.Rounded(places[0].Value));

        // The work to come is unknown, so the report creeps toward 1.
        Progress?.Report(taken / (taken + (double)(allowed - Budget)));
        return Array.ConvertAll(sample(places), one => one with { Error = one.Error + noise });
    }

    /// <summary>Whether a feature is so small beside the chart that it could slip between its first 17 nodes.</summary>
    public bool HidesFeature(Place<T> start, Place<T> end, Chart<T> chart)
    {
        (T low, T high) = (start.Value, end.Value);
        for (int i = features.CountWhile(f => f.Start < low); i < features.Length && features[i].End <= high; i++)
        {
            T Coordinate(T x) => chart.Coordinate(new Place<T>(x) - chart.Origin);
            if (T.ScaleB(T.Abs(Coordinate(features[i].End) - Coordinate(features[i].Start)), 3) < T.Abs(chart.Span))
                return true;
        }

        return false;
    }

    /// <summary>Whether the segment matches the function at each witness within it.</summary>
    public bool Confirms(Segment<T> segment)
    {
        int i = Witnesses.CountWhile(x => new Place<T>(x) - segment.Start <= T.Zero);
        for (; i < Witnesses.Length && new Place<T>(Witnesses[i]) - segment.End < T.Zero; i++)
        {
            Sample<T> own = segment.At(new(Witnesses[i]));
            T allowance = T.ScaleB(own.Error + Testimony[i].Error, 2) + Rounding<T>.Negligible;
            if (Testimony[i].IsUsable && (own.Value - Testimony[i].Value).Magnitude > allowance)
                return false;
        }

        return true;
    }

    private static bool IsResolvable((T Start, T End) feature) =>
        T.IsFinite(feature.End - feature.Start)
            && feature.End - feature.Start > T.ScaleB(Rounding<T>.Slack(feature.End), 8);
}
