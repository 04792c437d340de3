using OxyPlot;
using OxyPlot.Axes;

namespace FastFred.Cli.Plots;

/// <summary>The size of an error at some positions, in any order.</summary>
internal sealed record ErrorCurve<T>(string Label, IReadOnlyList<T> Positions, IReadOnlyList<T> Errors);

/// <summary>Errors on a logarithmic axis. An error of exactly zero is marked at the foot of the axis.</summary>
internal static class ErrorPlot
{
    private const int MostMarkers = 60;

    public static void Save<T>(
        string path, IReadOnlyList<ErrorCurve<T>> curves, string axisTitle = "x", string? title = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        var horizontal = LinearScale.Covering(curves.SelectMany(curve => curve.Positions));
        double[] decades = [.. curves.SelectMany(curve => curve.Errors).Select(Decades.Of)];
        double[] finite = [.. decades.Where(double.IsFinite).DefaultIfEmpty(Decades.Of(T.BitIncrement(T.One) - T.One))];
        bool hasZeros = decades.Any(double.IsNegativeInfinity);
        LinearAxis vertical = Decades.Label(
            Figure.Axis(AxisPosition.Left, "error"), finite.Min() - (hasZeros ? 0.5 : 0), finite.Max());

        PlotModel panel = Figure.Panel(title);
        panel.Subtitle = !hasZeros ? null
            : decades.All(double.IsNegativeInfinity) ? "The error is zero at every point."
            : "Errors of zero are marked at the foot of the axis.";
        panel.SubtitleFontSize = 12;
        bool isSparse = curves.All(curve => curve.Positions.Count <= MostMarkers);
        panel.Axes.Add(horizontal.Axis(AxisPosition.Bottom, PlotText.Literal(axisTitle), isSparse ? 0.03 : 0));
        panel.Axes.Add(vertical);
        panel.AddLegend();
        foreach (var (k, curve) in curves.Where(curve => curve.Positions.Count > 0).Index())
        {
            DataPoint[] points = [.. curve.Positions.Zip(curve.Errors, (x, error) =>
                    new DataPoint(horizontal.Map(x), Math.Clamp(Decades.Of(error), vertical.Minimum, vertical.Maximum)))
                .OrderBy(point => point.X)];
            ILookup<bool, DataPoint> isZero = points.ToLookup(point => hasZeros && point.Y == vertical.Minimum);
            var line = Polyline.Series(
                Polyline.Thin([.. isZero[false]], horizontal), Figure.Colour(k), PlotText.Literal(curve.Label));
            var zeros = Polyline.Series(Polyline.Thin([.. isZero[true]], horizontal), line.Color);
            (line.StrokeThickness, line.MarkerFill) = (isSparse ? 1.2 : 0.8, line.Color);
            line.MarkerType = isSparse || line.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
            (zeros.LineStyle, zeros.MarkerType, zeros.MarkerFill) = (LineStyle.None, MarkerType.Diamond, line.Color);
            panel.Series.Add(line);
            panel.Series.Add(zeros);
        }
        Figure.Save(path, [panel]);
    }
}
