using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators;

/// <summary>Creates functions: from a delegate, from coefficients or from pieces.</summary>
public static partial class Fun
{
    /// <summary>The polynomial with these Legendre coefficients, lowest degree first, on [start, end].</summary>
    /// <exception cref="ArgumentException">The interval or the coefficients are empty or not finite.</exception>
    public static Fun<T> FromLegendre<T>(ReadOnlySpan<T> coefficients, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        new([new Piece<T>(new Interval<T>(start, end), coefficients)]);

    /// <inheritdoc cref="FromLegendre{T}(ReadOnlySpan{T}, T, T)"/>
    public static Fun<T> FromLegendre<T>(ReadOnlySpan<ComplexNumber<T>> coefficients, T start, T end)
        where T : struct, IFloatingPointIeee754<T>
    {
        Limits.RequireDegree(Math.Max(0, coefficients.Length - 1));
        var parts = Series<T>.From(coefficients);
        return new([new Piece<T>(new Interval<T>(start, end), parts.Real, parts.Imaginary)]);
    }

    /// <summary>The polynomial with these Chebyshev coefficients, lowest degree first, on [start, end].</summary>
    /// <exception cref="ArgumentException">The interval or the coefficients are empty or not finite.</exception>
    public static Fun<T> FromChebyshev<T>(ReadOnlySpan<T> coefficients, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        ReadAsChebyshev(FromLegendre(coefficients, start, end));

    /// <inheritdoc cref="FromChebyshev{T}(ReadOnlySpan{T}, T, T)"/>
    public static Fun<T> FromChebyshev<T>(ReadOnlySpan<ComplexNumber<T>> coefficients, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        ReadAsChebyshev(FromLegendre(coefficients, start, end));

    /// <summary>The function that has one value on the whole of an interval, which may be unbounded.</summary>
    /// <exception cref="ArgumentException">The interval is empty, or the value is not finite.</exception>
    public static Fun<T> Constant<T>(ComplexNumber<T> value, Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (interval.IsBounded)
            return FromLegendre<T>([value], interval.Start, interval.End);
        Series<T> series = FromLegendre<T>([value], T.Zero, T.One).Pieces[0].Series;
        (Place<T> anchor, Place<T> start, Place<T> end) = Place<T>.CoreOf(interval);
        Segment<T>[] all =
        [
            .. T.IsFinite(interval.Start) ? [] : new[] { Segment<T>.OuterTail(anchor, start, series) },
            new(start, end, series),
            .. T.IsFinite(interval.End) ? [] : new[] { Segment<T>.OuterTail(anchor, end, series) },
        ];
        return new(all);
    }

    /// <summary>A number with its error, as a function on a bounded interval.</summary>
    internal static Fun<T> Number<T>(Sample<T> value, Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T> =>
        new([new Piece<T>(interval, Series<T>.From([value.Value]), default, value.Error)]);

    /// <summary>
    /// The function made of these pieces, given in any order, and zero between them. Neighbours whose ends differ by
    /// rounding alone are joined.
    /// </summary>
    /// <exception cref="ArgumentException">There are no pieces or too many, or two overlap.</exception>
    public static Fun<T> FromPieces<T>(IEnumerable<Piece<T>> pieces)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(pieces);
        return Joined(pieces).OrThrow();
    }

    /// <summary>
    /// The function made of these parts, as by <see cref="FromPieces"/>, but with the digits of each
    /// part's small values.
    /// </summary>
    /// <inheritdoc cref="FromPieces" path="/exception"/>
    public static Fun<T> Join<T>(IEnumerable<Fun<T>> parts)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(parts);
        Fun<T>[] all = [.. parts];
        if (all is [{ } only])
            return only;
        Fun<T> whole = FromPieces(all.SelectMany(part => part?.Pieces ?? [null!]));
        if (Array.TrueForAll(all, part => part.Refinable is null))
            return whole;
        Outcome<Fun<T>> Sharp() => Joined(all.SelectMany(part => part.Sharpen().Pieces));
        return whole.IsPolynomial
            ? Refinable<T>.Of(whole, all, all.Max(part => part.Noise), () => Sharp().Value)
            : Sharp().OrThrow();
    }

    private static Outcome<Fun<T>> Joined<T>(IEnumerable<Piece<T>> pieces)
        where T : struct, IFloatingPointIeee754<T>
    {
        Piece<T>[] sorted = [.. pieces.Take(Limits.MaxPieces + 1)];
        Limits.RequirePieces(sorted.Length);
        if (sorted.Length == 0 || sorted.Contains(null))
            throw new ArgumentException("A function needs at least one piece, and none may be null.");

        sorted = [.. sorted.OrderBy(piece => piece.Interval.Start)];
        for (int i = 0; i < sorted.Length; i++)
        {
            // Where a piece has lost its smooth neighbour, the function now breaks.
            bool Continues(int left) => left >= 0 && left + 1 < sorted.Length && sorted[left].Meets(sorted[left + 1]);
            sorted[i] = sorted[i].WithBreaks(atStart: !Continues(i - 1), atEnd: !Continues(i));
            if (i == 0)
                continue;
            if (JoinTo(sorted[i - 1].Interval, sorted[i]) is not { } joined)
            {
                return new ArgumentException(
                    $"The pieces on {sorted[i - 1].Interval} and {sorted[i].Interval} overlap. "
                    + "Pieces may share only an end: split them where they meet, and add them where both apply.");
            }

            sorted[i] = joined;
        }

        return new Fun<T>(sorted);
    }

    private static Piece<T>? JoinTo<T>(Interval<T> previous, Piece<T> piece)
        where T : struct, IFloatingPointIeee754<T>
    {
        T start = piece.Interval.Start, gap = start - previous.End;
        if (T.IsZero(gap))
            return piece;
        if (piece.IsPolynomial && Partition<T>.MayMove(T.Abs(gap), previous, piece.Interval))
            return piece.MovedTo(new(previous.End, piece.Interval.End));
        if (!piece.IsPolynomial && T.Abs(gap) <= Rounding<T>.Slack(start))
            return new([.. piece.Segments.Select(segment => segment.Moved(x => x == start ? previous.End : x))]);
        return gap > T.Zero ? piece : null;
    }

    private static Fun<T> ReadAsChebyshev<T>(Fun<T> f)
        where T : struct, IFloatingPointIeee754<T> =>
        new([new Piece<T>(f.Domain, f.Pieces[0].Series.ChebyshevToLegendre(), default, f.Pieces[0].ValueError)]);
}
