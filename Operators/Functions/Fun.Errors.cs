namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The errors of the pieces beside the function's largest value, or those that its origin had.</summary>
    internal T Noise => Origin?.Noise
        ?? Row.Max(piece => piece.ValueError) / T.Max(Row.Max(piece => piece.Profile.Peak), T.Epsilon);

    /// <summary>
    /// An estimate, meant to be on the safe side, of the absolute error of the value at a point. It counts the errors
    /// of all that the function was made from, and the effect of rounding the point itself.
    /// </summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public T ErrorAt(T x) => Estimate([x])[0].Error;

    /// <summary>The values at many points, each with its <see cref="ErrorAt"/>.</summary>
    /// <exception cref="ArgumentException">A point is outside the domain by more than rounding.</exception>
    public Sample<T>[] Estimate(ReadOnlySpan<T> points) => Sample(points, countsRoundingOfX: true);

    /// <summary>
    /// Whether the value at a point has lost over half its digits. That is not so at an ordinary zero, where the error
    /// is small beside the values nearby, nor where the function underflows.
    /// </summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public bool HasLostDigitsAt(T x)
    {
        (ComplexNumber<T> value, T error) = Estimate([x])[0];
        if (error <= Rounding<T>.HalfDigits * value.Magnitude || error <= T.ScaleB(Rounding<T>.Negligible, 20))
            return false;

        if (form is not null)
        {
            T near = form.NearnessAt(x);
            ComplexNumber<T>[] beside = form.Evaluate([T.Max(x - near, Domain.Start), T.Min(x + near, Domain.End)]);
            return !(error <= Rounding<T>.HalfDigits * T.Max(beside[0].Magnitude, beside[1].Magnitude));
        }

        // Nearby is a small part of the shortest wave that the series could hold.
        Piece<T> piece = PieceAt(x)!;
        Segment<T> segment = piece.IsPolynomial
            ? new(new(piece.Interval.Start), new(piece.Interval.End), piece.Series)
            : piece.Segments[piece.Segments.IndexAt(new(x))];
        T s = segment.CoordinateOf(new(x));
        if (T.IsNegativeInfinity(s) && value.IsFinite)
        {
            // At a singular point itself there is no wave to go by.
            T distance = T.CopySign(T.ScaleB(T.Min(T.One, Domain.Length), -10), segment.Chart.Reference);
            return !(error <= Rounding<T>.HalfDigits * Segments.At(new Place<T>(x, distance)).Value.Magnitude);
        }

        T step = segment.Chart.IsTail ? T.Zero : segment.Chart.Span / T.CreateChecked(4 * segment.Series.Length + 32);
        T[] nearby = [segment.AtCoordinate(s - step).Value.Magnitude, segment.AtCoordinate(s + step).Value.Magnitude];
        return !(error <= Rounding<T>.HalfDigits * nearby.Max());
    }

    /// <summary>
    /// The same function with every value accurate beside the values nearby, however small they are, as far as its
    /// origin allows. The result need not be polynomial. Call it before arithmetic on a function of wide range.
    /// </summary>
    public Fun<T> Sharpen() => Origin?.Sharp ?? this;

    /// <summary>A value, with the most that moving x by one rounding changes it added to its error.</summary>
    internal static Sample<T> WithRoundingOfX(Func<Place<T>, Sample<T>> function, T x)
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

    private Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        if (form is not null)
            return form.Sample(Admitted(points), countsRoundingOfX);
        var samples = new Sample<T>[points.Length];
        List<int> poor = [];
        for (int start = 0, end; start < points.Length; start = end)
        {
            Piece<T>? piece = PieceAt(points[start]);
            for (end = start + 1; end < points.Length && PieceAt(points[end]) == piece;)
                end++;
            if (piece is { IsPolynomial: true })
                SamplePolynomial(piece, points[start..end], samples.AsSpan(start..end), countsRoundingOfX);
            for (int i = start; i < end && piece is not null; i++)
            {
                if (!piece.IsPolynomial)
                    samples[i] = SampleSegments(piece, points[i], countsRoundingOfX);
                else if (MayImprove(piece.ValueError, samples[i].Value))
                    poor.Add(i);
            }
        }

        if (poor.Count > 0)
            Improve(points.ToArray(), samples, poor);
        return samples;
    }

    private static Sample<T> SampleSegments(Piece<T> piece, T x, bool countsRoundingOfX)
    {
        // A break is taken to be exactly where it is: beside a singular point, one rounding changes everything.
        Segment<T>[] row = piece.Segments;
        bool isBreak = row[0].Start == Place<T>.Break(x) || row[^1].End == Place<T>.Break(x);
        return countsRoundingOfX && !isBreak ? WithRoundingOfX(row.At, x) : row.At(new(x));
    }

    private bool MayImprove(T error, ComplexNumber<T> value) =>
        Origin is not null && !Origin<T>.IsAccurate(error, value.Magnitude, Origin.Noise);

    private void Improve(T[] points, Sample<T>[] samples, List<int> poor)
    {
        T[] wanted = [.. poor.Select(i => T.Clamp(points[i], Domain.Start, Domain.End))];
        Sample<T>[]? better =
            Origin!.Improve?.Invoke(wanted, [.. poor.Select(i => samples[i])]) ?? Origin.Sharp?.Estimate(wanted);
        for (int k = 0; k < better?.Length; k++)
        {
            if (better[k].IsUsable && better[k].Error < PieceAt(wanted[k])?.ValueError)
                samples[poor[k]] = better[k];
        }
    }
}
