using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>Fits segments to what an operation makes of other functions, with two kinds of error kept apart.</summary>
/// <remarks>
/// <para>
/// Noise is what makes the samples rough: rounding, and the seams between the inputs' segments. It is read from the
/// inputs' coefficients, never from their estimates, and it alone sets the tolerance of the fit.
/// </para>
/// <para>
/// Inherited error is smooth. It is found afterwards, by the same operation at a few points of each segment, and takes
/// no safety factor. Neither its largest size nor its largest share of a value is raised by the way it is held, so
/// along a chain of operations it grows only by what each adds.
/// </para>
/// </remarks>
internal static class DerivedFit<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Cutting off tails leaves errors up to this size in the last segments, whose own estimates say so.
    private static readonly T Underflow = T.ScaleB(Rounding<T>.Negligible, Rounding<T>.Bits + 8);

    private static readonly T RoundingShare = T.ScaleB(Rounding<T>.Epsilon, 12);

    /// <summary>Gives the sampler of an operation, from the segments of each input.</summary>
    public delegate Sampler<T> Operation(Segment<T>[][] inputs);

    public static Outcome<Segment<T>[]> Of(
        Segment<T>[][] inputs,
        Operation operation,
        T[] breaks,
        T[]? checkPoints = null,
        IProgress<double>? progress = null,
        Sampler<T>? errors = null) =>
        SegmentFitter<T>.Fit(
            AboveUnderflow(operation(Array.ConvertAll(inputs, WithNoiseAlone))), breaks, checkPoints, progress)
            .Select<Segment<T>[]>(row =>
            {
                Sampler<T> withErrors = errors ?? operation(inputs);
                return Array.ConvertAll(row, segment => Inheriting(segment, withErrors));
            });

    /// <summary>The same values, with their roughness in place of their errors.</summary>
    public static Segment<T>[] WithNoiseAlone(Segment<T>[] row)
    {
        // A seam is charged to the side whose weight is larger there, which does not magnify it elsewhere.
        T Seam(int i, int other)
        {
            if (other < 0 || other == row.Length || (row[other].IsZero && !row[i].IsZero))
                return T.Zero;
            Place<T> x = other < i ? row[i].Start : row[i].End;
            if (row[i].WeightAt(x) < row[other].WeightAt(x))
                return T.Zero;
            T jump = x.IsBreak ? T.Zero : (row[i].At(x).Value - row[other].At(x).Value).Magnitude;
            return jump <= T.ScaleB(Rounding<T>.Negligible, 12) ? T.Zero
                : T.MinNumber(jump / row[i].WeightAt(x), row[i].Height + jump);
        }

        return [.. row.Select((segment, i) => segment with
        {
            Error = Rounding<T>.Slack(segment.Height) + T.Max(Seam(i, i - 1), Seam(i, i + 1)),
            RelativeError = segment.IsRoughTail ? T.One : T.Zero,
        })];
    }

    // The noise of cut-off tails is a constant. Measured, it would feed on what the last fit made of it.
    private static Sampler<T> AboveUnderflow(Sampler<T> sampler)
    {
        static Sample<T> Raised(Sample<T> one) => one with { Error = one.Error + T.ScaleB(Rounding<T>.Negligible, 2) };
        return Sampler<T>.OfPlaces(places => Array.ConvertAll(sampler.At(places), Raised), sampler.Interval) with
        {
            Features = sampler.Features,
            DeclaresAllNoise = true,
        };
    }

    private static Segment<T> Inheriting(Segment<T> segment, Sampler<T> sampler)
    {
        // Errors of mere rounding vary slowly. Any other may peak between the ends and the middle.
        List<Probe> probes = Probes(segment, sampler, PlacesIn(segment));
        (T least, T most) = Shares(probes);
        if (!segment.Chart.IsTail && !(most <= RoundingShare && most <= T.ScaleB(least, 3)))
        {
            probes.AddRange(Probes(segment, sampler, [Quarter(segment, 1), Quarter(segment, 3)]));
            (least, most) = Shares(probes);
        }

        if (probes.Count == 0)
            return segment;

        // A share of each value passes through a positive kernel unchanged, but would vanish at a zero.
        T limit = T.ScaleB(T.One, -10), share = most <= limit && !MayVanish(segment) ? most : T.Min(limit, least);
        (T rest, T largest) = (T.Zero, T.Zero);
        foreach ((T error, T size, T weight) in probes)
            (rest, largest) = (T.Max(rest, (error - share * size) / weight), T.Max(largest, error));
        Segment<T> held = segment with
        {
            Error = segment.Error + T.Min(rest, T.ScaleB(Rounding<T>.Overflow, -8)),
            RelativeError = segment.RelativeError + share,
        };
        bool isBounded = !segment.Chart.IsTail || T.Sign(segment.Rate) * T.Sign(segment.Chart.Span) <= 0;
        T own = segment.Error + segment.RelativeError * segment.Height;
        return isBounded ? held with { ErrorCap = own + largest } : held;
    }

    private static List<Probe> Probes(Segment<T> segment, Sampler<T> sampler, Place<T>[] places)
    {
        List<Probe> probes = [];
        Sample<T>[] samples = sampler.At(places);
        for (int i = 0; i < places.Length; i++)
        {
            (T error, T weight) = (Lasting(samples[i]), segment.WeightAt(places[i]));
            if (error > T.Zero && T.IsFinite(error) && T.IsNormal(weight))
                probes.Add(new(error, segment.At(places[i]).Value.Magnitude, weight));
        }

        return probes;
    }

    private static (T Least, T Most) Shares(List<Probe> probes)
    {
        (T least, T most) = (T.PositiveInfinity, T.Zero);
        foreach (Probe probe in probes)
            (least, most) = (T.Min(least, probe.Error / probe.Size), T.Max(most, probe.Error / probe.Size));
        return (least, most);
    }

    // Held as a share of the values beside it, the error of a cut-off tail would creep inward with each step.
    private static T Lasting(Sample<T> sample) => T.Max(
        sample.Error - Underflow, T.Min(sample.Error, T.ScaleB(sample.Value.Magnitude, 10 - Rounding<T>.Bits)));

    private static bool MayVanish(Segment<T> segment)
    {
        Series<T> series = segment.Series;
        if (segment.Height < T.ScaleB(series.SizeAt(0), 1))
            return false;

        T[] points = [-T.One, .. Scatter<T>.Over(new(-T.One, T.One), 2 * series.Length + 16), T.One];
        Series<T> values = series.Evaluate(points);
        for (int j = 0; j < points.Length; j++)
        {
            if (!((values[j] / series[0]).Real * T.CreateChecked(32) > T.One))
                return true;
        }

        return false;
    }

    private static Place<T>[] PlacesIn(Segment<T> segment)
    {
        Chart<T> chart = segment.Chart;
        if (chart.IsTail)
        {
            var grading = new GeometricCells<T>(chart.Origin, chart.PlaceAt(T.Zero), T.IsPositive(chart.Span));
            int room = Math.Max(0, grading.Room(grading.First));
            return Array.ConvertAll([0, 4, 16, 64], octaves => grading.Beyond(grading.First, Math.Min(octaves, room)));
        }

        // At a break itself a value may be that of the other side.
        T step = Rounding<T>.Epsilon * (segment.End - segment.Start);
        return
        [
            segment.Start.IsBreak ? segment.Start + step : segment.Start,
            Quarter(segment, 2),
            segment.End.IsBreak ? segment.End + -step : segment.End,
        ];
    }

    private static Place<T> Quarter(Segment<T> segment, int count) =>
        segment.Chart.PlaceAt(T.ScaleB(segment.Chart.Span, -2) * T.CreateChecked(count));

    private readonly record struct Probe(T Error, T Size, T Weight);
}
