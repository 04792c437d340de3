using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>
/// The form that every part of a function can take: exp(rate · s) times a Legendre series in the chart's s.
/// </summary>
/// <remarks>
/// <code>
///   chart          rate   holds
///   linear         0      a polynomial piece
///   linear         any    exponential growth or decay, with the small values as accurate as the large
///   logarithmic    γ      |x − anchor|^γ times a slowly changing factor, over many octaves
///   tail           γ      that power alone, all the way to the anchor or to infinity
/// </code>
/// A segment may cover less than its chart does.
/// </remarks>
internal sealed record Segment<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public Segment(Place<T> start, Place<T> end, Series<T> series)
        : this(start, end, Chart<T>.Between(start, end), series)
    {
    }

    public Segment(Place<T> start, Place<T> end, Chart<T> chart, Series<T> series) =>
        (Start, End, Chart, Series) = (start, end, chart, series);

    public Place<T> Start { get; init; }

    public Place<T> End { get; init; }

    public Chart<T> Chart { get; init; }

    public T Rate { get; init; }

    public Series<T> Series
    {
        get;
        init => (field, Height) = (value.RealIfPossible(), value.SumOfSizes(T.One));
    }

    /// <summary>The error of the series, which the weight multiplies too.</summary>
    public T Error
    {
        get;
        init => (field, ErrorCap) = (value, T.PositiveInfinity);
    }

    /// <summary>A further error, in proportion to each value. Convolution passes it on unspread.</summary>
    public T RelativeError { get; init; }

    /// <summary>The most that those two come to at any point. A new <see cref="Error"/> lifts it.</summary>
    public T ErrorCap { get; init; } = T.PositiveInfinity;

    /// <summary>A bound on the series.</summary>
    public T Height { get; private init; }

    /// <summary><see cref="Error"/> with the rounding of the series' sum.</summary>
    public T SumError => Error + T.ScaleB(Height, -Rounding<T>.Bits);

    /// <summary>The power of two that the series and its error reach.</summary>
    public int Exponent => T.ILogB(T.MaxNative(Height + Error, Rounding<T>.Floor));

    public bool IsZero => T.IsZero(Height);

    /// <summary>Whether this is a tail that only continues the last slope, as that of a logarithm must.</summary>
    public bool IsRoughTail => Chart.IsTail && RelativeError >= T.One;

    public bool IsPolynomial => T.IsZero(Rate) && Start.IsNumber && End.IsNumber && !Chart.IsTail
        && Chart == Chart<T>.Between(Start, End);

    /// <summary>The power of the distance from the anchor, between it and a place.</summary>
    public static Segment<T> InnerTail(Place<T> anchor, Place<T> from, Series<T> value) =>
        Tail(from, anchor, new(anchor, from - anchor, T.NegativeInfinity), value);

    /// <summary>The power of the distance from the anchor, from a place to infinity.</summary>
    public static Segment<T> OuterTail(Place<T> anchor, Place<T> from, Series<T> value) => Tail(
        from,
        Place<T>.Break(T.CopySign(T.PositiveInfinity, from - anchor)),
        new(anchor, from - anchor, T.PositiveInfinity),
        value);

    /// <summary>The offset from the chart's origin, brought within the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Confine(T offset) => T.Max(Start - Chart.Origin, T.Min(offset, End - Chart.Origin));

    public T CoordinateOf(Place<T> x) => Chart.Coordinate(Confine(x - Chart.Origin));

    /// <summary>The logarithm of the weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Growth(T s) => T.IsZero(Rate) ? T.Zero : Rate * s;

    public T WeightAt(Place<T> x) => T.IsZero(Rate) ? T.One : T.Exp(Rate * CoordinateOf(x));

    public Sample<T> At(Place<T> x) => AtCoordinate(CoordinateOf(x));

    /// <summary>The values at some numbers, with the series summed at them all together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sample<T>[] At(ReadOnlySpan<T> points)
    {
        (T least, T most) = (Start - Chart.Origin, End - Chart.Origin);
        var coordinates = new T[points.Length];
        for (int i = 0; i < points.Length; i++)
            coordinates[i] = T.ClampNative(new Place<T>(points[i]) - Chart.Origin, least, most);
        Chart.ToCoordinates(coordinates);
        return AtCoordinates(coordinates);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sample<T>[] AtCoordinates(T[] coordinates)
    {
        Series<T> sums = SumsAt(coordinates);
        var samples = new Sample<T>[coordinates.Length];
        for (int i = 0; i < samples.Length; i++)
            samples[i] = Weighted(sums[i], coordinates[i]);
        return samples;
    }

    /// <summary>The series at these coordinates, without the weight.</summary>
    public Series<T> SumsAt(T[] coordinates)
    {
        var sums = new Series<T>(new T[coordinates.Length], Series.IsReal ? [] : new T[coordinates.Length]);
        Chart.Sum(Series, T.One, coordinates, sums.Real, sums.Imaginary);
        return sums;
    }

    public Sample<T> AtCoordinate(T s) => Weighted(Series.Evaluate(Chart.Canonical(s)), s);

    /// <summary>The value at a coordinate, given the sum of the series there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sample<T> Weighted(ComplexNumber<T> sum, T s)
    {
        T growth = Growth(s), error = Error + RelativeError * sum.Magnitude;
        T rounding = Height * Rounding<T>.Epsilon;
        if (T.IsZero(growth))
            return new(sum, T.Min(error, ErrorCap) + rounding);

        T weight = T.Exp(growth);
        static T Weigh(T part, T weight) => T.IsZero(part) ? part : part * weight;
        var value = new ComplexNumber<T>(Weigh(sum.Real, weight), Weigh(sum.Imaginary, weight));

        // A slope that is only the last one seen does not prove that the function falls to 0.
        if (IsRoughTail && T.IsNegative(Chart.Span))
            return new(value, T.Max(Height, value.Magnitude));
        rounding += (T.Abs(growth) + T.One) * (Rounding<T>.Epsilon + Rounding<T>.Epsilon) * sum.Magnitude;
        error = T.Min(Weigh(error, weight), ErrorCap) + Weigh(rounding, weight) + T.Epsilon;
        return new(value, T.IsFinite(growth) ? error : T.Zero);
    }

    /// <summary>The segment of x ↦ f(−x).</summary>
    public Segment<T> Reflect()
    {
        Segment<T> turned = this with { Start = -End, End = -Start };
        if (IsPolynomial)
            return turned with { Chart = Chart<T>.Between(-End, -Start), Series = Series.Reflect() };
        return Chart.IsLogarithmic
            ? turned with { Chart = new(-Chart.Origin, -Chart.Reference, Chart.Span) }
            : turned with { Chart = new(-Chart.Origin, T.Zero, -Chart.Span), Rate = -Rate };
    }

    /// <summary>The same shape with its anchors shifted or rounded.</summary>
    public Segment<T> Moved(Func<T, T> move)
    {
        Place<T> Move(Place<T> place) => place with { Anchor = move(place.Anchor) };
        (Place<T> start, Place<T> end) = (Move(Start), Move(End));
        Chart<T> chart = IsPolynomial ? Chart<T>.Between(start, end) : Chart with { Origin = Move(Chart.Origin) };
        return this with { Start = start, End = end, Chart = chart };
    }

    /// <summary>The part between two places within it.</summary>
    public Segment<T> Clip(Place<T> start, Place<T> end)
    {
        if (!IsPolynomial || (start == Start && end == End))
            return this with { Start = start, End = end };
        Series<T> part = Series.Restrict(Chart.Canonical(CoordinateOf(start)), Chart.Canonical(CoordinateOf(end)));
        return new(start, end, part)
        {
            Error = SumError,
            RelativeError = RelativeError,
            ErrorCap = ErrorCap + T.ScaleB(Height, -Rounding<T>.Bits),
        };
    }

    private static Segment<T> Tail(Place<T> from, Place<T> to, Chart<T> chart, Series<T> value) =>
        to - from > T.Zero ? new(from, to, chart, value) : new(to, from, chart, value);
}
