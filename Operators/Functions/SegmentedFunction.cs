using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Functions;

/// <summary>
/// A singular or unbounded function, or one of wide range, as <see cref="Segment{T}"/>s. Each value is accurate beside
/// the values nearby.
/// </summary>
internal sealed class SegmentedFunction<T>(Piece<T>[] pieces, T endTolerance) : PieceList<T>(pieces, endTolerance)
    where T : struct, IFloatingPointIeee754<T>
{
    public override bool IsPolynomial => false;

    /// <summary>
    /// The segments on a part of the domain. An end within rounding of a break is taken to be that break.
    /// </summary>
    public static Fun<T> Clip(Fun<T> f, Interval<T> part)
    {
        T[] breaks = f.Segments.Breaks();
        T Settle(T end) => breaks.Length > 0 && Partition<T>.Nearest(breaks, end) is var near
            && T.Abs(near - end) <= T.Min(Rounding<T>.Slack(near), T.ScaleB(part.Length, -2)) ? near : end;
        Place<T> start = Place<T>.Break(T.Max(Settle(part.Start), f.Domain.Start));
        Place<T> end = Place<T>.Break(T.Min(Settle(part.End), f.Domain.End));
        List<Segment<T>> kept = [.. f.Segments.Where(s => s.End - start > T.Zero && end - s.Start > T.Zero)
            .Select(s => s.Clip(s.Start - start > T.Zero ? s.Start : start, end - s.End > T.Zero ? s.End : end))];

        // A gap at an end becomes a zero segment, so that the domain is the whole part.
        if (kept.Count == 0 || kept[0].Start != start)
            kept.Insert(0, new(start, kept.Count == 0 ? end : kept[0].Start, Series<T>.Zero));
        if (kept[^1].End != end)
            kept.Add(new(kept[^1].End, end, Series<T>.Zero));
        T AsAsked(T x) => x == start.Anchor ? part.Start : x == end.Anchor ? part.End : x;
        return new(kept.Select(segment => segment.Moved(AsAsked)), f.EndTolerance);
    }

    public override Sample<T> Moment(int power, T centre)
    {
        Segment<T>[] rest = [.. Row.Where(piece => !piece.IsPolynomial).SelectMany(piece => piece.Segments)];
        return PolynomialMoments<T>.Of(Row.Where(piece => piece.IsPolynomial), power, centre) + (power == 0
            ? ProductIntegral<T>.Of(rest)
            : ProductIntegral<T>.Convolution(PowerOfMinusX(power), rest, new(centre)).Converged);
    }

    public override Fun<T> Restrict(Interval<T> part) => PolynomialForm<T>.Of(Clip(new(this), part));

    public override Fun<T> Scale(Scaling<T> scaling) => Select(segment => segment with
    {
        Series = scaling.Map(segment.Series),
        Error = scaling.ErrorOf(segment.Error, segment.Height),
        ErrorCap = T.IsFinite(segment.ErrorCap) ? scaling.ErrorOf(segment.ErrorCap, segment.Height) : segment.ErrorCap,
    });

    public override Fun<T> Reflect() => new(Segments.Reverse().Select(segment => segment.Reflect()), EndTolerance);

    public override Fun<T> WithErrors(Func<T, T> change) => Select(segment =>
        segment with
        {
            Error = change(segment.Error + segment.RelativeError * segment.Height),
            RelativeError = T.Zero,
        });

    public override Outcome<Fun<T>> Derivative() =>
        Integrability<T>.CheckPowers(Array.ConvertAll(Segments, Differentiate))
            .Select(row => new Fun<T>(row, EndTolerance));

    public override Outcome<Fun<T>> Antiderivative() => RunningIntegral<T>.Fit(new(this));

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => Rounding<TOther>.Bits < Rounding<T>.Bits
        ? Narrow<TOther>()
        : new Fun<TOther>(Segments.Select(Widen<TOther>), TOther.CreateSaturating(EndTolerance));

    private static Segment<T> Differentiate(Segment<T> segment)
    {
        Chart<T> chart = segment.Chart;
        T stretch = (T.One + T.One) / chart.Span, divisor = chart.IsLogarithmic ? chart.Reference : T.One;
        T error = segment.SumError + segment.RelativeError * segment.Height;
        T gain = T.Abs(segment.Rate) + (chart.IsTail ? T.One : T.Abs(stretch) * segment.Series.SlopeGain);
        return segment with
        {
            Series = (segment.Series.Differentiate() * stretch + segment.Series * segment.Rate)
                .Select((x, _) => x / divisor),
            Rate = chart.IsLogarithmic ? segment.Rate - T.One : segment.Rate,
            Error = error / T.Abs(divisor) * gain,
            RelativeError = segment.IsRoughTail ? T.One : T.Zero,
        };
    }

    private static Segment<T>[] PowerOfMinusX(int power)
    {
        (Place<T> zero, Place<T> left, Place<T> right) = (Place<T>.Break(T.Zero), new(-T.One), new(T.One));
        Series<T> one = new([T.One], []), signed = power == 1 ? -one : one;
        Segment<T>[] tails =
        [
            Segment<T>.OuterTail(zero, left, one), Segment<T>.InnerTail(zero, left, one),
            Segment<T>.InnerTail(zero, right, signed), Segment<T>.OuterTail(zero, right, signed),
        ];
        return Array.ConvertAll(tails, tail => tail with { Rate = T.CreateChecked(power) });
    }

    private static Segment<TOther> Widen<TOther>(Segment<T> segment)
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        static TOther Wide(T x) => TOther.CreateSaturating(x);
        static Place<TOther> WidePlace(Place<T> place) =>
            new(Wide(place.Anchor), Wide(place.Offset), place.IsAnchoredAtBreak);

        // The rate and the span were rounded in the narrow precision, which the wide one does not know to allow for.
        Chart<T> chart = segment.Chart;
        T growth = T.Abs(segment.Growth(chart.IsTail ? T.Log(Rounding<T>.Floor) : chart.Span));
        var wide = new Chart<TOther>(WidePlace(chart.Origin), Wide(chart.Reference), Wide(chart.Span));
        return new(WidePlace(segment.Start), WidePlace(segment.End), wide, segment.Series.ToPrecision<TOther>())
        {
            Rate = Wide(segment.Rate),
            Error = Wide(segment.SumError),
            RelativeError = Wide(segment.RelativeError + Rounding<T>.Epsilon * growth),
        };
    }

    // A narrow type lacks the range of a wide one's ladders, and needs fewer terms, so its segments are found afresh.
    private Outcome<Fun<TOther>> Narrow<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        static TOther Round(T x) => TOther.CreateSaturating(x);
        Dictionary<TOther, T> breaks = [];
        foreach (T x in Segments.Breaks())
            breaks[Round(x)] = x;
        Sample<TOther> At(Place<TOther> x)
        {
            T anchor = x.IsAnchoredAtBreak
                ? breaks.GetValueOrDefault(x.Anchor, T.CreateChecked(x.Anchor))
                : T.CreateChecked(x.Anchor);
            (ComplexNumber<T> value, T error) = Segments.At(new Place<T>(anchor, T.CreateChecked(x.Offset)));
            return new(new(Round(value.Real), Round(value.Imaginary)), Round(error));
        }

        Interval<TOther> domain = Domain.ToPrecision<TOther>();
        Sampler<TOther> sampler = Sampler<TOther>.OfPlace(At, domain) with
        {
            Features = Segments.Features().Select(feature => (Round(feature.Start), Round(feature.End))),
        };
        return SegmentFitter<TOther>.Fit(sampler, domain.CutAt(breaks.Keys))
            .Select(row => new Fun<TOther>(row, Round(EndTolerance)));
    }

    private Fun<T> Select(Func<Segment<T>, Segment<T>> map) => new(Segments.Select(map), EndTolerance);
}
