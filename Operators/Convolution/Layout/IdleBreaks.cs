using FastFred.Kernels;
using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Layout;

/// <summary>Removes the breaks across which a convolution is smooth to rounding.</summary>
/// <remarks>
/// A result breaks at every sum of its inputs' breaks, so a chain would gather them without end. But each step makes
/// the old ones smoother, and soon nothing shows there.
/// </remarks>
internal static class IdleBreaks<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Fewer than these cost less to keep than to examine.
    private const int FewPieces = 32, FewBreaks = 12, FewOfLowDegree = 512, LowDegree = 7;

    // A result that is truly rough, as that of two tables is, shows it at the first few joints that are tried.
    private const int Trials = 8;

    private static readonly int MostPoints = ChebyshevFit<T>.CountFor(Rounding<T>.Bits * 3 / 2);

    /// <summary>Joins neighbours wherever one polynomial holds both, and keeps the digits of the smaller.</summary>
    /// <param name="pieces">The pieces.</param>
    /// <param name="scaleOf">The size of the numbers that a piece came from, which sets its noise.</param>
    public static Piece<T>[] Joined(Piece<T>[] pieces, Func<Piece<T>, T> scaleOf)
    {
        if (pieces.Length <= (Array.Exists(pieces, piece => piece.Degree > LowDegree) ? FewPieces : FewOfLowDegree))
            return pieces;

        Part PartOf(Piece<T> piece) => new(piece, T.Max(scaleOf(piece), piece.Series.SumOfSizes(T.One)), piece.Error);
        if (Enumerable.Range(1, Trials).Select(k => (int)((long)k * pieces.Length / (Trials + 1)))
            .Count(i => Join(PartOf(pieces[i - 1]), PartOf(pieces[i])) is not null) < Trials / 4)
        {
            return pieces;
        }

        // By pairs, so that a value is fitted again only a few times.
        List<Part> parts = [.. pieces.Select(PartOf)];
        HashSet<T> rough = [];
        for (int before = int.MaxValue; parts.Count < before;)
        {
            (List<Part> old, before, parts) = (parts, parts.Count, []);
            for (int i = 0; i < old.Count; i++)
            {
                T joint = old[i].Piece.Interval.End;
                Part? both = i + 1 < old.Count && !rough.Contains(joint) ? Join(old[i], old[i + 1]) : null;
                parts.Add(both ?? old[i]);
                if (both is null)
                    rough.Add(joint);
                else
                    i++;
            }
        }

        return [.. parts.Select(part => part.Piece.WithError(part.Error))];
    }

    /// <summary>The same segments, whose idle breaks have become plain joints.</summary>
    public static Segment<T>[] Demoted(Segment<T>[] row)
    {
        if (row.Breaks().Length <= FewBreaks)
            return row;

        // A place that is anchored at a break but lies off it belongs to a grading, which no smooth joint has.
        row = [.. row];
        for (int i = 1; i < row.Length; i++)
        {
            (Segment<T> left, Segment<T> right) = (row[i - 1], row[i]);
            if (left.End.IsBreak && left.End == right.Start && IsSmooth(left, right))
            {
                var joint = new Place<T>(left.End.Anchor);
                (row[i - 1], row[i]) =
                    (Unanchored(left with { End = joint }), Unanchored(right with { Start = joint }));
            }
        }

        return row;
    }

    private static Segment<T> Unanchored(Segment<T> segment) => segment with
    {
        Chart = segment.Chart with
        {
            Origin = segment.Chart.Origin - segment.Start == T.Zero ? segment.Start : segment.End,
        },
    };

    private static bool IsSmooth(Segment<T> left, Segment<T> right)
    {
        if (left.Chart.IsLogarithmic || right.Chart.IsLogarithmic || !left.Start.IsNumber || !right.End.IsNumber)
            return false;

        static T Reach(Segment<T> segment) => T.Min(segment.End - segment.Start, T.One / T.Abs(segment.Rate));
        T reach = T.Min(Reach(left), Reach(right));
        Series<T> values = Series<T>.From(Array.ConvertAll(
            Nodes(MostPoints / 2), t => (t < T.Zero ? left : right).At(left.End + reach * t).Value)).Normalize(out _);
        var fit = new ChebyshevFit<T>(values);
        T roundings = T.One + T.Abs(left.Growth(left.Chart.Span)) + T.Abs(right.Growth(right.Chart.Span));
        return fit.TailError <= T.ScaleB(fit.RoundingError, 4) * roundings;
    }

    private static Part? Join(Part left, Part right)
    {
        (Interval<T> first, Interval<T> second) = (left.Piece.Interval, right.Piece.Interval);
        if (first.End != second.Start)
            return null;

        // The places are canonical throughout, so that x is never rounded.
        var whole = new Interval<T>(first.Start, second.End);
        T share = first.Length / whole.Length, rest = second.Length / whole.Length, cut = share - rest;
        T allowed = T.ScaleB(Rounding<T>.Epsilon * T.Min(left.Scale, right.Scale), 5);
        for (int count = ChebyshevFit<T>.CountFor(Math.Max(left.Piece.Degree, right.Piece.Degree) + 1);
            count <= MostPoints; count *= 2)
        {
            T[] nodes = Nodes(count);
            int split = nodes.CountWhile(t => t < cut);
            Series<T> before = left.Piece.Series.Evaluate([.. nodes[..split].Select(t => (t + T.One) / share - T.One)]);
            Series<T> after = right.Piece.Series.Evaluate([.. nodes[split..].Select(t => (t - T.One) / rest + T.One)]);
            var fit = new ChebyshevFit<T>(Series<T>
                .From([.. nodes.Select((_, j) => j < split ? before[j] : after[j - split])])
                .Normalize(out int exponent));
            if (T.ScaleB(fit.TailError, exponent) > allowed || !fit.HasLevelledOff)
                continue;

            // A short piece may lie between two nodes, so the verdict comes from the coefficients of each.
            Series<T> series = fit.Chop(T.Zero, out _).ChebyshevToLegendre().ScaleB(exponent);
            T Miss(Part part, T from, T to) => (series.Restrict(from, to) + -part.Piece.Series).Height;
            (T one, T other) = (Miss(left, -T.One, cut), Miss(right, cut, T.One));
            if (T.Max(one, other) <= allowed)
            {
                return new(
                    new(whole, series), T.Min(left.Scale, right.Scale), T.Max(left.Error + one, right.Error + other));
            }
        }

        return null;
    }

    private static T[] Nodes(int count)
    {
        var nodes = new T[count];
        Chebyshev.Points<T>(ChebyshevKind.First, nodes);
        return nodes;
    }

    private sealed record Part(Piece<T> Piece, T Scale, T Error);
}
