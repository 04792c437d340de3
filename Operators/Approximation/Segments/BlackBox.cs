namespace FastFred.Operators;

/// <summary>
/// A function of which nothing is known but its samples, so that every claim about it must be checked.
/// </summary>
internal sealed class BlackBox<T>(Func<T, T, Sample<T>> function, T[] breaks, ApproximationOptions<T> options)
    where T : struct, IFloatingPointIeee754<T>
{
    // Toward infinity, the check points are spread evenly over these octaves of the distance.
    private const int NearestOctave = -10, Octaves = 64;

    /// <summary>Points at which an earlier attempt was found wrong.</summary>
    public IEnumerable<T> Suspects { get; set; } = [];

    private Interval<T> Domain => new(breaks[0], breaks[^1]);

    /// <summary>
    /// A delegate of x alone, as one of an anchor and an offset. Its error is what the next number does to it, which
    /// shows both the rounding of x and its own noise.
    /// </summary>
    public static Func<T, T, Sample<T>> Anchored(Func<T, Sample<T>> function) => (anchor, offset) =>
    {
        T Next(T x) => T.IsNegative(offset) ? T.BitDecrement(x) : T.BitIncrement(x);
        T x = anchor + offset == anchor && !T.IsZero(offset) ? Next(anchor) : anchor + offset;
        Sample<T> sample = function(x);
        T change = (function(Next(x)).Value - sample.Value).Magnitude;
        return sample with { Error = sample.Error + T.MaxNumber(change, T.Zero) };
    };

    /// <exception cref="NumericalException">
    /// The function cannot be resolved, is not integrable, or was never seen.
    /// </exception>
    public Fun<T> Fit(bool isWatched)
    {
        IEnumerable<T> points = breaks.Zip(breaks[1..], (start, end) => new Interval<T>(start, end))
            .SelectMany(CheckPoints).Concat(options.Landmarks).Concat(Suspects);
        var source = new Source<T>(At, isWatched ? options.CancellationToken : default)
        {
            Witnesses = [.. points.Where(x => Domain.Contains(x) && Array.BinarySearch(breaks, x) < 0).Order()],
            Progress = isWatched ? options.Progress : null,
        };
        Fun<T> fit = SegmentFitter<T>.Fit(source, breaks);
        if (!Domain.IsBounded && Array.TrueForAll(fit.Segments, segment => segment.IsZero))
        {
            throw new NumericalException($"The function is zero at every point examined on {Domain}. If it has mass "
                + "far from 0, give a finite interval around that place, or name the place as a landmark.");
        }

        RequireIntegrable(fit.Segments);
        RequireMassKnown(fit.Segments);
        return fit;
    }

    /// <summary>The function's own values at some points. At a break they are the limits from the right.</summary>
    public Sample<T>[] ValuesAt(T[] points) => Array.ConvertAll(points, x =>
    {
        if (Array.BinarySearch(breaks, x) < 0)
            return Fun<T>.WithRoundingOfX(At, x);
        T depth = x == Domain.End ? -Rounding<T>.Depth : Rounding<T>.Depth;
        Sample<T> near = At(new(x, depth)), far = At(new(x, T.ScaleB(depth, 16)));
        bool vanishes = near.Value.Magnitude + near.Value.Magnitude < far.Value.Magnitude;
        return vanishes
            ? new(T.Zero, near.Error)
            : near with { Error = near.Error + (far.Value - near.Value).Magnitude };
    });

    /// <exception cref="NumericalException">A singular point has a power of −1 or less.</exception>
    public static void RequireIntegrable(Segment<T>[] segments)
    {
        foreach (Segment<T> tail in segments)
        {
            if (T.IsNegativeInfinity(tail.Chart.Span) && !tail.IsZero && tail.Rate + T.One <= Rounding<T>.Slack(T.One))
            {
                throw new NumericalException(
                    FormattableString.Invariant($"The function has a singularity at x = {tail.Chart.Origin.Value} ")
                    + $"that is not integrable: it grows like the power {Unresolved<T>.Rounded(tail.Rate)} of the "
                    + "distance. Keep that point out of the interval.");
            }
        }
    }

    private Sample<T> At(Place<T> place)
    {
        Sample<T> sample = function(place.Anchor, place.Offset);
        return T.IsZero(options.Tolerance)
            ? sample
            : sample with { Error = sample.Error + options.Tolerance * sample.Value.Magnitude };
    }

    private IEnumerable<T> CheckPoints(Interval<T> span)
    {
        // A pulse may rise from an end and die away long before the first even check point.
        T length = span.IsBounded ? span.Length : T.One;
        return Enumerable.Range(1, Rounding<T>.Bits / 4).Select(k => T.ScaleB(length, -4 * k))
            .SelectMany(distance => new[] { span.Start + distance, span.End - distance }).Concat(SpreadPoints(span));
    }

    private IEnumerable<T> SpreadPoints(Interval<T> span)
    {
        if (span.IsBounded)
        {
            T share = Domain.IsBounded ? span.Length / Domain.Length : T.One / T.CreateChecked(breaks.Length);
            return Scatter<T>.Over(span, Math.Max(16, int.CreateChecked(share * T.CreateChecked(options.CheckPoints))));
        }

        T anchor = Place<T>.CoreOf(span).Anchor.Value;
        T step = T.CreateChecked(Octaves) / T.CreateChecked(options.CheckPoints);
        return Enumerable.Range(0, options.CheckPoints)
            .Select(i => T.ScaleB(T.Exp2(Scatter<T>.Offset(i) * step), NearestOctave))
            .SelectMany(distance => new[] { anchor - distance, anchor + distance }).Where(span.Contains);
    }

    /// <summary>The fit ends, with honest errors, whatever it is given. Here a pole that was not named shows.</summary>
    private void RequireMassKnown(Segment<T>[] segments)
    {
        (Segment<T> Segment, ProductIntegral<T> Integral)[] parts = [.. segments
            .Where(segment => T.IsFinite(segment.End - segment.Start))
            .Select(segment => (segment, new ProductIntegral<T>(Overlap<T>.Of(segment))))];
        T size = T.Zero, error = T.Zero;
        foreach ((Segment<T> segment, ProductIntegral<T> integral) in parts)
        {
            // Rounding x leaves errors on a narrow peak, and underflow in a tail, but neither is a lost segment.
            bool isUnderflow = segment.IsZero && segment.Error * Rounding<T>.HalfDigits <= Rounding<T>.Negligible;
            bool isLost = !isUnderflow && T.ScaleB(integral.Result.Error, 10) > integral.Size;
            (size, error) = (size + integral.Size, isLost ? error + integral.Result.Error : error);
        }

        if (error <= size * (T.ScaleB(Rounding<T>.HalfDigits, -3) + T.ScaleB(options.Tolerance, 4)))
            return;
        Segment<T> worst = parts.MaxBy(part => part.Integral.Result.Error).Segment;
        string place = Unresolved<T>.Rounded(
            T.IsNegativeInfinity(worst.Chart.Span) ? worst.Chart.Origin.Value : worst.Start.Value);
        throw new NumericalException(worst.IsRoughTail
            ? $"The function has a singularity at x = {place} that is not integrable, or so nearly so that its "
                + "integral cannot be found. Keep that point out of the interval."
            : $"The function on {Domain} is not resolved near x = {place}: it has a pole or a singular point there, or "
                + "rounding takes over half its digits. Keep that point out of the interval. In C#, an integrable "
                + "singularity needs ApproximatePiecewise, with a breakpoint there and a delegate of the distance.");
    }
}
