using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>
/// Turns a smooth function on a bounded interval back into polynomial pieces, which the paper's matrices and the first
/// file format need. The segments stay on, to refine them.
/// </summary>
internal static class PolynomialForm<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Enough for a weight that runs from 1 down to underflow, and more than any fitted segment has.</summary>
    public static readonly int HighestDegree = 7 * Rounding<T>.Bits;

    private static readonly ApproximationOptions<T> Options = new() { MaxDegree = HighestDegree, CheckPoints = 32 };

    /// <summary>The function in polynomial pieces, or as it is if it has no such form.</summary>
    public static Fun<T> Of(Fun<T> sharp)
    {
        if (!sharp.Domain.IsBounded || Array.Exists(sharp.Segments, IsSingular))
            return sharp;
        List<Piece<T>> pieces = [];
        bool isSplit = false;
        for (int start = 0, end = 1; start < sharp.Pieces.Count; start = end++)
        {
            while (end < sharp.Pieces.Count && sharp.Pieces[end - 1].Meets(sharp.Pieces[end]))
                end++;
            Piece<T>[] span = [.. sharp.Pieces.Take(start..end)];
            if (AsOne(span) is { } whole)
            {
                pieces.Add(whole);
                continue;
            }

            isSplit = true;
            foreach (Piece<T> piece in span)
            {
                if (AsOne([piece]) is not { } part)
                    return sharp;
                pieces.Add(part);
            }
        }

        var plain = new Fun<T>([.. pieces], sharp.EndTolerance);
        return Refinable<T>.OfKnown(plain, sharp, isSplit);
    }

    private static bool IsSingular(Segment<T> segment) => T.IsNegativeInfinity(segment.Chart.Span) && !segment.IsZero
        && (segment.Start == segment.Chart.Origin || segment.End == segment.Chart.Origin)
        && !(segment.Rate >= T.Zero && T.IsInteger(segment.Rate));

    private static T LargestError(Segment<T> segment) => T.Min(
        segment.ErrorCap,
        (segment.Error + segment.RelativeError * segment.Height)
            * T.MaxNumber(segment.WeightAt(segment.Start), segment.WeightAt(segment.End)));

    private static Piece<T>? AsOne(Piece<T>[] span)
    {
        if (span is [{ IsPolynomial: true } only])
            return only.WithError(only.Error);
        Segment<T>[] row = [.. span.SelectMany(piece => piece.Segments)];
        Segment<T>[] noisy = DerivedFit<T>.WithNoiseAlone(row);
        var sampler = new Sampler<T>(x => noisy.At(new(x)), new(span[0].Interval.Start, span[^1].Interval.End));
        T[] landmarks = [.. row.Select(segment => T.ScaleB(segment.Start.Value + segment.End.Value, -1))];
        return new AdaptiveApproximation<T>(sampler, Options with { Landmarks = landmarks }).Run() is { } fitted
            ? fitted.WithError(fitted.Error + row.Max(LargestError))
            : null;
    }
}
