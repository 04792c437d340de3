using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>The checks that segments stand for a function that can be integrated.</summary>
internal static class Integrability<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Refuses a singular point with a power of −1 or less.</summary>
    public static Outcome<Segment<T>[]> CheckPowers(Segment<T>[] segments)
    {
        foreach (Segment<T> tail in segments)
        {
            if (T.IsNegativeInfinity(tail.Chart.Span) && !tail.IsZero && tail.Rate + T.One <= Rounding<T>.Slack(T.One))
            {
                return new NumericalException(
                    FormattableString.Invariant($"The function has a singularity at x = {tail.Chart.Origin.Value} ")
                    + $"that is not integrable: it grows like the power {Unresolved<T>.Rounded(tail.Rate)} of the "
                    + "distance. Keep that point out of the interval.");
            }
        }

        return segments;
    }

    /// <summary>A fit ends, with honest errors, whatever it is given. Here a pole that was not named shows.</summary>
    public static Outcome<Segment<T>[]> CheckMass(Segment<T>[] segments, Interval<T> domain, T tolerance)
    {
        if (!domain.IsBounded && Array.TrueForAll(segments, segment => segment.IsZero))
        {
            return new NumericalException($"The function is zero at every point examined on {domain}. If it has mass "
                + "far from 0, give a finite interval around that place, or name the place as a landmark.");
        }

        // A segment's mean modulus is far above this share of its height, so none with so small an error is lost.
        static bool IsUnderflow(Segment<T> segment) =>
            segment.IsZero && segment.Error * Rounding<T>.HalfDigits <= Rounding<T>.Negligible;
        if (Array.TrueForAll(segments, segment => IsUnderflow(segment)
            || segment.Error + segment.RelativeError * segment.Height < Rounding<T>.HalfDigits * segment.Height))
            return segments;

        (Segment<T> Segment, ProductIntegral<T> Integral)[] parts = [.. segments
            .Where(segment => T.IsFinite(segment.End - segment.Start))
            .Select(segment => (segment, new ProductIntegral<T>(Overlap<T>.Of(segment))))];
        T size = T.Zero, error = T.Zero;
        foreach ((Segment<T> segment, ProductIntegral<T> integral) in parts)
        {
            // Rounding x leaves errors on a narrow peak, and underflow in a tail, but neither is a lost segment.
            bool isLost = !IsUnderflow(segment) && T.ScaleB(integral.Result.Error, 10) > integral.Size;
            (size, error) = (size + integral.Size, isLost ? error + integral.Result.Error : error);
        }

        if (error <= size * (T.ScaleB(Rounding<T>.HalfDigits, -3) + T.ScaleB(tolerance, 4)))
            return segments;
        Segment<T> worst = parts.MaxBy(part => part.Integral.Result.Error).Segment;
        string place = Unresolved<T>.Rounded(
            T.IsNegativeInfinity(worst.Chart.Span) ? worst.Chart.Origin.Value : worst.Start.Value);
        return new NumericalException(worst.IsRoughTail
            ? $"The function has a singularity at x = {place} that is not integrable, or so nearly so that its "
                + "integral cannot be found. Keep that point out of the interval."
            : $"The function on {domain} is not resolved near x = {place}: it has a pole or a singular point there, or "
                + "rounding takes over half its digits. Keep that point out of the interval. In C#, an integrable "
                + "singularity needs ApproximatePiecewise, with a breakpoint there and a delegate of the distance.");
    }
}
