using FastFred.Formulas.Evaluation;
using FastFred.Operators;
using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Features;

/// <summary>Finds where a part of a formula crosses a level or turns, on any interval.</summary>
internal sealed class PointSearch<T>(Evaluator<T> formula, Interval<T> interval, CancellationToken cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    // A scan that sees more events than this has met something that goes on for ever, such as a sine or a floor.
    private const int MostEvents = 48;

    // A function that is still alive this many octaves out decays only like a power, if at all.
    private const int AlgebraicOctaves = 64;

    /// <summary>The points found so far at which the formula may hide something from a grid.</summary>
    public HashSet<T> Landmarks { get; } = [];

    /// <summary>Ascending points inside the piece, on which the function is smooth.</summary>
    /// <exception cref="NumericalException">They cannot be found, or there is no end of them.</exception>
    public T[] Find(Func<T, Sample<T>> function, Interval<T> piece, Sought sought) =>
        (piece.IsBounded ? Within(function, piece, sought) : ByScan(function, piece, sought)).OrThrow();

    /// <summary>
    /// The same, but only as far as they can be found. That is enough for singular points and landmarks: the
    /// approximation is checked, so one that is missed leads to a refusal.
    /// </summary>
    public T[] FindIfPossible(Func<T, Sample<T>> function, Interval<T> piece, Sought sought) =>
        (piece.IsBounded ? Within(function, piece, sought).Value : null) ?? ByScan(function, piece, sought).Value ?? [];

    private Outcome<T[]> Within(Func<T, Sample<T>> function, Interval<T> window, Sought sought) =>
        MonotoneSamples<T>.Of(new(function, window, cancellation)).Select(samples => sought switch
        {
            Sought.SignChanges => samples.SignChanges(),
            Sought.IntegerCrossings => samples.IntegerCrossings(),
            _ => samples.TurningPoints(),
        });

    private Outcome<T[]> ByScan(Func<T, Sample<T>> function, Interval<T> piece, Sought sought)
    {
        (List<Interval<T>> windows, int count) = Scan<T>.Windows(function, Scan<T>.Points(piece, Landmarks), sought);
        if (count > MostEvents)
        {
            (T start, T end) = Support();
            (start, end) = (T.Max(start, piece.Start), T.Min(end, piece.End));
            if (end - start > T.ScaleB(T.One, AlgebraicOctaves))
            {
                return new NumericalException(
                    $"The function on {interval} has kinks or jumps without end, and does not die away fast enough to "
                    + "leave them out. Use a bounded interval.");
            }

            windows = start < end ? [new(start, end)] : [];
        }

        return Outcome.All(windows.Select(window => Within(function, window, sought)))
            .Select(found => found.SelectMany(points => points).ToArray());
    }

    /// <summary>The part of the interval outside which the whole formula is negligible.</summary>
    private (T Start, T End) Support()
    {
        T[] points = Scan<T>.Points(interval, Landmarks);
        T[] sizes = Array.ConvertAll(points, x => formula.Evaluate(x).Value.Magnitude);
        T least = Rounding<T>.Floor * T.Min(T.One, sizes.Where(T.IsFinite).DefaultIfEmpty(T.Zero).Max());
        int first = Array.FindIndex(sizes, size => size > least);
        int last = Array.FindLastIndex(sizes, size => size > least);
        return (
            first > 0 ? points[first - 1] : interval.Start,
            last >= 0 && last + 1 < points.Length ? points[last + 1] : interval.End);
    }
}
