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

    /// <summary>
    /// The function made of these pieces, given in any order, and zero between them. Neighbours whose ends differ by
    /// rounding alone are joined.
    /// </summary>
    /// <exception cref="ArgumentException">There are no pieces or too many, or two overlap.</exception>
    public static Fun<T> FromPieces<T>(IEnumerable<Piece<T>> pieces)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(pieces);
        Piece<T>[] sorted = [.. pieces.Take(Limits.MaxPieces + 1)];
        Limits.RequirePieces(sorted.Length);
        if (sorted.Length == 0 || sorted.Contains(null))
            throw new ArgumentException("A function needs at least one piece, and none may be null.");

        sorted = [.. sorted.OrderBy(piece => piece.Interval.Start)];
        for (int i = 1; i < sorted.Length; i++)
            sorted[i] = JoinTo(sorted[i - 1].Interval, sorted[i]);
        return new(sorted);
    }

    private static Piece<T> JoinTo<T>(Interval<T> previous, Piece<T> piece)
        where T : struct, IFloatingPointIeee754<T>
    {
        T gap = piece.Interval.Start - previous.End;
        if (!T.IsZero(gap) && Partition<T>.MayMove(T.Abs(gap), previous, piece.Interval))
            return new(new Interval<T>(previous.End, piece.Interval.End), piece.Series, piece.Sampling);
        return gap >= T.Zero
            ? piece
            : throw new ArgumentException($"The pieces on {previous} and {piece.Interval} overlap. "
                + "Pieces may share only an end: split them where they meet, and add them where both apply.");
    }

    private static Fun<T> ReadAsChebyshev<T>(Fun<T> f)
        where T : struct, IFloatingPointIeee754<T> =>
        new([new Piece<T>(f.Domain, f.Pieces[0].Series.ChebyshevToLegendre())]);
}
