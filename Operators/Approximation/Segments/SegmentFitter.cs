using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>Covers a function with segments, so that each value is accurate beside the values nearby.</summary>
/// <remarks>
/// A span between two breaks gets one segment if that will do. Otherwise a grading leads from its middle to each break,
/// in cells of 2, 4, 8, … octaves, until the rest is smooth or a pure power. A grading to infinity is the same,
/// outward. A cell that one segment cannot hold is halved.
/// <code>
///   break                                      middle                 break
///     |tail|---8 octaves---|--4--|--2 octaves--|--2--|-----smooth-----|
/// </code>
/// </remarks>
internal sealed class SegmentFitter<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // How often to halve toward a zero of high order, which no number of halvings would finish.
    private const int Patience = 16;

    private readonly FitEvidence<T> evidence;
    private readonly List<Segment<T>> segments = [];

    private SegmentFitter(FitEvidence<T> evidence) => this.evidence = evidence;

    private bool HasFailed => evidence.Failure is not null;

    /// <summary>The function between ascending breaks, of which the first and the last may be infinite.</summary>
    /// <param name="sampler">The function.</param>
    /// <param name="breaks">The breaks.</param>
    /// <param name="checkPoints">Ascending points at which every segment is compared with the function.</param>
    /// <param name="progress">Receives a guess at the share that is done.</param>
    public static Outcome<Segment<T>[]> Fit(
        Sampler<T> sampler, T[] breaks, T[]? checkPoints = null, IProgress<double>? progress = null)
    {
        var fitter = new SegmentFitter<T>(new(sampler, checkPoints ?? [], progress));
        for (int i = 1; i < breaks.Length && !fitter.HasFailed; i++)
            fitter.CoverSpan(new(breaks[i - 1], breaks[i]));
        if (fitter.evidence.Failure is { } failure)
            return failure;
        if (!fitter.segments.TrueForAll(segment => segment.Series.IsFinite))
            return Piece<T>.Overflow(sampler.Interval);
        progress?.Report(1);
        fitter.segments.Sort(static (left, right) => T.Sign(left.Start - right.Start));
        return WithZerosJoined(fitter.segments);
    }

    // Closing in on a narrow peak leaves a zero at every level.
    private static Segment<T>[] WithZerosJoined(List<Segment<T>> segments)
    {
        static bool IsVoid(Segment<T> segment) =>
            segment.IsZero && !segment.Chart.IsTail && segment.Error <= T.ScaleB(Rounding<T>.Negligible, 4);
        List<Segment<T>> row = [];
        foreach (Segment<T> segment in segments)
        {
            if (row is [.., var last] && IsVoid(last) && IsVoid(segment) && !segment.Start.IsBreak
                && T.ILogB(last.Error) == T.ILogB(segment.Error))
            {
                row[^1] = new(last.Start, segment.End, Series<T>.Zero) { Error = T.Max(last.Error, segment.Error) };
            }
            else
            {
                row.Add(segment);
            }
        }

        return [.. row];
    }

    private void CoverSpan(Interval<T> span)
    {
        evidence.BeginSpan();
        if (span.IsBounded)
        {
            (Place<T> first, Place<T> last) = (Place<T>.Break(span.Start), Place<T>.Break(span.End));
            if (Add(CellFit<T>.Of(evidence, new(first, last)).Segment))
                return;
            Place<T> middle = span.Length > span.Tolerance ? new(span.Midpoint) : first + span.HalfLength;
            Grade(new(first, middle, IsOutward: false));
            Grade(new(last, middle, IsOutward: false));
            return;
        }

        (Place<T> anchor, Place<T> start, Place<T> end) = Place<T>.CoreOf(span);
        if (anchor.IsBreak)
            Grade(new(anchor, anchor == start ? end : start, IsOutward: false));
        else
            Cover(new(start, end), Patience, 0);
        if (T.IsInfinity(span.Start))
            Grade(new(anchor, start, IsOutward: true));
        if (T.IsInfinity(span.End))
            Grade(new(anchor, end, IsOutward: true));
    }

    private void Grade(GeometricCells<T> grading)
    {
        Place<T> edge = grading.First;
        evidence.ForgetNoise();
        for (int octaves = 2; !HasFailed; octaves *= 2)
        {
            if (!grading.IsOutward && Add(CellFit<T>.Of(evidence, FitCell<T>.Between(grading.Anchor, edge)).Segment))
                return;
            if (Add(new TailFit<T>(evidence, grading, edge).Run()) || HasFailed)
                return;
            Place<T> next = grading.Tidy(grading.Beyond(edge, Math.Min(octaves, grading.Room(edge))));
            Cover(FitCell<T>.Between(edge, next, grading), Patience, 0);
            edge = next;
        }
    }

    private void Cover(FitCell<T> cell, int patience, int level)
    {
        CellFit<T> fit = HasFailed ? default : CellFit<T>.Of(evidence, cell, mayBeUneven: patience <= 0);
        if (Add(fit.Segment) || HasFailed)
            return;
        if (level > 3 * Rounding<T>.Bits || cell.Halves() is not { } halves)
        {
            segments.Add(CellFit<T>.Sliver(evidence, cell));
            return;
        }

        // Noise that one half shows is counted in the next, so they go in the grading's direction.
        bool descends = cell.Grading is { } grading && grading.First - grading.Anchor > T.Zero != grading.IsOutward;
        foreach (FitCell<T> half in descends ? halves.Reverse() : halves)
            Cover(half, fit.IsUneven ? patience - 1 : patience, level + 1);
    }

    private bool Add(Segment<T>? segment)
    {
        if (segment is not null)
            segments.Add(segment);
        return segment is not null;
    }
}
