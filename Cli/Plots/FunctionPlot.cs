using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;
using OxyPlot.Axes;

namespace FastFred.Cli.Plots;

/// <summary>
/// Graphs of functions: in one panel if each can be read there. Otherwise the last, which is the result, shares a panel
/// with the first if the two can be compared, and the rest get a panel each.
/// </summary>
internal static class FunctionPlot
{
    private const int MostPanels = 12;
    private const double PanelHeight = 230;

    // A graph that fills less of the width or the height than this is too small to read.
    private const double LeastShare = 0.08;

    // Heights are drawn in double, so a smaller relative variation is rounding, and the function a constant.
    private const double Flat = 1e-13;

    // A logarithmic axis is there to show tails, so it takes in more of an unbounded interval.
    private const int TailMargin = 6;

    public static void Save<T>(
        string path, IReadOnlyList<(string Label, Fun<T> Function)> functions, string? title = null,
        bool isLogarithmic = false)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (functions.Count > MostPanels)
            title = $"{title} (the first {MostPanels} of {functions.Count})".TrimStart();
        List<Graph<T>> graphs = [.. functions.Take(MostPanels).Select((f, k) =>
            new Graph<T>(f.Label, f.Function, Extent<T>.Of(f.Function, isLogarithmic ? TailMargin : 1), k))];
        bool CanShare(IEnumerable<Graph<T>> some) => isLogarithmic || some.All(graph => graph.Function.IsReal);

        List<PlotModel> panels = [];
        if (graphs.Count == 1 || (graphs.Count <= Figure.ColourCount && CanShare(graphs)))
        {
            var (all, isLegible, isDense) = Panel(graphs, title, isLogarithmic);
            if (graphs.Count == 1 || (isLegible && !isDense.Contains(true)))
                (panels, graphs) = ([all], []);
        }

        // A smooth result shows well on top of a noisy input.
        if (graphs is [var first, .. var between, var last] && graphs.Count <= Figure.ColourCount
            && CanShare([first, last]) && Panel([first, last], title, isLogarithmic) is (var pair, true, [_, false]))
            (panels, graphs) = ([pair], between);
        foreach (Graph<T> graph in graphs)
            panels.Add(Panel([graph], panels.Count == 0 ? title : null, isLogarithmic).Panel);
        if (panels.Count > 1)
            panels.ForEach(panel => panel.PlotMargins = new OxyThickness(70, double.NaN, 8, double.NaN));
        Figure.Save(path, panels, panels.Count > 1 ? PanelHeight : Figure.Height);
    }

    private static (PlotModel Panel, bool IsLegible, bool[] IsDense) Panel<T>(
        List<Graph<T>> graphs, string? title, bool isLogarithmic)
        where T : struct, IFloatingPointIeee754<T>
    {
        var window = new Interval<T>(graphs.Min(graph => graph.Extent.Start), graphs.Max(graph => graph.Extent.End));
        var horizontal = LinearScale.Covering([window.Start, window.End]);
        (string Label, int Colour, FunctionTrace Trace)[] traces =
        [
            .. from graph in graphs
               from part in Parts(graph, isLogarithmic)
               select (part.Label, part.Colour, FunctionTrace.Of(graph.Function, part.Height, window, horizontal)),
        ];
        FunctionTrace[] drawn = [.. traces.Select(t => t.Trace).Where(trace => !trace.IsEmpty)];
        Octuple least = drawn.Select(trace => trace.Least).DefaultIfEmpty().Min();
        Octuple greatest = drawn.Select(trace => trace.Greatest).DefaultIfEmpty().Max();

        // An input may fall through hundreds of decades, which would flatten the result.
        if (isLogarithmic && drawn is [_, .., var result])
            least = Octuple.Max(least, result.Least - (greatest - result.Least) / 2 - 1);

        // The frame would hide a jump at the very end.
        PlotModel panel = Figure.Panel(title);
        bool hasPieces = graphs.Exists(graph => graph.Function.Pieces.Count > 1);
        (LinearAxis vertical, Func<Octuple, double> map) = VerticalAxis(least, greatest, isLogarithmic);
        panel.Axes.Add(horizontal.Axis(AxisPosition.Bottom, "x", margin: hasPieces ? 0.01 : 0));
        panel.Axes.Add(vertical);
        panel.AddLegend();
        foreach (var (label, colour, trace) in traces)
            Draw(panel, trace.Place(map, vertical.Maximum - vertical.Minimum), trace.IsDense, colour, label);

        bool isWide = graphs.TrueForAll(graph => horizontal.Map(graph.Extent.End) - horizontal.Map(graph.Extent.Start)
            >= LeastShare * (horizontal.Greatest - horizontal.Least));
        bool isTall = isLogarithmic || drawn.All(trace =>
            Octuple.Abs(Octuple.MaxMagnitude(trace.Least, trace.Greatest)) >= LeastShare * (greatest - least));
        return (panel, isWide && isTall, [.. traces.Select(t => t.Trace.IsDense)]);
    }

    private static (string Label, int Colour, Height Height)[] Parts<T>(Graph<T> graph, bool isLogarithmic)
        where T : struct, IFloatingPointIeee754<T>
    {
        string label = PlotText.Literal(graph.Label);
        return isLogarithmic ? [(label, graph.Colour, Height.Decades)]
            : graph.Function.IsReal ? [(label, graph.Colour, Height.Real)]
            : [($"Re {label}", 0, Height.Real), ($"Im {label}", 1, Height.Imaginary)];
    }

    private static (LinearAxis Axis, Func<Octuple, double> Map) VerticalAxis(
        Octuple least, Octuple greatest, bool isLogarithmic)
    {
        if (isLogarithmic)
        {
            LinearAxis axis = Figure.Axis(AxisPosition.Left, "|value|");
            return (Decades.Label(axis, (double)least, (double)greatest + 0.01), decades => (double)decades);
        }

        var scale = new LinearScale(least, greatest - least <= Flat * Octuple.Abs(least) ? least : greatest);
        return (scale.Axis(AxisPosition.Left, "value", margin: 0.05), scale.Map);
    }

    private static void Draw(
        PlotModel panel, (List<DataPoint> Graph, List<DataPoint> Jumps) placed, bool isDense, int colour, string label)
    {
        var line = Polyline.Series(placed.Graph, Figure.Colour(colour), label);
        var dotted = Polyline.Series(placed.Jumps, line.Color);
        line.StrokeThickness = isDense ? 0.9 : line.StrokeThickness;
        (dotted.StrokeThickness, dotted.Dashes) = (1, [2, 3]);
        panel.Series.Add(line);
        panel.Series.Add(dotted);
    }

    private sealed record Graph<T>(string Label, Fun<T> Function, Interval<T> Extent, int Colour)
        where T : struct, IFloatingPointIeee754<T>;
}
