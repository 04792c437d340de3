using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>The attempt to hold a function on one cell with one segment.</summary>
/// <param name="Segment">The segment, or null if the cell must be cut.</param>
/// <param name="IsUneven">Whether the function is plain enough there, but too wide in range, as around a zero.</param>
internal readonly record struct CellFit<T>(Segment<T>? Segment, bool IsUneven = false)
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T SteepestGrowth = -T.Log(Rounding<T>.Floor);

    /// <param name="evidence">The function, and what the fit knows of it.</param>
    /// <param name="cell">The cell.</param>
    /// <param name="mayBeUneven">Whether to accept a segment that is accurate only beside its largest value.</param>
    public static CellFit<T> Of(FitEvidence<T> evidence, FitCell<T> cell, bool mayBeUneven = false)
    {
        if (evidence.HidesFeature(cell.Start, cell.End, cell.Chart())
            || (!mayBeUneven && CellSamples<T>.Leaps(evidence, cell)))
            return default;
        var grid = new CellSamples<T>(evidence, cell);
        CellFit<T> fit = IsUsable(evidence, grid) ? AsZero(grid) ?? Resolve(evidence, grid, mayBeUneven) : default;
        return fit.Segment is null || evidence.Confirms(fit.Segment) ? fit : default;
    }

    /// <summary>What can be said of a cell too short to cut, as around a jump that was not named.</summary>
    public static Segment<T> Sliver(FitEvidence<T> evidence, FitCell<T> cell)
    {
        var grid = new CellSamples<T>(evidence, cell);
        Sample<T>[] samples = Array.FindAll(grid.Samples, sample => sample.IsUsable);
        ComplexNumber<T> value = samples[samples.Length / 2].Value;
        T spread = samples.Max(sample => (sample.Value - value).Magnitude + sample.Error);
        return new(cell.Start, cell.End, Series<T>.From([value])) { Error = spread + spread };
    }

    // At a break the function may well be infinite: that is for a grading to judge.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsUsable(FitEvidence<T> evidence, CellSamples<T> grid)
    {
        bool isUsable = true;
        foreach (Sample<T> sample in grid.Samples)
            isUsable &= sample.IsUsable;
        if (isUsable)
            return true;
        int[] bad = [.. Enumerable.Range(0, grid.Steps + 1).Where(node => !grid.Samples[node].IsUsable)];
        if (bad.Length > 1 && !Array.TrueForAll(bad, grid.IsBreak))
        {
            int middle = bad[bad.Length / 2];
            evidence.Stop(Unresolved<T>.NotFiniteNear(grid.PlaceOf(middle).Value, grid.Samples[middle]));
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CellFit<T>? AsZero(CellSamples<T> grid)
    {
        (T size, T error) = (T.Zero, T.Zero);
        foreach (Sample<T> sample in grid.Samples)
            (size, error) = (T.MaxNative(size, sample.Value.Magnitude), T.MaxNative(error, sample.Error));
        return size <= Rounding<T>.Negligible && error * Rounding<T>.HalfDigits <= Rounding<T>.Negligible
            ? new(new(grid.Cell.Start, grid.Cell.End, Series<T>.Zero) { Error = size + error })
            : null;
    }

    private static CellFit<T> Resolve(FitEvidence<T> evidence, CellSamples<T> grid, bool mayBeUneven)
    {
        var plain = new WeightedSamples<T>(grid, T.Zero);
        WeightedSamples<T>? even = Evened(grid, plain);
        WeightedSamples<T> samples = even ?? plain;
        if (even is null && !mayBeUneven)
            return new(null, T.ScaleB(samples.Interpolate().Tail, 10) <= samples.Scale);

        T slope = samples.Slope;
        if (IsTooSteep(grid.Cell, slope) || (evidence.DeclaresAllNoise && LiftsUnderflow(grid, slope)))
            return default;

        for (T earlierTail = T.PositiveInfinity; ; grid.Refine())
        {
            if (!IsUsable(evidence, grid))
                return default;
            if (grid.Steps > 16 && !(samples = new(grid, slope)).IsEven && !mayBeUneven)
                return default;

            // Declared errors are bounds, far above the noise as a rule, so they excuse only a level tail.
            (Series<T> coefficients, T tail) = samples.Interpolate();
            T target = T.ScaleB(samples.RoundingNoise(roundsX: false), -1) + T.ScaleB(samples.DeclaredNoise, -5);
            bool isLast = grid.Steps == CellSamples<T>.MostSteps, isLevel = T.ScaleB(tail, 3) >= earlierTail;
            if (tail <= target || (isLevel && tail <= Plateau(samples, evidence)))
            {
                Segment<T> segment = samples.ToSegment(coefficients, tail);
                return samples.IsHeldAtBreaks(segment) ? new(segment) : default;
            }

            // Digits come in proportion to the steps, or half as fast again for an entire function.
            long gained = (long)T.ILogB(samples.Scale) - T.ILogB(tail);
            long wanted = (long)T.ILogB(samples.Scale) - T.ILogB(target);
            earlierTail = tail;
            if (!isLast && (grid.Steps == 16 || 3 * gained * CellSamples<T>.MostSteps >= 2 * wanted * grid.Steps))
                continue;
            if (isLevel && gained > 10 && !grid.IsBreak(0) && !grid.IsBreak(grid.Steps))
                evidence.NoticeNoise(T.ScaleB(tail * samples.LeastWeight, 4));
            return default;
        }
    }

    /// <summary>
    /// Whether the rounding of the weight at a cell's low end would spoil its high end. Both have one error, and the
    /// high end can do no better than the rounding of its own place allows.
    /// </summary>
    private static bool IsTooSteep(FitCell<T> cell, T slope)
    {
        Place<T> top = slope < T.Zero ? cell.Start : cell.End;
        T distance = T.Abs(top.IsAnchoredAtBreak ? top.Offset : top.Value);
        return cell.Anchor is null
            && T.Abs(slope) * (cell.End - cell.Start - T.ScaleB(distance, 2)) > T.CreateChecked(Rounding<T>.Bits / 3);
    }

    /// <summary>
    /// Whether the weight would carry the noise of a cut-off tail up to values that have all their digits.
    /// </summary>
    private static bool LiftsUnderflow(CellSamples<T> grid, T slope) =>
        T.Abs(slope * grid.Chart().Span) > T.CreateChecked(Rounding<T>.Bits / 2)
        && T.Min(grid.Samples[0].Value.Magnitude, grid.Samples[^1].Value.Magnitude) * Rounding<T>.Epsilon
            < Rounding<T>.Negligible;

    /// <summary>
    /// The highest plateau to accept. A delegate may lose a few digits without saying so, and all of them where its
    /// own steps underflow. The segment's error then counts what was seen.
    /// </summary>
    private static T Plateau(WeightedSamples<T> samples, FitEvidence<T> evidence) =>
        !evidence.DeclaresAllNoise && T.ILogB(samples.Scale) < T.ILogB(Rounding<T>.Floor) / 4 * 3
            ? samples.Scale
            : T.ScaleB(samples.Scale, 8 - Rounding<T>.Bits) + samples.DeclaredNoise
                + samples.RoundingNoise(roundsX: true);

    /// <summary>
    /// The samples under the first weight that evens them: none, the chord between the ends, or that between the peaks
    /// near each end.
    /// </summary>
    private static WeightedSamples<T>? Evened(CellSamples<T> grid, WeightedSamples<T> plain)
    {
        Chart<T> chart = grid.Chart();
        T Size(int node) => WeightedSamples<T>.SizeOf(grid.Samples[node]);
        T Chord(int first, int last) => T.Min(Size(first), Size(last)) < Rounding<T>.Floor
            ? T.NaN
            : (T.Log(Size(last)) - T.Log(Size(first))) / (chart.Span * (grid.Fraction(last) - grid.Fraction(first)));
        int Peak(int from)
        {
            int peak = from;
            for (int node = from + 1; node < from + 6; node++)
                peak = Size(node) > Size(peak) ? node : peak;
            return peak;
        }

        WeightedSamples<T>? Under(T slope) =>
            T.Abs(slope * chart.Span) < SteepestGrowth && new WeightedSamples<T>(grid, slope) is var samples
            && samples.IsEven ? samples : null;

        // A power is a single term under its weight, and many without it. A polynomial needs no weight.
        return (chart.IsLogarithmic || !plain.IsEven ? Under(Chord(0, grid.Steps)) : null)
            ?? (plain.IsEven ? plain : Under(Chord(Peak(0), Peak(grid.Steps - 5))));
    }
}
