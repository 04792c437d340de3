using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Functions;

/// <summary>
/// Inverts a density's integral, from whichever end is nearer, so that far quantiles keep their digits.
/// </summary>
internal static class Quantiles<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int SignChecks = 64;

    public static Sample<T> Find(Fun<T> density, T probability)
    {
        RequireNotNegative(density);
        if (probability + probability <= T.One)
            return FromLeft(density, probability, T.Zero);

        // 1 − p is exact, but p itself was rounded.
        Sample<T> mirrored = FromLeft(density.Reflect(), T.One - probability, T.ScaleB(Rounding<T>.Epsilon, -2));
        return mirrored with { Value = T.Zero - mirrored.Value.Real };
    }

    private static Sample<T> FromLeft(Fun<T> density, T share, T shareError)
    {
        if (T.IsZero(share))
            return density.Domain.Start;
        var integral = new RunningIntegral<T>(density.Segments);
        Sample<T> mass = ProductIntegral<T>.Of(density.Segments);
        T level = share * mass.Value.Real, x = Reach(level);

        // The error is how far x moves when the level does, which also serves where the density is 0 or infinite.
        T doubt = integral.At(new(x)).Error + share * mass.Error
            + shareError * mass.Value.Real + Rounding<T>.Epsilon * level;
        return new(x, T.Max(Reach(level + doubt) - x, x - Reach(level - doubt)) + Rounding<T>.Epsilon * T.Abs(x));

        T Reach(T target)
        {
            Segment<T> segment = density.Segments[integral.SegmentReaching(target)];
            Chart<T> chart = segment.Chart;
            T Excess(T s) => integral.At(chart.PlaceAt(s)).Value.Real - target;

            // A tail's coordinate is infinite at one end, so the search stops where the numbers do.
            T limit = -T.Log(Rounding<T>.Floor), shift = chart.IsLogarithmic ? T.Log(T.Abs(chart.Reference)) : T.Zero;
            T Bounded(T s) => T.IsFinite(s) ? s : T.CopySign(limit, s) - shift;
            (T first, T last) =
                (Bounded(segment.CoordinateOf(segment.Start)), Bounded(segment.CoordinateOf(segment.End)));
            (T low, T high) = (Excess(first), Excess(last));
            if (low >= T.Zero || high <= T.Zero)
                return low >= T.Zero ? segment.Start.Value : segment.End.Value;
            return chart.PlaceAt(first < last
                ? Bracket.FindSignChange(Excess, (first, low), (last, high))
                : Bracket.FindSignChange(Excess, (last, high), (first, low))).Value;
        }
    }

    private static void RequireNotNegative(Fun<T> density)
    {
        if (!density.IsReal)
            throw new ArgumentException("A complex function has no quantiles.");
        foreach (Segment<T> segment in density.Segments)
        {
            (T first, T last) = (segment.CoordinateOf(segment.Start), segment.CoordinateOf(segment.End));
            int count = Math.Min(SignChecks * segment.Series.Length / 8, 4 * SignChecks);
            for (int j = 0; j <= count; j++)
            {
                T s = segment.Chart.IsTail
                    ? T.Zero
                    : first + (last - first) * T.CreateChecked(j) / T.CreateChecked(count);
                if (segment.AtCoordinate(s) is var sample && sample.Value.Real < -T.ScaleB(sample.Error, 1))
                {
                    throw new ArgumentException($"The function is negative near x = "
                        + $"{Unresolved<T>.Rounded(segment.Chart.PlaceAt(s).Value)}, so it has no quantiles.");
                }
            }
        }
    }
}
