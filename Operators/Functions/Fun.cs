using FastFred.Operators.Functions;
using FastFred.Operators.Pieces;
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
    internal Fun(Representation<T> representation) => Representation = representation;

    /// <summary>Takes pieces that are in order and do not overlap.</summary>
    internal Fun(Piece<T>[] pieces, T endTolerance = default) =>
        Representation = Array.TrueForAll(pieces, piece => piece.IsPolynomial)
            ? new PiecewisePolynomial<T>(pieces, endTolerance)
            : new SegmentedFunction<T>(pieces, endTolerance);

    /// <summary>Takes segments that are in order and do not overlap.</summary>
    internal Fun(IEnumerable<Segment<T>> segments, T endTolerance = default)
        : this(Piece<T>.Group(segments), endTolerance)
    {
    }

    /// <summary>The pieces, from left to right.</summary>
    public IReadOnlyList<Piece<T>> Pieces => Representation.Pieces;

    /// <summary>The interval from the start of the first piece to the end of the last.</summary>
    public Interval<T> Domain => Representation.Domain;

    /// <summary>Whether every piece is real.</summary>
    public bool IsReal => Representation.IsReal;

    /// <summary>Whether every piece is a polynomial, as it is unless the function is singular or unbounded.</summary>
    public bool IsPolynomial => Representation.IsPolynomial;

    /// <summary>
    /// The largest degree of a piece. For samples and their convolutions, whose pieces are made on demand, it is a
    /// bound.
    /// </summary>
    public int Degree => Representation.Degree;

    /// <summary>The largest <see cref="Piece{T}.SamplingError"/> of a piece.</summary>
    public T SamplingError => Representation.SamplingError;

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

    internal Representation<T> Representation { get; }

    internal T EndTolerance => Representation.EndTolerance;

    internal Segment<T>[] Segments => Representation.Segments;

    internal Piece<T>[] Row => Representation.Row;

    /// <summary>The value of a real function. At a jump it is the value on the right.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    /// <exception cref="InvalidOperationException">The function is complex.</exception>
    public T this[T x] => IsReal
        ? Evaluate(x).Real
        : throw new InvalidOperationException("The function is complex: use Evaluate to get both parts of its value.");

    /// <summary>Whether the point is in the domain, or outside it by rounding alone.</summary>
    public bool Contains(T x) =>
        (Domain.Start <= x || Domain.Start - x <= EndTolerance) && (x <= Domain.End || x - Domain.End <= EndTolerance);

    /// <summary>The value at a point. At a jump it is the value on the right, and at a pole it is infinite.</summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T> Evaluate(T x) => Representation.Evaluate(Admitted([x])[0]);

    /// <summary>The values at many points. Neighbours that share a piece are evaluated together.</summary>
    /// <exception cref="ArgumentException">A point is outside the domain by more than rounding.</exception>
    public ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points) => Representation.Evaluate(Admitted(points));

    /// <summary>A summary such as <c>real function on [0, 1], 2 pieces, degree 14</c>.</summary>
    public override string ToString() =>
        Invariant($"{(IsReal ? "real" : "complex")} function on {Domain}, {Representation.Summary}");

    /// <summary>Whether the domain is this interval, up to rounding.</summary>
    internal bool HasDomain(Interval<T> interval, T tolerance = default) =>
        (interval.Start == Domain.Start || T.Abs(interval.Start - Domain.Start) <= T.Max(tolerance, EndTolerance))
        && (interval.End == Domain.End || T.Abs(interval.End - Domain.End) <= T.Max(tolerance, EndTolerance));

    /// <summary>The ends of the pieces, ascending and distinct.</summary>
    internal T[] Breaks() => Partition<T>.Ends(Row);

    private ReadOnlySpan<T> Admitted(ReadOnlySpan<T> points)
    {
        foreach (T x in points)
        {
            if (!Contains(x))
                throw new ArgumentException(Invariant($"The point {x} is outside the function's interval {Domain}."));
        }

        return points;
    }
}
