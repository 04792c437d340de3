using OxyPlot;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>Curves with no more points than can be seen.</summary>
internal static class Polyline
{
    /// <summary>About one for each pixel across a plot.</summary>
    public const int Columns = 700;

    public static LineSeries Series(IEnumerable<DataPoint> points, OxyColor colour, string? label = null)
    {
        var series = new LineSeries
        {
            Title = label,
            Color = colour,
            StrokeThickness = 1.6,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(points);
        return series;
    }

    /// <summary>
    /// Keeps the ends, and the lowest and highest point in each column. Thousands of oscillations then fill their
    /// true envelope, where even sampling would alias them into a slow wave or miss a spike.
    /// </summary>
    public static List<DataPoint> Thin(ReadOnlySpan<DataPoint> ascending, LinearScale scale)
    {
        int Column(DataPoint point) => (int)(Columns * (point.X - scale.Least) / (scale.Greatest - scale.Least));
        SortedSet<int> kept = ascending.IsEmpty ? [] : [0, ascending.Length - 1];
        for (int start = 0, end; start < ascending.Length; start = end)
        {
            var (lowest, highest) = (start, start);
            for (end = start + 1; end < ascending.Length && Column(ascending[end]) == Column(ascending[start]); end++)
            {
                lowest = ascending[end].Y < ascending[lowest].Y ? end : lowest;
                highest = ascending[end].Y > ascending[highest].Y ? end : highest;
            }
            kept.UnionWith([lowest, highest]);
        }

        var points = new List<DataPoint>(kept.Count);
        foreach (int index in kept)
            points.Add(ascending[index]);
        return points;
    }
}
