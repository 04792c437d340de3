using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>The values of a piece, with their errors.</summary>
internal static class PieceValues<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The values at points of the piece. If asked, their errors count the rounding of x.</summary>
    public static void Sample(Piece<T> piece, ReadOnlySpan<T> points, Span<Sample<T>> samples, bool roundsX)
    {
        if (piece.IsPolynomial)
            SamplePolynomial(piece, points, samples, roundsX);
        for (int i = 0; i < points.Length && !piece.IsPolynomial; i++)
            samples[i] = SampleSegments(piece, points[i], roundsX);
    }

    /// <summary>A value, with the most that moving x by one rounding changes it added to its error.</summary>
    public static Sample<T> WithRoundingOfX(Func<Place<T>, Sample<T>> function, T x)
    {
        Sample<T> here = function(new(x));
        T step = Rounding<T>.Epsilon * x;
        if (T.IsZero(step) || !T.IsFinite(step) || !here.IsUsable)
            return here;
        T Change(T offset) => (function(new(x, offset)).Value - here.Value).Magnitude;
        return here with { Error = here.Error + T.MaxNumber(T.MaxNumber(Change(step), Change(-step)), T.Zero) };
    }

    private static void SamplePolynomial(Piece<T> piece, ReadOnlySpan<T> points, Span<Sample<T>> samples, bool roundsX)
    {
        T[] canonical = Array.ConvertAll(points.ToArray(), piece.Interval.ToCanonical);
        Series<T> values = piece.Series.Evaluate(canonical);

        // The piece's ends were rounded as well as x, so it is their size that counts.
        T shift = roundsX ? Rounding<T>.Epsilon * piece.Interval.Reach / piece.Interval.HalfLength : T.Zero;
        Series<T>? changes = roundsX ? (piece.Series * shift).Differentiate().Evaluate(canonical) : null;
        T error = piece.ValueError;
        for (int i = 0; i < points.Length; i++)
            samples[i] = new(values[i], changes is { } change ? error + change[i].Magnitude : error);
    }

    private static Sample<T> SampleSegments(Piece<T> piece, T x, bool roundsX)
    {
        // A break is taken to be exactly where it is: beside a singular point, one rounding changes everything.
        Segment<T>[] row = piece.Segments;
        bool isBreak = row[0].Start == Place<T>.Break(x) || row[^1].End == Place<T>.Break(x);
        return roundsX && !isBreak ? WithRoundingOfX(row.At, x) : row.At(new(x));
    }
}
