using System.Text.Json;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Files;

internal sealed partial class SavedFunction
{
    /// <summary>The segments: all of a file of version 2, and in version 1 the digits that its pieces lack.</summary>
    public Fun<T>? RestoreSegments<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        if (HasPieces && !document.RootElement.TryGetProperty("segments", out _))
            return null;
        JsonElement list = List(document.RootElement, "segments", "it");
        CheckSizes(list, "segment");
        Segment<T>[] row =
            [.. list.EnumerateArray().Select((segment, k) => ReadSegment<T>(segment, $"segment {k + 1}"))];
        for (int k = 0; k <= row.Length; k++)
        {
            // Where segments do not join, the function ends or has a gap, and that is at a break.
            bool ends = (k == 0 || row[k - 1].End.IsBreak) && (k == row.Length || row[k].Start.IsBreak);
            T gap = k > 0 && k < row.Length ? row[k].Start - row[k - 1].End : T.One;
            if (gap < T.Zero || (gap > T.Zero && !ends))
                throw Damaged($"segment {Math.Min(k + 1, row.Length)} does not fit its neighbours, or one is missing");
        }

        return Checked(() => new Fun<T>(row));
    }

    private static Segment<T> ReadSegment<T>(JsonElement segment, string owner)
        where T : struct, IFloatingPointIeee754<T>
    {
        Series<T> series = ReadSeries<T>(segment, owner, "start", "end", "origin", "chart", "error");
        (Place<T> start, Place<T> end) = (ReadPlace<T>(segment, "start", owner), ReadPlace<T>(segment, "end", owner));
        if (Numbers<T>(segment, "chart", owner, mayBeInfinite: true) is not [T reference, T span, T rate]
            || Numbers<T>(segment, "error", owner, mayBeInfinite: true) is not [T error, T relative]
            || error < T.Zero || relative < T.Zero)
        {
            throw Damaged(
                $"{owner} needs three numbers under \"chart\", and two that are not negative under \"error\"");
        }

        var chart = new Chart<T>(ReadPlace<T>(segment, "origin", owner), reference, span);
        bool Covers(Place<T> x)
        {
            // The margin of 1/16 is far more than rounding, and far less than a slip in editing.
            T offset = x - chart.Origin, s = chart.Coordinate(offset), margin = T.ScaleB(T.One, -4);
            return T.Sign(offset) * T.Sign(reference) >= 0 && (chart.IsTail
                ? chart.IsLogarithmic && series.Length == 1 && (T.IsNegative(span) ? -s : s) > -margin
                : s / span > -margin && s / span < T.One + margin);
        }

        bool isFinite = T.IsFinite(reference) && T.IsFinite(rate) && T.IsFinite(chart.Origin.Value);
        return isFinite && end - start > T.Zero && Covers(start) && Covers(end)
            ? new(start, end, chart, series) { Rate = rate, Error = error, RelativeError = relative }
            : throw Damaged($"the chart of {owner} does not run from its start to its end");
    }

    private static Place<T> ReadPlace<T>(JsonElement segment, string name, string owner)
        where T : struct, IFloatingPointIeee754<T> => Numbers<T>(segment, name, owner, mayBeInfinite: true) switch
        {
            [T x] => new(x),
            [T anchor, T offset, T flag] when T.IsFinite(offset) && (T.IsZero(flag) || flag == T.One) =>
                new(anchor, offset, flag == T.One),
            _ => throw Damaged($"the \"{name}\" of {owner} is neither a number nor an anchor, an offset and 0 or 1"),
        };
}
