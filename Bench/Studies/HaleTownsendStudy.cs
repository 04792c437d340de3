using FastFred.Kernels;
using FastFred.Operators.Convolution.Pairs;
using OxyPlot;

namespace FastFred.Bench;

/// <summary>The three timing studies of the paper's section 4.1, with both methods on the same tuned kernels.</summary>
internal sealed class HaleTownsendStudy : IStudy
{
    private const int Degree = 1000;

    public string Name => "hale-townsend";

    public string Summary => "Time against M, N/M and r beside the Hale-Townsend method. Give a folder for the plots.";

    public void Run(string[] arguments)
    {
        // Lets the JIT finish before the first point, which is the quickest.
        for (int round = 0; round < 3; round++)
            Race(30, 30, 1);

        string? folder = arguments.FirstOrDefault();
        Study(folder, "hale-townsend", "M", "N = M", [30, 100, 300, 1000, 3000, 10000], "r", Inputs.Ratios,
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
        var plot = new LogPlot($"Fredholm (solid) and Hale–Townsend (dashed), {setting}", variable);
        Markdown.Header([$"Speed-up, {setting}", .. values.Select(x => $"{variable} = {x}")]);
        foreach ((int index, double curve) in curves.Index())
        {
            string label = $"{parameter} = {curve}";
            (double Fredholm, double HaleTownsend)[] times = [.. values.Select(x => race(x, curve))];
            Markdown.Row([label, .. times.Select(time => $"{time.HaleTownsend / time.Fredholm:F1}")]);
            plot.AddLine(label, index, LineStyle.Solid, values.Zip(times.Select(time => time.Fredholm)));
            plot.AddLine(null, index, LineStyle.Dash, values.Zip(times.Select(time => time.HaleTownsend)));
        }

        plot.Save(folder, name);
    }
}
