namespace FastFred.Operators;

/// <summary>Covers a function with segments, so that each value is accurate beside the values nearby.</summary>
/// <remarks>
/// A span between two breaks gets one segment if that will do. Otherwise a ladder leads from its middle to each break,
/// in rungs of 2, 4, 8, … octaves, until the rest is smooth or a pure power. A ladder to infinity is the same, outward.
/// A cell that one segment cannot hold is halved.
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

    private readonly Source<T> source;
    private readonly List<Segment<T>> segments = [];

    private SegmentFitter(Source<T> source) => this.source = source;

    /// <summary>The function between ascending breaks, of which the first and the last may be infinite.</summary>
    /// <exception cref="NumericalException">It has no value somewhere, or cannot be resolved.</exception>
    public static Fun<T> Fit(Source<T> source, T[] breaks, T endTolerance = default)
    {
        var fitter = new SegmentFitter<T>(source);
        for (int i = 1; i < breaks.Length; i++)
            fitter.CoverSpan(new(breaks[i - 1], breaks[i]));
        source.Progress?.Report(1);
        fitter.segments.Sort(static (left, right) => T.Sign(left.Start - right.Start));
        return new(fitter.segments, endTolerance);
    }

    private void CoverSpan(Interval<T> span)
    {
        source.BeginSpan();
        if (span.IsBounded)
        {
            (Place<T> first, Place<T> last) = (Place<T>.Break(span.Start), Place<T>.Break(span.End));
            if (Add(CellFit<T>.Of(source, new(first, last)).Segment))
                return;
            Place<T> middle = span.Length > span.Tolerance ? new(span.Midpoint) : first + span.HalfLength;
            Climb(new(first, middle, IsOutward: false));
            Climb(new(last, middle, IsOutward: false));
            return;
        }

        (Place<T> anchor, Place<T> start, Place<T> end) = Place<T>.CoreOf(span);
        if (anchor.IsBreak)
            Climb(new(anchor, anchor == start ? end : start, IsOutward: false));
        else
            Cover(new(start, end), Patience, 0);
        if (T.IsInfinity(span.Start))
            Climb(new(anchor, start, IsOutward: true));
        if (T.IsInfinity(span.End))
            Climb(new(anchor, end, IsOutward: true));
    }

    private void Climb(Ladder<T> ladder)
    {
        Place<T> rung = ladder.First;
        source.ForgetNoise();
        for (int octaves = 2; ; octaves *= 2)
        {
            if (!ladder.IsOutward && Add(CellFit<T>.Of(source, FitCell<T>.Between(ladder.Anchor, rung)).Segment))
                return;
            if (Add(new TailFit<T>(source, ladder, rung).Run()))
                return;
            Place<T> next = ladder.Tidy(ladder.Beyond(rung, Math.Min(octaves, ladder.Room(rung))));
            Cover(FitCell<T>.Between(rung, next, ladder), Patience, 0);
            rung = next;
        }
    }

    private void Cover(FitCell<T> cell, int patience, int level)
    {
        CellFit<T> fit = CellFit<T>.Of(source, cell, mayBeUneven: patience <= 0);
        if (Add(fit.Segment))
            return;
        if (level > 3 * Rounding<T>.Bits || cell.Halves() is not { } halves)
        {
            segments.Add(CellFit<T>.Sliver(source, cell));
            return;
        }

        // Noise that one half shows is counted in the next, so they go in the ladder's direction.
        bool descends = cell.Ladder is { } ladder && ladder.First - ladder.Anchor > T.Zero != ladder.IsOutward;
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
