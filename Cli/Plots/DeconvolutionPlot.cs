using FastFred.Cli.Results;
using FastFred.Operators;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>The data with their fit, above the solution on the same horizontal axis.</summary>
internal static class DeconvolutionPlot
{
    private const double PanelHeight = 300;

    public static void Save<T>(string path, DeconvolutionResult<T> result)
        where T : struct, IFloatingPointIeee754<T>
    {
        Fun<T> u = result.Function;
        T[] x = [.. result.Samples.Select(sample => sample.X)];
        T[] t = OutputPoints<T>.EvenlySpaced(u.Domain, 2 * Math.Max(u.Pieces.Count, Polyline.Columns) + 1);
        var horizontal = LinearScale.Covering([x[0], x[^1], t[0], t[^1]]);
        ComplexNumber<T>[] data = [.. result.Samples.Select(sample => sample.Data)];
        ComplexNumber<T>[] fit = [.. result.Samples.Select(sample => sample.Fit)];
        PlotModel above = Panel(horizontal, x, ("data", data, true), ("fit", fit, false));
        PlotModel below = Panel(horizontal, t, ("solution", u.Evaluate(t), false));
        Figure.Save(path, [above, below], PanelHeight);
    }

    private static PlotModel Panel<T>(
        LinearScale horizontal, T[] x, params (string Label, ComplexNumber<T>[] Values, bool AsDots)[] graphs)
        where T : struct, IFloatingPointIeee754<T>
    {
        bool isReal = graphs.All(graph => graph.Values.All(value => T.IsZero(value.Imaginary)));
        List<(string Label, T[] Heights, bool AsDots)> parts = [];
        foreach ((string label, ComplexNumber<T>[] values, bool asDots) in graphs)
        {
            parts.Add((isReal ? label : $"Re {label}", Array.ConvertAll(values, value => value.Real), asDots));
            if (!isReal)
                parts.Add(($"Im {label}", Array.ConvertAll(values, value => value.Imaginary), asDots));
        }

        var vertical = LinearScale.Covering(parts.SelectMany(part => part.Heights));
        PlotModel panel = Figure.Panel(null);
        panel.PlotMargins = new OxyThickness(70, double.NaN, 8, double.NaN);
        panel.Axes.Add(horizontal.Axis(AxisPosition.Bottom, "x"));
        panel.Axes.Add(vertical.Axis(AxisPosition.Left, "value", margin: 0.05));
        panel.AddLegend();
        foreach ((int k, (string label, T[] heights, bool asDots)) in parts.Index())
        {
            DataPoint[] points = [.. x.Zip(heights, (a, b) => new DataPoint(horizontal.Map(a), vertical.Map(b)))];
            LineSeries series = Polyline.Series(Polyline.Thin(points, horizontal), Figure.Colour(k), label);
            if (asDots)
            {
                (series.LineStyle, series.MarkerType) = (LineStyle.None, MarkerType.Circle);
                (series.MarkerSize, series.MarkerFill) = (1.6, series.Color);
            }
            panel.Series.Add(series);
        }
        return panel;
    }
}
