namespace FastFred.Operators.Pieces;

/// <summary>Ascending breakpoints, and the pieces that lie between them.</summary>
internal static class Partition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Moves each breakpoint onto a target from which it differs by rounding alone.</summary>
    public static T[] Snap(T[] breaks, T[] targets)
    {
        T[] snapped = [.. breaks];
        for (int i = 0; i < breaks.Length; i++)
        {
            // An end has one neighbouring cell, which then counts twice.
            int left = Math.Max(i - 1, 0), right = Math.Min(i, breaks.Length - 2);
            T target = Nearest(targets, breaks[i]);
            if (MayMove(T.Abs(target - breaks[i]), Cell(breaks, left), Cell(breaks, right)))
                snapped[i] = target;
        }

        return snapped;
    }

    /// <summary>Whether moving the point between two cells this far is rounding, and keeps both cells whole.</summary>
    public static bool MayMove(T distance, Interval<T> left, Interval<T> right) =>
        distance <= T.Min(left.Tolerance, right.Tolerance) && T.ScaleB(distance, 2) < T.Min(left.Length, right.Length);

    /// <summary>
    /// The given piece on each cell, where null leaves a gap. A gap at an end becomes a zero piece,
    /// so that the domain is the whole partition.
    /// </summary>
    public static Piece<T>[] Assemble(T[] breaks, Func<int, Interval<T>, Piece<T>?> pieceOnCell)
    {
        List<Piece<T>> pieces = [];
        for (int i = 0; i < breaks.Length - 1; i++)
        {
            if (pieceOnCell(i, Cell(breaks, i)) is { } piece)
                pieces.Add(piece);
            else if (i == 0 || i == breaks.Length - 2)
                pieces.Add(new(Cell(breaks, i), Series<T>.Zero));
        }

        return [.. pieces];
    }

    public static Interval<T> Cell(T[] breaks, int index) => new(breaks[index], breaks[index + 1]);

    /// <summary>The ends of some pieces, ascending and distinct.</summary>
    public static T[] Ends(Piece<T>[] pieces)
    {
        List<T> breaks = new(pieces.Length + 1);
        foreach (Piece<T> piece in pieces)
        {
            if (breaks.Count == 0 || breaks[^1] != piece.Interval.Start)
                breaks.Add(piece.Interval.Start);
            breaks.Add(piece.Interval.End);
        }

        return [.. breaks];
    }

    public static T Nearest(T[] ascending, T x)
    {
        int index = Array.BinarySearch(ascending, x);
        if (index >= 0)
            return x;
        T below = ascending[Math.Max(~index - 1, 0)], above = ascending[Math.Min(~index, ascending.Length - 1)];
        return x - below <= above - x ? below : above;
    }

    /// <summary>Cuts panels at further points, except those that are at an end already but for rounding.</summary>
    public static Interval<T>[] Cut(Interval<T>[] panels, T[] ascending)
    {
        T[] old = [panels[0].Start, .. panels.Select(panel => panel.End)];
        T[] snapped = ascending.Length > 1 ? Snap(ascending, old) : ascending;
        T[] breaks = [.. old.Union(snapped.Where(x => old[0] < x && x < old[^1])).Order()];
        return breaks.Length == old.Length
            ? panels
            : [.. Enumerable.Range(0, breaks.Length - 1).Select(i => Cell(breaks, i))];
    }

    /// <summary>Whether x is the sum of a point of each of two ascending rows.</summary>
    public static bool IsSum(T x, T[] few, T[] many) =>
        Array.Exists(few, point => Nearest(many, x - point) + point == x);
}
