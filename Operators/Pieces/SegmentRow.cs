namespace FastFred.Operators.Pieces;

/// <summary>Segments in ascending order, read as the function that is zero outside them.</summary>
internal static class SegmentRow
{
    /// <summary>The value at a place. At a break it is the value on the right, if there is one.</summary>
    public static Sample<T> At<T>(this Segment<T>[] row, Place<T> x)
        where T : struct, IFloatingPointIeee754<T> => row.At(x, fromLeft: false);

    /// <summary>The limit at a place from either side.</summary>
    public static Sample<T> At<T>(this Segment<T>[] row, Place<T> x, bool fromLeft)
        where T : struct, IFloatingPointIeee754<T>
    {
        int index = fromLeft ? Math.Max(0, row.CountWhile(segment => x - segment.Start > T.Zero) - 1) : row.IndexAt(x);
        bool isInGap = index < row.Length - 1 && x - row[index].End > T.Zero;
        return isInGap ? default : row[index].At(x);
    }

    /// <summary>The index of the last segment that starts at or before the place, or 0 if none does.</summary>
    public static int IndexAt<T>(this Segment<T>[] row, Place<T> x)
        where T : struct, IFloatingPointIeee754<T> =>
        Math.Max(0, row.CountWhile(segment => x - segment.Start >= T.Zero) - 1);

    /// <summary>The finite points at which the function ends or may fail to be smooth, ascending.</summary>
    public static T[] Breaks<T>(this Segment<T>[] row)
        where T : struct, IFloatingPointIeee754<T> =>
    [
        .. row.SelectMany(segment => new[] { segment.Start, segment.End })
            .Where(place => place.IsBreak && T.IsFinite(place.Anchor)).Select(place => place.Anchor).Distinct(),
    ];

    /// <summary>
    /// Whether there may be a singular point. A smooth function on a bounded interval has no such chart.
    /// </summary>
    public static bool HasLogarithmicChart<T>(this Segment<T>[] row)
        where T : struct, IFloatingPointIeee754<T> => Array.Exists(row, segment => segment.Chart.IsLogarithmic);

    /// <summary>The intervals that may each hold a bump of a function that is no finer than these segments.</summary>
    public static IEnumerable<(T Start, T End)> Features<T>(this Segment<T>[] row)
        where T : struct, IFloatingPointIeee754<T> =>
            row.Where(segment => !segment.IsZero).Select(segment => (segment.Start.Value, segment.End.Value));

    /// <summary>How many items meet a condition that holds for the first few and for no others, by bisection.</summary>
    public static int CountWhile<TItem>(this TItem[] items, Func<TItem, bool> holds)
    {
        (int low, int high) = (0, items.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = holds(items[middle]) ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
