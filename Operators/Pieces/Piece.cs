using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators;

/// <summary>
/// A part of a function: a polynomial on an interval, held as Legendre coefficients, lowest degree first. Only a
/// singular or unbounded function has other pieces too.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class Piece<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Quadrature costs the square of the degree, so it works on parts of about this degree or less.
    private static readonly int SegmentDegree = 2 * Rounding<T>.Bits;

    private readonly Series<T> series;
    private Segment<T>[]? segments;
    private Profile<T>? profile;

    /// <summary>Creates the piece from a copy of its coefficients.</summary>
    /// <param name="interval">The interval onto which the Legendre polynomials are mapped.</param>
    /// <param name="real">The real parts of the coefficients.</param>
    /// <param name="imaginary">The imaginary parts: as many as the real parts, or none.</param>
    /// <exception cref="ArgumentException">There are none or too many, or one is not finite.</exception>
    public Piece(Interval<T> interval, ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary = default)
        : this(interval.RequireBounded(), CheckedCopy(real, imaginary))
    {
    }

    /// <summary>Wraps a computed series, in which a number that is not finite means overflow.</summary>
    internal Piece(Interval<T> interval, Series<T> series, Sampling<T> sampling = default, T error = default)
    {
        Limits.RequireDegree(series.Length - 1);
        if (!series.IsFinite)
            throw Overflow(interval);
        (Interval, this.series, Sampling) = (interval, series.RealIfPossible(), sampling);
        (Degree, IsReal, IsPolynomial) = (series.Length - 1, this.series.IsReal, true);
        Error = T.Max(error, sampling.Error);
    }

    /// <summary>Wraps neighbouring segments, of which the first starts and the last ends at a number.</summary>
    internal Piece(Segment<T>[] segments)
    {
        Interval = new(segments[0].Start.Value, segments[^1].End.Value);
        if (!Array.TrueForAll(segments, segment => segment.Series.IsFinite))
            throw Overflow(Interval);
        (this.segments, series, IsPolynomial) = (segments, segments[0].Series, segments is [{ IsPolynomial: true }]);
        Degree = segments.Max(segment => segment.Series.Length) - 1;
        IsReal = Array.TrueForAll(segments, segment => segment.Series.IsReal);
        Error =
            segments.Max(segment => T.Min(segment.ErrorCap, segment.Error + segment.RelativeError * segment.Height));
    }

    /// <summary>The interval on which the piece is defined.</summary>
    public Interval<T> Interval { get; }

    /// <summary>One less than the number of coefficients.</summary>
    public int Degree { get; }

    /// <summary>Whether every coefficient is real.</summary>
    public bool IsReal { get; }

    /// <summary>Whether the piece is a polynomial in x, and so has coefficients to give.</summary>
    public bool IsPolynomial { get; }

    /// <summary>The real parts of the Legendre coefficients.</summary>
    /// <exception cref="InvalidOperationException">The piece is not a polynomial.</exception>
    public ReadOnlySpan<T> RealCoefficients => Coefficients.Real;

    /// <summary>The imaginary parts of the Legendre coefficients; empty if the piece is real.</summary>
    /// <exception cref="InvalidOperationException">The piece is not a polynomial.</exception>
    public ReadOnlySpan<T> ImaginaryCoefficients => Coefficients.Imaginary;

    /// <summary>
    /// How far a polynomial piece may be from the function that it stands for. Coefficients that were given count as
    /// exact. <see cref="Fun{T}.ErrorAt"/> adds the rounding of a value, and serves every kind of piece.
    /// </summary>
    public T Error { get; }

    /// <summary>
    /// The absolute size of the noise in the samples from which the piece was approximated; zero if it was made
    /// in another way.
    /// </summary>
    public T SamplingError => Sampling.Error;

    internal Sampling<T> Sampling { get; }

    internal Series<T> Series => IsPolynomial ? series : throw new ArgumentException(
        $"A function of polynomial pieces is needed here, but this one is singular or unbounded on {Interval}. "
        + "Take a finite part of it that keeps away from its singular points.");

    internal Profile<T> Profile => profile ??= Profile<T>.Of(Series);

    /// <summary>The mean modulus of a long series, which costs about as much as a convolution.</summary>
    private StrongBox<T> ExactMean => field ??= new(Profile<T>.MeanOf(Series));

    /// <summary>The error of a value: the piece's own, and the rounding of its sum.</summary>
    internal T ValueError =>
        Error + Rounding<T>.Epsilon * Profile.Peak + T.ScaleB(Profile.SumOfSizes, -1 - Rounding<T>.Bits);

    /// <summary>The piece in the form that every kind shares.</summary>
    internal Segment<T>[] Segments => segments ??= [.. Halved(
        new Segment<T>(Place<T>.Break(Interval.Start), Place<T>.Break(Interval.End), series) { Error = Error })];

    private Series<T> Coefficients => IsPolynomial
        ? series
        : throw new InvalidOperationException($"The piece on {Interval} is not a polynomial: evaluate it instead.");

    internal static NumericalException Overflow(Interval<T> interval) =>
        new($"The result overflows on {interval}. Scale the input down.");

    /// <summary>The pieces of ascending segments. One ends wherever a segment ends at a number.</summary>
    internal static Piece<T>[] Group(IEnumerable<Segment<T>> segments)
    {
        List<Piece<T>> pieces = [];
        List<Segment<T>> group = [];
        foreach (Segment<T> segment in segments)
        {
            group.Add(segment);
            if (!segment.End.IsNumber)
                continue;
            pieces.Add(new Piece<T>([.. group]));
            group.Clear();
        }

        Limits.RequirePieces(pieces.Count);
        return [.. pieces];
    }

    /// <summary>
    /// The mean modulus, by which another piece's error is multiplied. A bound will do for noise, but not for what a
    /// chain of convolutions has gathered, since the excess would compound.
    /// </summary>
    internal T MeanAgainst(Piece<T> other) =>
        Profile.IsMeanABound && other.ErrorBeyondNoise > T.Zero ? ExactMean.Value : Profile.Mean;

    internal Piece<T> WithError(T error) =>
        new(Interval, Series, Sampling with { Error = T.Min(SamplingError, error) }, error);

    /// <summary>Whether the next piece starts where this one ends, with no break between.</summary>
    internal bool Meets(Piece<T> next) => segments?[^1].End is { IsBreak: false } end && end == next.segments?[0].Start;

    internal Piece<T> WithBreaks(bool atStart, bool atEnd)
    {
        if (segments is null || ((!atStart || segments[0].Start.IsBreak) && (!atEnd || segments[^1].End.IsBreak)))
            return this;
        Segment<T>[] broken = [.. segments];
        broken[0] = atStart ? broken[0] with { Start = Place<T>.Break(Interval.Start) } : broken[0];
        broken[^1] = atEnd ? broken[^1] with { End = Place<T>.Break(Interval.End) } : broken[^1];
        return new(broken);
    }

    /// <summary>The same coefficients on another interval.</summary>
    internal Piece<T> MovedTo(Interval<T> interval) =>
        interval == Interval ? this : new(interval, Series, Sampling, Error);

    /// <summary>The same polynomial on a part of the interval, with the same degree.</summary>
    internal Piece<T> On(Interval<T> part) => part == Interval
        ? this
        : new(part, SeriesOn(part), Sampling, Degree == 0 ? Error : ValueError);

    /// <summary>The coefficients of the same polynomial on a part of the interval, with the same degree.</summary>
    internal Series<T> SeriesOn(Interval<T> part) =>
        Series.Restrict(Interval.ToCanonical(part.Start), Interval.ToCanonical(part.End));

    internal ComplexNumber<T> ValueAt(T x) => IsPolynomial
        ? series.Evaluate(Interval.ToCanonical(x))
        : Segments.At(new Place<T>(x)).Value;

    private static IEnumerable<Segment<T>> Halved(Segment<T> whole)
    {
        var interval = new Interval<T>(whole.Start.Value, whole.End.Value);
        if (whole.Series.Length <= SegmentDegree || T.ScaleB(interval.Tolerance, 10) > interval.Length)
            return [whole];

        // What is trimmed is the restriction's own rounding noise, which would otherwise keep the degree up.
        T noise = T.ScaleB(whole.Height, 1 - Rounding<T>.Bits), cut = interval.ToCanonical(interval.Midpoint);
        Segment<T> Half(Place<T> start, Place<T> end, T from, T to) =>
            new(start, end, whole.Series.Restrict(from, to).DropBelow(noise, out T dropped))
            {
                Error = whole.Error + noise + dropped,
            };
        var middle = new Place<T>(interval.Midpoint);
        Segment<T>[] halves = [Half(whole.Start, middle, -T.One, cut), Half(middle, whole.End, cut, T.One)];
        return halves.SelectMany(half => 8 * half.Series.Length < 7 * whole.Series.Length ? Halved(half) : [half]);
    }

    private static Series<T> CheckedCopy(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary)
    {
        if (real.IsEmpty)
            throw new ArgumentException("There are no coefficients: give at least one.");
        if (!imaginary.IsEmpty && imaginary.Length != real.Length)
            throw new ArgumentException($"There are {real.Length} real parts but {imaginary.Length} imaginary parts.");
        Limits.RequireDegree(real.Length - 1);

        var series = new Series<T>(real.ToArray(), imaginary.ToArray());
        for (int k = 0; k < series.Length; k++)
        {
            if (!series[k].IsFinite)
                throw new ArgumentException($"The coefficient of degree {k} is NaN or infinite: give finite numbers.");
        }

        return series;
    }
}
