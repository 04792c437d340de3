using System.Runtime.CompilerServices;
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

    // The function is asked for its values at the check points in blocks, which stay in the cache.
    private const int Block = 256;

    private readonly Interval<T>[] features = Innermost(sampler.Features);
    private readonly Sample<T>[]?[] checkValues = new Sample<T>[]?[(checkPoints.Length + Block - 1) / Block];
    private T? largest;
    private T noise;
    private long taken, allowed = Budget;

    /// <summary>The first reason why the fit cannot succeed.</summary>
    public NumericalException? Failure { get; private set; }

    public bool DeclaresAllNoise => sampler.DeclaresAllNoise;

    public void Stop(NumericalException reason) => Failure ??= reason;

    public void BeginSpan() => allowed += BudgetForSpan;

    public void ForgetNoise() => noise = T.Zero;

    /// <summary>
    /// Takes note of noise that the samples did not declare, if it is mere rounding beside the largest value. That of
    /// 1 − cos x shows long before it takes all the digits, and is counted from there on.
    /// </summary>
    public void NoticeNoise(T size)
    {
        largest ??= Enumerable.Range(0, checkValues.Length).SelectMany(CheckValues)
            .Select(one => one.IsUsable ? one.Value.Magnitude : T.Zero).DefaultIfEmpty().Max();
        noise = size <= T.ScaleB(largest.Value, 8 - Rounding<T>.Bits) ? T.Max(noise, size) : noise;
    }

    public Sample<T>[] At(Place<T>[] places)
    {
        if ((taken += places.Length) > allowed)
            Stop(new EndlessFitException(Unresolved<T>.Rounded(places[0].Value)));

        // The work to come is unknown, so the report creeps toward 1.
        progress?.Report(taken / (taken + (double)(allowed - Budget)));
        Sample<T>[] samples = sampler.At(places);
        return T.IsZero(noise) ? samples : Array.ConvertAll(samples, one => one with { Error = one.Error + noise });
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
        if (checkPoints.Length == 0)
            return true;
        int start = checkPoints.CountWhile(x => new Place<T>(x) - segment.Start <= T.Zero);
        int last = checkPoints.CountWhile(x => new Place<T>(x) - segment.End < T.Zero);
        for (int end; start < last; start = end)
        {
            end = Math.Min(last, (start / Block + 1) * Block);
            T low = checkPoints[start], high = checkPoints[end - 1];
            if (segment.IsZero && low < high && sampler.HasUnderflowed?.Invoke(new(low, high)) == true)
                continue;
            if (!Agree(segment, checkPoints.AsSpan(start..end), CheckValues(start / Block).AsSpan(start % Block)))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Agree(Segment<T> segment, ReadOnlySpan<T> points, ReadOnlySpan<Sample<T>> known)
    {
        // Most check points lie where a tail has underflowed, and there is nothing to compare.
        int first = 0;
        while (segment.IsZero && first < points.Length && known[first].Value.Magnitude <= Rounding<T>.Negligible)
            first++;
        if (first == points.Length)
            return true;

        Sample<T>[] own = segment.At(points);
        T margin = T.CreateChecked(4);
        for (int i = first; i < own.Length; i++)
        {
            T allowance = margin * (own[i].Error + known[i].Error) + Rounding<T>.Negligible;
            if ((own[i].Value - known[i].Value).Magnitude > allowance && known[i].IsUsable)
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample<T>[] CheckValues(int block)
    {
        if (checkValues[block] is { } known)
            return known;
        var places = new Place<T>[Math.Min(Block, checkPoints.Length - block * Block)];
        for (int i = 0; i < places.Length; i++)
            places[i] = new(checkPoints[block * Block + i]);
        return checkValues[block] = sampler.At(places);
    }

    // A cell that hides a feature also hides any within it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Interval<T>[] Innermost(IEnumerable<(T Start, T End)> all)
    {
        (T Start, T End)[] features = [.. all.Where(IsResolvable)];
        Array.Sort(Array.ConvertAll(features, feature => feature.End), features);
        List<Interval<T>> kept = [];
        foreach ((T start, T end) in features)
        {
            if (kept is [.., var last] && start <= last.Start)
                continue;
            if (kept is [.., var same] && same.End == end)
                kept.RemoveAt(kept.Count - 1);
            kept.Add(new(start, end));
        }

        return [.. kept];
    }

    private static bool IsResolvable((T Start, T End) feature) =>
        T.IsFinite(feature.End - feature.Start)
            && feature.End - feature.Start > T.ScaleB(Rounding<T>.Slack(feature.End), 8);
}
