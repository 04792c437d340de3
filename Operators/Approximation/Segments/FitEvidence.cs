using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>
/// What one fit of segments knows besides the cell in hand: where features may hide, the values at the check points,
/// the noise seen so far, and any reason to stop.
/// </summary>
internal sealed class FitEvidence<T>(Sampler<T> sampler, T[] checkPoints, IProgress<double>? progress)
    where T : struct, IFloatingPointIeee754<T>
{
    // A fit of a few dozen segments takes some thousands of samples, so this many mean that it will never end.
    private const int Budget = 400_000, BudgetForSpan = 4000;

    private readonly Interval<T>[] features = Innermost(sampler.Features);
    private T noise;
    private long taken, allowed = Budget;

    /// <summary>The first reason why the fit cannot succeed.</summary>
    public NumericalException? Failure { get; private set; }

    public bool DeclaresAllNoise => sampler.DeclaresAllNoise;

    private Sample<T>[] CheckValues => field ??= sampler.At(Array.ConvertAll(checkPoints, x => new Place<T>(x)));

    public void Stop(NumericalException reason) => Failure ??= reason;

    public void BeginSpan() => allowed += BudgetForSpan;

    public void ForgetNoise() => noise = T.Zero;

    /// <summary>
    /// Takes note of noise that the samples did not declare, if it is mere rounding beside the largest value. That of
    /// 1 − cos x shows long before it takes all the digits, and is counted from there on.
    /// </summary>
    public void NoticeNoise(T size)
    {
        T largest = CheckValues.Select(one => one.IsUsable ? one.Value.Magnitude : T.Zero).DefaultIfEmpty().Max();
        noise = size <= T.ScaleB(largest, 8 - Rounding<T>.Bits) ? T.Max(noise, size) : noise;
    }

    public Sample<T>[] At(Place<T>[] places)
    {
        if ((taken += places.Length) > allowed)
            Stop(new EndlessFitException(Unresolved<T>.Rounded(places[0].Value)));

        // The work to come is unknown, so the report creeps toward 1.
        progress?.Report(taken / (taken + (double)(allowed - Budget)));
        return Array.ConvertAll(sampler.At(places), one => one with { Error = one.Error + noise });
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

    /// <summary>Whether the segment matches the function at each check point within it.</summary>
    public bool Confirms(Segment<T> segment)
    {
        int i = checkPoints.CountWhile(x => new Place<T>(x) - segment.Start <= T.Zero);
        for (; i < checkPoints.Length && new Place<T>(checkPoints[i]) - segment.End < T.Zero; i++)
        {
            Sample<T> own = segment.At(new(checkPoints[i]));
            T allowance = T.ScaleB(own.Error + CheckValues[i].Error, 2) + Rounding<T>.Negligible;
            if (CheckValues[i].IsUsable && (own.Value - CheckValues[i].Value).Magnitude > allowance)
                return false;
        }

        return true;
    }

    // A cell that hides a feature also hides any within it.
    private static Interval<T>[] Innermost(IEnumerable<(T Start, T End)> all)
    {
        List<Interval<T>> kept = [];
        foreach ((T start, T end) in all.Where(IsResolvable).OrderBy(f => f.End).ThenByDescending(f => f.Start))
        {
            if (kept.Count == 0 || start > kept[^1].Start)
                kept.Add(new(start, end));
        }

        return [.. kept];
    }

    private static bool IsResolvable((T Start, T End) feature) =>
        T.IsFinite(feature.End - feature.Start)
            && feature.End - feature.Start > T.ScaleB(Rounding<T>.Slack(feature.End), 8);
}
