using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>
/// A function's samples at 17, 33, 65, … Chebyshev points of a cell, the ends included. Each grid holds the one
/// before, and the ends show whatever leaks in from the next cell.
/// </summary>
internal sealed class CellSamples<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most steps in a grid: 64 for double, 128 for double-double and 256 for octuple.</summary>
    public static readonly int MostSteps = Math.Max(32, (int)BitOperations.RoundUpToPowerOf2((uint)Rounding<T>.Bits));

    // sin² keeps the small fractions accurate, and the large ones are measured from the other end.
    private static readonly T[] Fractions = [.. Enumerable.Range(0, MostSteps + 1)
        .Select(j => T.SinPi(T.CreateChecked(j) / T.CreateChecked(2 * MostSteps))).Select(sine => sine * sine)];

    private readonly FitEvidence<T> evidence;
    private readonly Chart<T> fromStart, fromEnd;
    private int stride = MostSteps / 16;

    public CellSamples(FitEvidence<T> evidence, FitCell<T> cell)
    {
        (this.evidence, Cell, fromStart, fromEnd) = (evidence, cell, cell.Chart(), cell.Chart(fromEnd: true));
        Samples = Take(0, 1, Steps + 1);
    }

    public FitCell<T> Cell { get; }

    public int Steps { get; private set; } = 16;

    public Sample<T>[] Samples { get; private set; }

    /// <summary>The chart that starts at the left end, or at the right.</summary>
    public Chart<T> Chart(bool isReversed = false) => isReversed ? fromEnd : fromStart;

    /// <summary>How far along the chart a node is, from 0 to 1.</summary>
    public T Fraction(int node) => Fractions[node * stride];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Place<T> PlaceOf(int node) => 2 * node <= Steps
        ? fromStart.PlaceAt(fromStart.Span * Fraction(node))
        : fromEnd.PlaceAt(fromEnd.Span * Fraction(Steps - node));

    public bool IsBreak(int node) => node == 0 ? Cell.Start.IsBreak : node == Steps && Cell.End.IsBreak;

    /// <summary>
    /// Whether the function changes between a break and the next node by more than any weight could take up, as a power
    /// does. Two samples then spare a grading the rest.
    /// </summary>
    public static bool Leaps(FitEvidence<T> evidence, FitCell<T> cell)
    {
        (Place<T> edge, T step) =
            cell.Start.IsBreak ? (cell.Start, cell.End - cell.Start) : (cell.End, cell.Start - cell.End);
        if (!edge.IsBreak || !(Rounding<T>.Epsilon * T.Abs(step) > Rounding<T>.Depth))
            return false;
        Sample<T>[] pair =
            evidence.At([edge + T.CopySign(Rounding<T>.Depth, step), edge + step * Fractions[MostSteps / 16]]);
        (T near, T far) = (WeightedSamples<T>.SizeOf(pair[0]), WeightedSamples<T>.SizeOf(pair[1]));
        return pair[0].IsUsable && pair[1].IsUsable && !HasCancelled(pair[0])
            && T.Max(near, far) > Rounding<T>.Negligible / Rounding<T>.Epsilon
            && T.Min(near, far) < T.ScaleB(T.Max(near, far), -Rounding<T>.Bits / 2);
    }

    public void Refine()
    {
        (Steps, stride) = (2 * Steps, stride / 2);
        Sample<T>[] known = Samples, fresh = Take(1, 2, Steps / 2), all = new Sample<T>[Steps + 1];
        for (int j = 0; j < all.Length; j++)
            all[j] = j % 2 == 0 ? known[j / 2] : fresh[j / 2];
        Samples = all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample<T>[] Take(int first, int gap, int count)
    {
        // The limit at a break is taken from as close as a grading could come, so that no layer hides there.
        T step = Rounding<T>.Epsilon * (Cell.End - Cell.Start);
        var places = new Place<T>[count];
        for (int i = 0, node = first; i < count; i++, node += gap)
            places[i] = IsBreak(node) ? Inward(node, T.Min(step, Rounding<T>.Depth)) : PlaceOf(node);

        Sample<T>[] samples = evidence.At(places);
        for (int i = 0, node = first; i < count; i++, node += gap)
        {
            // A step of one rounding leaves a 0/0, or the cancellation right beside it.
            if (samples[i].IsUsable && !(IsBreak(node) && HasCancelled(samples[i])))
                continue;
            T own = fromStart.IsLogarithmic ? Rounding<T>.Epsilon * T.Abs(PlaceOf(node).Offset) : step;
            Sample<T> again = evidence.At([Inward(node, own)])[0];
            if (again.IsUsable && (!samples[i].IsUsable || again.Error < samples[i].Error))
                samples[i] = again;
        }

        return samples;
    }

    private static bool HasCancelled(Sample<T> sample) =>
        sample.Error > Rounding<T>.HalfDigits * sample.Value.Magnitude + Rounding<T>.Negligible / Rounding<T>.Epsilon;

    private Place<T> Inward(int node, T distance) => PlaceOf(node) + (2 * node <= Steps ? distance : -distance);
}
