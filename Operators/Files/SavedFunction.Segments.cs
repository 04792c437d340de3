using System.Text.Json;

namespace FastFred.Operators;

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
        Segment<T>[] row = [.. list.EnumerateArray().Select((segment, k) => ReadSegment<T>(segment, $"segment {k + 1}"))];
        for (int k = 0; k <= row.Length; k++)
        {
            // Where segments do not join, the function ends or has a gap, and that is at a break.
            bool Ends() => (k == 0 || row[k - 1].End.IsBreak) && (k == row.Length || row[k].Start.IsBreak);
            if (k > 0 && k < row.Length ? row[k].Start - row[k - 1].End is var gap && (gap < T.Zero || (gap > T.Zero && !Ends())) : !Ends())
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
            throw Damaged($"{owner} needs three numbers under \"chart\", and two that are not negative under \"error\"");
        }

        var chart = new Chart<T>(ReadPlace<T>(segment, "origin", owner), reference, span);
        bool Covers(Place<T> x) => x - chart.Origin is var offset && (!chart.IsLogarithmic || T.Sign(offset) * T.Sign(reference) >= 0)
            && (chart.IsTail
                ? chart.IsLogarithmic && series.Length == 1 && !(chart.Coordinate(offset) * T.CreateChecked(T.Sign(span)) < -T.ScaleB(T.One, -4))
                : T.Abs(chart.Coordinate(offset) / span - T.ScaleB(T.One, -1)) < T.ScaleB(T.CreateChecked(9), -4));
        return end - start > T.Zero && T.IsFinite(reference + rate + chart.Origin.Value) && Covers(start) && Covers(end)
            ? new(start, end, chart, series) { Rate = rate, Error = error, RelativeError = relative }
            : throw Damaged($"the chart of {owner} does not run from its start to its end");
    }

    private static Place<T> ReadPlace<T>(JsonElement segment, string name, string owner)
        where T : struct, IFloatingPointIeee754<T> => Numbers<T>(segment, name, owner, mayBeInfinite: true) switch
        {
            [T x] => new(x),
            [T anchor, T offset, T flag] when T.IsFinite(offset) && (T.IsZero(flag) || flag == T.One) => new(anchor, offset, flag == T.One),
            _ => throw Damaged($"the \"{name}\" of {owner} is neither a number nor an anchor, an offset and 0 or 1"),
        };
}
