using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>A function that is held as its pieces, which are in order and do not overlap.</summary>
internal abstract class PieceList<T> : Representation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    protected PieceList(Piece<T>[] pieces, T endTolerance)
        : base(new(pieces[0].Interval.Start, pieces[^1].Interval.End), endTolerance)
    {
        (Row, Pieces, IsReal) = (pieces, pieces.AsReadOnly(), Array.TrueForAll(pieces, piece => piece.IsReal));
        foreach (Piece<T> piece in pieces)
            (Degree, SamplingError) = (Math.Max(Degree, piece.Degree), T.Max(SamplingError, piece.SamplingError));
    }

    public override Piece<T>[] Row { get; }

    public override IReadOnlyList<Piece<T>> Pieces { get; }

    public override bool IsReal { get; }

    public override int Degree { get; }

    public override T SamplingError { get; }

    public override string Summary => SummaryOf(Row.Length, Degree);

    public override ComplexNumber<T> Evaluate(T x) => PieceAt(x)?.ValueAt(x) ?? T.Zero;

    /// <remarks>Neighbours that share a piece are evaluated together.</remarks>
    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        var samples = new Sample<T>[points.Length];
        for (int start = 0, end; start < points.Length; start = end)
        {
            Piece<T>? piece = PieceAt(points[start]);
            for (end = start + 1; end < points.Length && PieceAt(points[end]) == piece;)
                end++;
            if (piece is not null)
                PieceValues<T>.Sample(piece, points[start..end], samples.AsSpan(start..end), countsRoundingOfX);
        }

        return samples;
    }

    public override T SizeNear(T x)
    {
        Piece<T> piece = PieceAt(x)!;
        Segment<T> segment = piece.IsPolynomial
            ? new(new(piece.Interval.Start), new(piece.Interval.End), piece.Series)
            : piece.Segments[piece.Segments.IndexAt(new(x))];
        T s = segment.CoordinateOf(new(x));
        if (T.IsNegativeInfinity(s))
        {
            // At a singular point itself there is no wave to go by.
            T distance = T.CopySign(T.ScaleB(T.Min(T.One, Domain.Length), -10), segment.Chart.Reference);
            return Segments.At(new Place<T>(x, distance)).Value.Magnitude;
        }

        // Nearby is a small part of the shortest wave that the series could hold.
        T step = segment.Chart.IsTail ? T.Zero : segment.Chart.Span / T.CreateChecked(4 * segment.Series.Length + 32);
        return T.MaxNumber(
            segment.AtCoordinate(s - step).Value.Magnitude, segment.AtCoordinate(s + step).Value.Magnitude);
    }

    /// <summary>The piece that holds the point up to rounding, or null in a gap.</summary>
    public Piece<T>? PieceAt(T x)
    {
        int index = LastPieceFrom(x);
        Piece<T> piece = Row[index];
        if (index == Row.Length - 1 || x - piece.Interval.End <= piece.Interval.Tolerance)
            return piece;
        Piece<T> next = Row[index + 1];
        return next.Interval.Start - x <= next.Interval.Tolerance ? next : null;
    }

    /// <summary>The index of the last piece that starts at or before the point, or 0 if none does.</summary>
    protected int LastPieceFrom(T x)
    {
        (int low, int high) = (0, Row.Length - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Row[middle].Interval.Start <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }
}
