using FastFred.Cli.Plots;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastFred.Bench;

/// <summary>Times against a size, on logarithmic axes.</summary>
internal sealed class LogPlot(string title, string variable)
{
    private readonly PlotModel plot = Figure.Panel(title);

    public void AddLine(string? label, int colour, LineStyle style, IEnumerable<(double X, double Seconds)> times)
    {
        LineSeries line = Polyline.Series(
            [.. times.Select(time => new DataPoint(Math.Log10(time.X), Math.Log10(time.Seconds)))],
            Figure.Colour(colour),
            label);
        (line.LineStyle, line.MarkerType, line.MarkerFill) = (style, MarkerType.Circle, line.Color);
        plot.Series.Add(line);
    }

    /// <summary>Adds an upright line through all that has been drawn.</summary>
    public void Mark(string label, double x)
    {
        DataPoint[] points = Points();
        var line = new LineSeries { Title = label, Color = OxyColors.Gray, LineStyle = LineStyle.Dot };
        line.Points.Add(new(Math.Log10(x), points.Min(point => point.Y)));
        line.Points.Add(new(Math.Log10(x), points.Max(point => point.Y)));
        plot.Series.Add(line);
    }

    /// <summary>Saves the plot, if there is a folder.</summary>
    public void Save(string? folder, string name)
    {
        DataPoint[] points = Points();
        plot.Axes.Add(Axis(AxisPosition.Bottom, variable, [.. points.Select(point => point.X)]));
        plot.Axes.Add(Axis(AxisPosition.Left, "seconds", [.. points.Select(point => point.Y)]));
        plot.AddLegend();
        if (folder is not null)
            Figure.Save(Path.Combine(folder, $"{name}.svg"), [plot]);
    }

    private static LinearAxis Axis(AxisPosition position, string title, double[] decades) =>
        Decades.Label(Figure.Axis(position, title), decades.Min(), decades.Max());

    private DataPoint[] Points() => [.. plot.Series.OfType<LineSeries>().SelectMany(line => line.Points)];
}
