using FastFred.Kernels;
using FastFred.Operators;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FastFred.Bench;

/// <summary>The three timing studies of the paper's section 4.1, with both methods on the same tuned kernels.</summary>
internal sealed class HaleTownsendStudy : IStudy
{
    private const int Degree = 1000;

    // Okabe and Ito's colours, which stay distinct with any colour vision.
    private static readonly string[] Colours = ["#0072B2", "#E69F00", "#009E73", "#CC79A7"];

    public string Name => "hale-townsend";

    public string Summary => "Time against M, N/M and r beside the Hale-Townsend method. Give a folder for the plots.";

    public void Run(string[] arguments)
    {
        string? folder = arguments.FirstOrDefault();
        Study(folder, "time-against-m", "M", "N = M", [30, 100, 300, 1000, 3000, 10000], "r", Inputs.Ratios,
            (m, r) => Race((int)m, (int)m, r));
        Study(folder, "time-against-n", "N/M", $"M = {Degree}", [0.1, 0.5, 1, 2, 10], "r", Inputs.Ratios,
            (share, r) => Race(Degree, (int)(share * Degree), r));
        Study(folder, "time-against-r", "r", $"M = {Degree}", [1, 2, 5, 10, 20, 50, 100], "N/M", [0.1, 0.5, 1, 10],
            (r, share) => Race(Degree, (int)(share * Degree), r));
    }

    private static (double Fredholm, double HaleTownsend) Race(int m, int n, double r)
    {
        (double[] a, double[] b, double[] c) =
            (Inputs.Kernel<double>(m), Inputs.Function<double>(n), new double[m + 1]);
        return (Timing.BestSeconds(() => Fredholm.Convolve<double>(a, b, r, c, Inputs.OneThread), budget: 0.3),
            Timing.BestSeconds(() => HaleTownsend.Convolve<double>(a, b, r, Inputs.OneThread), budget: 0.3));
    }

    private static void Study(
        string? folder,
        string name,
        string variable,
        string setting,
        double[] values,
        string parameter,
        double[] curves,
        Func<double, double, (double Fredholm, double HaleTownsend)> race)
    {
        PlotModel plot = Plot(variable, setting);
        Markdown.Header([$"Speed-up, {setting}", .. values.Select(x => $"{variable} = {x}")]);
        foreach ((double curve, string colour) in curves.Zip(Colours))
        {
            (double Fredholm, double HaleTownsend)[] times = [.. values.Select(x => race(x, curve))];
            Markdown.Row(
                [$"{parameter} = {curve}", .. times.Select(time => $"{time.HaleTownsend / time.Fredholm:F1}")]);
            plot.Series.Add(
                Line($"{parameter} = {curve}", colour, LineStyle.Solid, values, times.Select(time => time.Fredholm)));
            plot.Series.Add(Line(null, colour, LineStyle.Dash, values, times.Select(time => time.HaleTownsend)));
        }

        if (folder is not null)
            File.WriteAllText(
                Path.Combine(folder, $"{name}.svg"), SvgExporter.ExportToString(plot, 560, 380, isDocument: true));
    }

    private static PlotModel Plot(string variable, string setting) => new()
    {
        Subtitle = $"Fredholm (solid) and Hale-Townsend (dashed), {setting}",
        Title = " ",
        TitleFontSize = 1,
        DefaultFont = "Helvetica, Arial, sans-serif",
        Background = OxyColors.White,
        Legends = { new Legend { LegendPlacement = LegendPlacement.Outside } },
        Axes =
        {
            new LogarithmicAxis
            {
                Position = AxisPosition.Bottom,
                Title = variable,
                MinimumPadding = 0.03,
                MaximumPadding = 0.03,
            },
            new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                Title = "seconds",
                StringFormat = "0e0",
                MajorGridlineStyle = LineStyle.Dot,
                MinimumPadding = 0.05,
                MaximumPadding = 0.05,
            },
        },
    };

    private static LineSeries Line(string? title, string colour, LineStyle dash, double[] x, IEnumerable<double> y) => new()
    {
        Title = title,
        Color = OxyColor.Parse(colour),
        MarkerFill = OxyColor.Parse(colour),
        MarkerType = MarkerType.Circle,
        LineStyle = dash,
        ItemsSource = x.Zip(y, (at, time) => new DataPoint(at, time)).ToArray(),
    };
}
