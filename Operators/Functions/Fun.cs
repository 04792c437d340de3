using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// A real or complex function on an interval, held as pieces and zero in any gaps between them. It knows its own error,
/// and is immutable. The methods of <see cref="Fun"/> create one.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed partial class Fun<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Form<T>? form;
    private readonly IReadOnlyList<Piece<T>>? view;
    private readonly int degree;

    // How far outside the domain a point may lie by rounding alone. An end that came from the difference of
    // two large numbers is less certain than its own size suggests.
    private readonly T endTolerance;

    private Piece<T>[]? array;
    private Segment<T>[]? segments;

    /// <summary>Takes segments that are in order and do not overlap.</summary>
    internal Fun(IEnumerable<Segment<T>> segments, T endTolerance = default)
        : this(Group(segments), endTolerance)
    {
    }

    /// <summary>Takes pieces that are in order and do not overlap.</summary>
    internal Fun(Piece<T>[] pieces, T endTolerance = default, Origin<T>? origin = null)
    {
        (array, view, Origin) = (pieces, pieces.AsReadOnly(), origin);
        Domain = new Interval<T>(pieces[0].Interval.Start, pieces[^1].Interval.End);
        this.endTolerance = T.Max(endTolerance, Domain.Tolerance);
        IsPolynomial = Array.TrueForAll(pieces, piece => piece.IsPolynomial);
        IsReal = Array.TrueForAll(pieces, piece => piece.IsReal);
        foreach (Piece<T> piece in pieces)
            (degree, SamplingError) = (Math.Max(degree, piece.Degree), T.Max(SamplingError, piece.SamplingError));
    }

    /// <summary>Takes a form, which makes pieces only when they are needed.</summary>
    internal Fun(Form<T> form, T endTolerance = default)
    {
        (this.form, Domain, IsPolynomial, IsReal) = (form, form.Domain, form.IsPolynomial, form.IsReal);
        this.endTolerance = T.Max(endTolerance, Domain.Tolerance);
    }

    /// <summary>The pieces, from left to right.</summary>
    public IReadOnlyList<Piece<T>> Pieces => view ?? form!.Pieces;

    /// <summary>The interval from the start of the first piece to the end of the last.</summary>
    public Interval<T> Domain { get; }

    /// <summary>Whether every piece is real.</summary>
    public bool IsReal { get; }

    /// <summary>Whether every piece is a polynomial, as it is unless the function is singular or unbounded.</summary>
    public bool IsPolynomial { get; }

    /// <summary>The largest degree of a piece.</summary>
    public int Degree => form?.Degree ?? degree;

    /// <summary>The largest <see cref="Piece{T}.SamplingError"/> of a piece.</summary>
    public T SamplingError { get; }

    /// <summary>
    /// <see cref="SamplingError"/> over the function's largest value, or over 1 if the function is zero.
    /// </summary>
    public T RelativeSamplingError
    {
        get
        {
            if (T.IsZero(SamplingError) || !IsPolynomial)
                return T.Zero;
            T size = Row.Max(piece => T.Max(piece.Sampling.Size, piece.Series.Largest()));
            return T.IsZero(size) ? SamplingError : SamplingError / size;
        }
    }

    internal Origin<T>? Origin { get; }

    internal Form<T>? Form => form;

    /// <summary>Its pieces in flat arrays, if that is how it holds them.</summary>
    internal PieceTable<T>? Table => form as PieceTable<T>;

    internal T EndTolerance => endTolerance;

    internal Segment<T>[] Segments => segments ??= [.. Row.SelectMany(piece => piece.Segments)];

    internal Piece<T>[] Row => array ??= [.. form!.Pieces];

    /// <summary>The value of a real function. At a jump it is the value on the right.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    /// <exception cref="InvalidOperationException">The function is complex.</exception>
    public T this[T x] => IsReal
        ? Evaluate(x).Real
        : throw new InvalidOperationException("The function is complex: use Evaluate to get both parts of its value.");

    /// <summary>Whether the point is in the domain, or outside it by rounding alone.</summary>
    public bool Contains(T x) =>
        (Domain.Start <= x || Domain.Start - x <= endTolerance) && (x <= Domain.End || x - Domain.End <= endTolerance);

    /// <summary>The value at a point. At a jump it is the value on the right, and at a pole it is infinite.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T> Evaluate(T x) => Origin is null && form is null ? PieceValue(x) : Evaluate([x])[0];

    /// <summary>The values at many points. Neighbours that share a piece are evaluated together.</summary>
    /// <exception cref="ArgumentException">A point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points) => form?.Evaluate(Admitted(points))
        ?? Array.ConvertAll(Sample(points, countsRoundingOfX: false), sample => sample.Value);

    /// <summary>A summary such as <c>real function on [0, 1], 2 pieces, degree 14</c>.</summary>
    public override string ToString() => Invariant($"{(IsReal ? "real" : "complex")} function on {Domain}, ")
        + (form?.Summary ?? Summary(Row.Length, Degree));

    internal static string Summary(int count, int degree) =>
        (count > 1 ? Invariant($"{count} pieces, ") : "") + Invariant($"degree {degree}");

    /// <summary>Whether the domain is this interval, up to rounding.</summary>
    internal bool HasDomain(Interval<T> interval, T tolerance = default) =>
        (interval.Start == Domain.Start || T.Abs(interval.Start - Domain.Start) <= T.Max(tolerance, endTolerance))
        && (interval.End == Domain.End || T.Abs(interval.End - Domain.End) <= T.Max(tolerance, endTolerance));

    /// <summary>The value that the pieces give, with no second look.</summary>
    internal ComplexNumber<T> PieceValue(T x) => PieceAt(x)?.ValueAt(x) ?? T.Zero;

    /// <summary>The same pieces with another way, or none, to the digits that they have lost.</summary>
    internal Fun<T> WithOrigin(Origin<T>? origin) => origin == Origin ? this : new(Row, endTolerance, origin);

    /// <summary>The same values with each error changed.</summary>
    internal Fun<T> WithErrors(Func<T, T> change) => IsPolynomial
        ? new(Array.ConvertAll(Row, piece => piece.WithError(change(piece.Error))), endTolerance)
        : Select(segment => segment with
        {
            Error = change(segment.Error + segment.RelativeError * segment.Height),
            RelativeError = T.Zero,
        });

    /// <summary>The ends of the pieces, ascending and distinct.</summary>
    internal T[] Breaks()
    {
        List<T> breaks = new(Row.Length + 1);
        foreach (Piece<T> piece in Row)
        {
            if (breaks.Count == 0 || breaks[^1] != piece.Interval.Start)
                breaks.Add(piece.Interval.Start);
            breaks.Add(piece.Interval.End);
        }

        return [.. breaks];
    }

    private ReadOnlySpan<T> Admitted(ReadOnlySpan<T> points)
    {
        foreach (T x in points)
        {
            if (!Contains(x))
                throw new ArgumentException(Invariant($"The point {x} is outside the function's interval {Domain}."));
        }

        return points;
    }

    /// <summary>The piece that holds the point up to rounding, or null in a gap.</summary>
    private Piece<T>? PieceAt(T x)
    {
        int index = LastPieceFrom(Admitted([x])[0]);
        Piece<T> piece = Row[index];
        if (index == Row.Length - 1 || x - piece.Interval.End <= piece.Interval.Tolerance)
            return piece;
        Piece<T> next = Row[index + 1];
        return next.Interval.Start - x <= next.Interval.Tolerance ? next : null;
    }

    /// <summary>The index of the last piece that starts at or before the point, or 0 if none does.</summary>
    private int LastPieceFrom(T x)
    {
        (int low, int high) = (0, Row.Length - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Row[middle].Interval.Start <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>A piece ends wherever a segment ends at a number.</summary>
    private static Piece<T>[] Group(IEnumerable<Segment<T>> segments)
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

    private Fun<T> Select(Func<Segment<T>, Segment<T>> map) => new(Segments.Select(map), endTolerance);
}
