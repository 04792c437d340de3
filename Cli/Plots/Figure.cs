using System.Globalization;
using System.Text;
using FastFred.Operators;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>The look that all plots share, and their layout in an SVG file.</summary>
internal static class Figure
{
    public const double Width = 720, Height = 440;

    // Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
    private static readonly OxyColor[] Colours =
        [.. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9" }.Select(OxyColor.Parse)];

    public static int ColourCount => Colours.Length;

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public static PlotModel Panel(string? title) => new()
    {
        Title = title is null ? null : PlotText.Literal(title),
        TitleFontSize = 16,
        TitleFontWeight = FontWeights.Normal,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 14,
        Culture = CultureInfo.InvariantCulture,
        Padding = new OxyThickness(16, 14, 18, 14),
        ClipTitle = false,
    };

    public static LinearAxis Axis(AxisPosition position, string title) => new()
    {
        Position = position,
        Title = title,
        LabelFormatter = PlotText.Number,
        IntervalLength = position == AxisPosition.Bottom ? 70 : 45,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(232, 232, 232),
        MinorTickSize = 0,
        MajorTickSize = 5,
        AxisTitleDistance = 14,
        AxisTickToLabelDistance = 5,
    };

    /// <summary>Adds a legend outside the axes, where it can hide no data.</summary>
    public static void AddLegend(this PlotModel panel, bool beside = false) => panel.Legends.Add(new Legend
    {
        LegendPlacement = LegendPlacement.Outside,
        LegendPosition = beside ? LegendPosition.RightTop : LegendPosition.TopLeft,
        LegendOrientation = beside ? LegendOrientation.Vertical : LegendOrientation.Horizontal,
        LegendFontSize = 14,
        LegendSymbolLength = 22,
        LegendLineSpacing = 12,
        LegendMargin = beside ? 6 : 0,
        LegendPadding = 8,
    });

    /// <summary>Adds marks, and their entry in the legend if there are any.</summary>
    public static void AddMarkers(
        this PlotModel panel, IEnumerable<ScatterPoint> points, string label, MarkerType marker, OxyColor colour,
        double size)
    {
        var series = new ScatterSeries
        {
            Title = label,
            MarkerType = marker,
            MarkerSize = size,
            MarkerFill = colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = marker == MarkerType.Cross ? 1.2 : 0,
        };
        series.Points.AddRange(points);
        if (series.Points.Count > 0)
            panel.Series.Add(series);
    }

    /// <summary>Saves panels of equal height, one below the other.</summary>
    public static void Save(string path, IReadOnlyList<PlotModel> panels, double panelHeight = Height)
    {
        // A legend is clipped to its measured width, so a blank last entry leaves room for a wider font.
        foreach (PlotModel panel in panels.Where(panel => panel.Legends.Count > 0))
            panel.Series.Add(new LineSeries { Title = "\u00A0", Color = OxyColors.Transparent });
        AtomicFile.WriteText(path, writer => writer.WriteLine(Render(panels, new OxySize(Width, panelHeight))));
    }

    /// <summary>Saves a panel whose plot area is <paramref name="aspect"/> times as high as it is wide.</summary>
    public static void SaveWithAspect(string path, PlotModel panel, double aspect)
    {
        // Labels and legends take room that is known only after a trial drawing.
        const double LongerSide = 500;
        var area = aspect < 1
            ? new OxySize(LongerSide, LongerSide * aspect)
            : new OxySize(LongerSide / aspect, LongerSide);
        var size = new OxySize(Width, area.Height + 100);
        for (int trial = 0; trial < 2; trial++)
        {
            Render([panel], size);
            size = new(
                size.Width + area.Width - panel.PlotArea.Width, size.Height + area.Height - panel.PlotArea.Height);
        }
        AtomicFile.WriteText(path, writer => writer.WriteLine(Render([panel], size)));
    }

    private static string Render(IReadOnlyList<PlotModel> panels, OxySize size)
    {
        double height = size.Height * panels.Count;
        using var content = new MemoryStream();
        using var svg = new SvgRenderContext(content, Math.Ceiling(size.Width), Math.Ceiling(height), isDocument: true,
            new TextMeasurer(), OxyColors.White, useVerticalTextAlignmentWorkaround: true);
        foreach (var (row, panel) in panels.Index())
        {
            ((IPlotModel)panel).Update(updateData: true);
            ((IPlotModel)panel).Render(svg, new OxyRect(0, row * size.Height, size.Width, size.Height));

            // OxyPlot would print its failure into the picture and carry on.
            if (panel.GetLastPlotException() is { } error)
                throw new ArgumentException($"The result cannot be plotted: {error.Message}", error);
        }
        svg.Complete();
        svg.Flush();
        return PlotText.RaiseExponents(Encoding.UTF8.GetString(content.ToArray()).TrimStart('\uFEFF'))
            .Replace("<image ", """<image style="image-rendering:pixelated" """, StringComparison.Ordinal);
    }
}
