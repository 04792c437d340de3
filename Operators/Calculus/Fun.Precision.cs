using static System.FormattableString;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The same pieces in another precision. A wider one adds no accuracy.</summary>
    /// <typeparam name="TOther">The new precision.</typeparam>
    /// <exception cref="ArgumentException">The domain is too short or too long for the new precision.</exception>
    /// <exception cref="NumericalException">The function is too large or too small for the new precision.</exception>
    public Fun<TOther> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        if (this is Fun<TOther> same)
            return same;
        static TOther Round(T x) => TOther.CreateSaturating(x);
        static Interval<TOther> RoundEnds(Interval<T> interval) => new(Round(interval.Start), Round(interval.End));

        Interval<TOther> domain = Domain.IsBounded ? RoundEnds(Domain).RequireBounded() : RoundEnds(Domain);
        bool narrows = Rounding<TOther>.Bits < Rounding<T>.Bits;
        if (!IsPolynomial)
            return narrows ? Narrow(domain) : new(Segments.Select(Widen<TOther>), Round(endTolerance));

        T size = Row.Max(piece => piece.Series.Largest());
        if (narrows && !T.IsZero(size) && !TOther.IsNormal(Round(size)))
        {
            throw new NumericalException(Invariant($"A function of size {size:E1} overflows or underflows in the new ")
                + "precision. Scale it, or keep the present precision.");
        }

        T rounding = narrows ? T.CreateChecked(Rounding<TOther>.Epsilon) : T.Zero;
        Piece<TOther>[] rounded = [.. Row
            .Where(piece => Round(piece.Interval.Start) < Round(piece.Interval.End))
            .Select(piece => new Piece<TOther>(
                RoundEnds(piece.Interval),
                Convert<TOther>(piece.Series),
                new(Round(piece.Sampling.Error), Round(piece.Sampling.Size)),
                Round(piece.Error + piece.Series.SumOfSizes(rounding))))];
        return rounded.Length > 0
            ? new Fun<TOther>(rounded, Round(endTolerance))
            : throw new ArgumentException("Every piece is too short for the new precision: keep the present one.");
    }

    private static Series<TOther> Convert<TOther>(Series<T> series)
        where TOther : struct, IFloatingPointIeee754<TOther> => new(
            Array.ConvertAll(series.Real, TOther.CreateSaturating),
            Array.ConvertAll(series.Imaginary, TOther.CreateSaturating));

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
        return new(WidePlace(segment.Start), WidePlace(segment.End), wide, Convert<TOther>(segment.Series))
        {
            Rate = Wide(segment.Rate),
            Error = Wide(segment.SumError),
            RelativeError = Wide(segment.RelativeError + Rounding<T>.Epsilon * growth),
        };
    }

    // A narrow type lacks the range of a wide one's ladders, and needs fewer terms, so its segments are found afresh.
    private Fun<TOther> Narrow<TOther>(Interval<TOther> domain)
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

        var source = new Source<TOther>(At)
        {
            Features = Source<T>.FeaturesOf(Segments).Select(feature => (Round(feature.Start), Round(feature.End))),
        };
        return SegmentFitter<TOther>.Fit(source, domain.CutAt(breaks.Keys), Round(endTolerance));
    }
}
