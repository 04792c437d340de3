using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>Cuts an interval into parts on which a function's real part is monotone, up to rounding.</summary>
/// <remarks>
/// The interval is halved until each part has a polynomial of modest degree, which also closes in on singular points.
/// The roots of each derivative are then isolated by halving again: since |Pₖ| ≤ 1, a series with |a₀| &gt; Σ|aₖ| has
/// no root, and one whose derivative has no root has at most one.
/// </remarks>
internal static class MonotonePartition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int PartDegree = 190, FewestPoints = 16;

    // What is still unresolved in 1e-12 of the interval is taken for a singular point.
    private const int MostHalvings = 40;

    public static Outcome<T[]> Of(Sampler<T> sampler)
    {
        var defaults = new ApproximationOptions<T>();
        List<T> points = [sampler.Interval.Start, sampler.Interval.End];
        List<Interval<T>> parts = [sampler.Interval];
        for (int halvings = 0; halvings <= MostHalvings && parts.Count > 0; halvings++)
        {
            int checkPoints = Math.Max(FewestPoints, (int)((long)defaults.CheckPoints >> halvings));
            ApproximationOptions<T> options = defaults with { MaxDegree = PartDegree, CheckPoints = checkPoints };
            List<Interval<T>> halves = [];
            foreach (Interval<T> part in parts.Where(part => part.Length > part.Tolerance))
            {
                var approximation = new AdaptiveApproximation<T>(sampler with { Interval = part }, options);
                if (approximation.Run() is { } piece)
                {
                    AddPoints(piece, points);
                    continue;
                }

                if (approximation.Failure.IsFinal || halves.Count * PartDegree > 2 * defaults.DegreeLimit)
                    return approximation.Failure.IsFinal ? approximation.Failure.ToException() : TooWild(sampler, part);
                halves.AddRange([new(part.Start, part.Midpoint), new(part.Midpoint, part.End)]);
                points.Add(part.Midpoint);
            }

            parts = halves;
        }

        return points.Distinct().Order().ToArray();
    }

    private static NumericalException TooWild(Sampler<T> sampler, Interval<T> part) => new(
        $"The breakpoints on {sampler.Interval} cannot be found: the function oscillates too fast or is too noisy, "
        + $"for instance on {part}. Use a shorter interval, or give a fixed degree.");

    private static void AddPoints(Piece<T> piece, List<T> points)
    {
        // Where the function is below the polynomial's rounding, only its own samples can show a crossing.
        points.AddRange(Scatter<T>.Over(piece.Interval, FewestPoints + piece.Degree));
        Series<T> slope = new Series<T>(piece.Series.Real, []).Normalize(out _).Differentiate();
        AddRoots(slope, piece.Interval, slope.SumOfSizes(Rounding<T>.Epsilon), points);
    }

    /// <summary>Adds the roots of a series and each point of halving, in case a root is within rounding.</summary>
    private static void AddRoots(Series<T> series, Interval<T> part, T noise, List<T> points)
    {
        if (HasNoRoot(series) || series.SumOfSizes(T.One) <= noise || part.Length <= part.Tolerance)
            return;
        if (HasNoRoot(series.Differentiate()))
        {
            T Value(T t) => series.Evaluate(t).Real;
            T left = Value(-T.One), right = Value(T.One);
            if (T.Sign(left) * T.Sign(right) < 0)
                points.Add(part.FromCanonical(Bracket.FindSignChange(Value, (-T.One, left), (T.One, right))));
            return;
        }

        points.Add(part.Midpoint);
        AddRoots(series.Restrict(-T.One, T.Zero).Trim(), new(part.Start, part.Midpoint), noise, points);
        AddRoots(series.Restrict(T.Zero, T.One).Trim(), new(part.Midpoint, part.End), noise, points);
    }

    private static bool HasNoRoot(Series<T> series) => T.ScaleB(series.SizeAt(0), 1) > series.SumOfSizes(T.One);
}
