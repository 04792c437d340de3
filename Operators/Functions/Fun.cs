using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// A real or complex function on an interval, held as polynomial pieces and zero in any gaps between them.
/// It is immutable. The methods of <see cref="Fun"/> create one.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed partial class Fun<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Piece<T>[] pieces;

    // How far outside the domain a point may lie by rounding alone. An end that came from the difference of
    // two large numbers is less certain than its own size suggests.
    private readonly T endTolerance;

    /// <summary>Takes pieces that are in order and do not overlap.</summary>
    internal Fun(Piece<T>[] pieces, T endTolerance = default)
    {
        this.pieces = pieces;
        Pieces = pieces.AsReadOnly();
        Domain = new Interval<T>(pieces[0].Interval.Start, pieces[^1].Interval.End);
        this.endTolerance = T.Max(endTolerance, Domain.Tolerance);
        IsReal = Array.TrueForAll(pieces, piece => piece.IsReal);
        foreach (Piece<T> piece in pieces)
            (Degree, SamplingError) = (Math.Max(Degree, piece.Degree), T.Max(SamplingError, piece.SamplingError));
    }

    /// <summary>The pieces, from left to right.</summary>
    public IReadOnlyList<Piece<T>> Pieces { get; }

    /// <summary>The interval from the start of the first piece to the end of the last.</summary>
    public Interval<T> Domain { get; }

    /// <summary>Whether every piece is real.</summary>
    public bool IsReal { get; }

    /// <summary>The largest degree of a piece.</summary>
    public int Degree { get; }

    /// <summary>The largest <see cref="Piece{T}.SamplingError"/> of a piece.</summary>
    public T SamplingError { get; }

    /// <summary>
    /// <see cref="SamplingError"/> over the function's largest value, or over 1 if the function is zero.
    /// </summary>
    public T RelativeSamplingError
    {
        get
        {
            T size = pieces.Max(piece => T.Max(piece.Sampling.Size, piece.Series.Largest()));
            return T.IsZero(size) ? SamplingError : SamplingError / size;
        }
    }

    /// <summary>The value of a real function. At a jump it is the value on the right.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    /// <exception cref="InvalidOperationException">The function is complex.</exception>
    public T this[T x] => IsReal
        ? Evaluate(x).Real
        : throw new InvalidOperationException("The function is complex: use Evaluate to get both parts of its value.");

    /// <summary>Whether the point is in the domain, or outside it by rounding alone.</summary>
    public bool Contains(T x) => Domain.Start - x <= endTolerance && x - Domain.End <= endTolerance;

    /// <summary>The value at a point. At a jump it is the value on the right.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T> Evaluate(T x) =>
        PieceAt(x) is { } piece ? piece.Series.Evaluate(piece.Interval.ToCanonical(x)) : T.Zero;

    /// <summary>The values at many points. Neighbours that share a piece are evaluated together.</summary>
    /// <exception cref="ArgumentException">A point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points)
    {
        var values = new ComplexNumber<T>[points.Length];
        for (int start = 0, end; start < points.Length; start = end)
        {
            Piece<T>? piece = PieceAt(points[start]);
            for (end = start + 1; end < points.Length && PieceAt(points[end]) == piece;)
                end++;
            if (piece is null)
                continue;
            T[] canonical = Array.ConvertAll(points[start..end].ToArray(), piece.Interval.ToCanonical);
            Series<T> run = piece.Series.Evaluate(canonical);
            for (int i = start; i < end; i++)
                values[i] = run[i - start];
        }

        return values;
    }

    /// <summary>The same pieces in another precision. A wider one adds no accuracy.</summary>
    /// <typeparam name="TOther">The new precision.</typeparam>
    /// <exception cref="ArgumentException">The domain is too short or too long for the new precision.</exception>
    /// <exception cref="NumericalException">The function is too large or too small for the new precision.</exception>
    public Fun<TOther> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        static TOther Round(T x) => TOther.CreateSaturating(x);
        static Interval<TOther> RoundEnds(Interval<T> interval) => new(Round(interval.Start), Round(interval.End));

        _ = RoundEnds(Domain);
        T size = pieces.Max(piece => piece.Series.Largest());
        if (Rounding<TOther>.Bits < Rounding<T>.Bits && !T.IsZero(size) && !TOther.IsNormal(Round(size)))
        {
            throw new NumericalException(Invariant($"A function of size {size:E1} overflows or underflows in the new ")
                + "precision. Scale it, or keep the present precision.");
        }

        Piece<TOther>[] rounded = [.. pieces
            .Where(piece => Round(piece.Interval.Start) < Round(piece.Interval.End))
            .Select(piece => new Piece<TOther>(
                RoundEnds(piece.Interval),
                new Series<TOther>(
                    Array.ConvertAll(piece.Series.Real, Round), Array.ConvertAll(piece.Series.Imaginary, Round)),
                new(Round(piece.Sampling.Error), Round(piece.Sampling.Size))))];
        return rounded.Length > 0
            ? new Fun<TOther>(rounded, Round(endTolerance))
            : throw new ArgumentException("Every piece is too short for the new precision: keep the present one.");
    }

    /// <summary>A summary such as <c>real function on [0, 1], 2 pieces, degree 14</c>.</summary>
    public override string ToString() => Invariant($"{(IsReal ? "real" : "complex")} function on {Domain}, ")
        + (pieces.Length > 1 ? Invariant($"{pieces.Length} pieces, ") : "") + Invariant($"degree {Degree}");

    /// <summary>Whether the domain is this interval, up to rounding.</summary>
    internal bool HasDomain(Interval<T> interval, T tolerance = default) =>
        T.Max(T.Abs(interval.Start - Domain.Start), T.Abs(interval.End - Domain.End)) <= T.Max(tolerance, endTolerance);

    /// <summary>The ends of the pieces, ascending and distinct.</summary>
    internal T[] Breaks() =>
        [.. pieces.SelectMany(piece => new[] { piece.Interval.Start, piece.Interval.End }).Distinct()];

    /// <summary>The piece that holds the point up to rounding, or null in a gap.</summary>
    private Piece<T>? PieceAt(T x)
    {
        if (!Contains(x))
            throw new ArgumentException(Invariant($"The point {x} is outside the function's interval {Domain}."));

        int index = LastPieceFrom(x);
        Piece<T> piece = pieces[index];
        if (index == pieces.Length - 1 || x - piece.Interval.End <= piece.Interval.Tolerance)
            return piece;
        Piece<T> next = pieces[index + 1];
        return next.Interval.Start - x <= next.Interval.Tolerance ? next : null;
    }

    /// <summary>The index of the last piece that starts at or before the point, or 0 if none does.</summary>
    private int LastPieceFrom(T x)
    {
        (int low, int high) = (0, pieces.Length - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = pieces[middle].Interval.Start <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private Fun<T> Select(Func<Piece<T>, Series<T>> map) =>
        new(Array.ConvertAll(pieces, piece => new Piece<T>(piece.Interval, map(piece))), endTolerance);
}
