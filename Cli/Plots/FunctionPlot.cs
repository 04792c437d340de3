using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;
using OxyPlot.Axes;

namespace FastFred.Cli;

/// <summary>Graphs of functions: in one panel if each can be read there, and otherwise in a panel each.</summary>
internal static class FunctionPlot
{
    private const int MostPanels = 12;
    private const double PanelHeight = 230;

    // A graph that fills less of the width or the height than this is too small to read.
    private const double LeastShare = 0.08;

    // Heights are drawn in double, so a smaller relative variation is rounding, and the function a constant.
    private const double Flat = 1e-13;

    public static void Save<T>(
        string path, IReadOnlyList<(string Label, Fun<T> Function)> functions, string? title = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (functions.Count > MostPanels)
            title = $"{title} (the first {MostPanels} of {functions.Count})".TrimStart();
        if (functions.Count <= Figure.ColourCount && (functions.Count == 1 || functions.All(f => f.Function.IsReal)))
        {
            var (together, isLegible) = Panel(functions, 0, title);
            if (isLegible || functions.Count == 1)
            {
                Figure.Save(path, [together]);
                return;
            }
        }

        PlotModel[] panels =
            [.. functions.Take(MostPanels).Select((f, k) => Panel([f], k, k == 0 ? title : null).Panel)];
        foreach (PlotModel panel in panels)
            panel.PlotMargins = new OxyThickness(70, double.NaN, 8, double.NaN);
        Figure.Save(path, panels, PanelHeight);
    }

    private static (PlotModel Panel, bool IsLegible) Panel<T>(
        IReadOnlyList<(string Label, Fun<T> Function)> functions, int firstColour, string? title)
        where T : struct, IFloatingPointIeee754<T>
    {
        var horizontal =
            LinearScale.Covering(functions.SelectMany(f => new[] { f.Function.Domain.Start, f.Function.Domain.End }));
        List<(string Label, FunctionTrace Trace)> traces = [];
        foreach (var (label, function) in functions)
        {
            string text = PlotText.Literal(label);
            traces.Add(
                (function.IsReal ? text : $"Re {text}", FunctionTrace.Of(function, imaginary: false, horizontal)));
            if (!function.IsReal)
                traces.Add(($"Im {text}", FunctionTrace.Of(function, imaginary: true, horizontal)));
        }
        Octuple least = traces.Min(t => t.Trace.Least), greatest = traces.Max(t => t.Trace.Greatest);
        var vertical = new LinearScale(least, greatest - least <= Flat * Octuple.Abs(least) ? least : greatest);

        PlotModel panel = Figure.Panel(title);

        // The frame would hide a jump at the very end.
        bool hasPieces = functions.Any(f => f.Function.Pieces.Count > 1);
        panel.Axes.Add(horizontal.Axis(AxisPosition.Bottom, "x", margin: hasPieces ? 0.01 : 0));
        panel.Axes.Add(vertical.Axis(AxisPosition.Left, "value", margin: 0.05));
        panel.AddLegend();
        foreach (var (k, (label, trace)) in traces.Index())
            Draw(panel, trace, vertical, Figure.Colour(functions[0].Function.IsReal ? firstColour + k : k), label);

        bool isWide = functions.All(f => horizontal.Map(f.Function.Domain.End) - horizontal.Map(f.Function.Domain.Start)
            >= LeastShare * (horizontal.Greatest - horizontal.Least));
        bool isTall = traces.All(t => Octuple.MaxMagnitude(t.Trace.Least, t.Trace.Greatest) is var size
            && Octuple.Abs(size) >= LeastShare * (greatest - least));
        return (panel, isWide && isTall && !traces.Any(t => t.Trace.IsDense));
    }

    private static void Draw(PlotModel panel, FunctionTrace trace, LinearScale vertical, OxyColor colour, string label)
    {
        var (graph, jumps) = trace.Place(vertical);
        var line = Polyline.Series(graph, colour, label);
        var dotted = Polyline.Series(jumps, colour);
        line.StrokeThickness = trace.IsDense ? 0.9 : line.StrokeThickness;
        (dotted.StrokeThickness, dotted.Dashes) = (1, [2, 3]);
        panel.Series.Add(line);
        panel.Series.Add(dotted);
    }
}
