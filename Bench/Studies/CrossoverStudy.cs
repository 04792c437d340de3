using System.Diagnostics;
using FastFred.Kernels;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Fast;
using FastFred.Kernels.Simd;
using OxyPlot;

namespace FastFred.Bench;

/// <summary>Where the sub-quadratic methods overtake the quadratic ones, and how they scale.</summary>
internal sealed class CrossoverStudy : IStudy
{
    private const int LongestSweep = 1 << 17, Longest = 1 << 20;

    private static readonly Execution Fast = new(Lanes.Widest, Threads: 1) { Method = Method.Fast };
    private static readonly Execution Quadratic = Fast with { Method = Method.Quadratic };

    private delegate void Job(double[] a, double[] b, Span<double> c, Execution execution);

    public string Name => "crossover";

    public string Summary => "The O(M log M) methods beside the quadratic ones. Give a folder for the plot.";

    public void Run(string[] arguments)
    {
        Markdown.Header("Quadratic time over fast time", "Half the switch", "At the switch", "Twice", "Switch");
        Compare("Fredholm, r = 2", FastPath<double>.FredholmLength, Convolve);
        Compare("Volterra", FastPath<double>.VolterraLength, (a, b, c, run) => Volterra.Convolve(a, b, c, run));
        Compare("Restriction to [-1, 0.99]", FastPath<double>.RestrictionLength,
            (a, _, c, run) => Legendre.Restrict(a, -1, 0.99, c[..a.Length], run));
        Compare("Evaluation at as many points", FastPath<double>.EvaluationLength,
            (a, b, c, run) => Legendre.Evaluate(a, b, c[..a.Length], run));
        Compare("Chebyshev to Legendre", BasisConversion<double>.FarFieldLength,
            (a, _, c, run) => BasisConversion<double>.FromChebyshev(a, c[..a.Length], run));

        List<(double Length, double Seconds)> sweeps = [], fast = [];
        Markdown.Header("M + 1, at r = 2", "Sweeps", "Fast", "Fast, on all threads");
        for (int length = 256; length <= Longest; length *= 2)
        {
            if (length <= LongestSweep)
                sweeps.Add((length, Seconds(Convolve, length, Quadratic)));
            fast.Add((length, Seconds(Convolve, length, Fast)));
            Markdown.Row(
                $"{length}",
                length <= LongestSweep ? Timing.Format(sweeps[^1].Seconds) : "",
                Timing.Format(fast[^1].Seconds),
                Timing.Format(Seconds(Convolve, length, Fast with { Threads = Environment.ProcessorCount })));
        }

        Console.WriteLine(
            $"\nEight times the length takes {fast[^1].Seconds / fast[^4].Seconds:F1} times as long at the end, "
            + $"and the process peaks at {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB.");
        var plot = new LogPlot("Fredholm convolution in double, r = 2, one thread", "M");
        plot.AddLine("sweeps", 0, LineStyle.Solid, sweeps);
        plot.AddLine("fast method", 1, LineStyle.Solid, fast);
        plot.Mark("switch", FastPath<double>.FredholmLength);
        plot.Save(arguments.FirstOrDefault(), "time-against-m");
    }

    private static void Convolve(double[] a, double[] b, Span<double> c, Execution execution) =>
        Fredholm.Multiply(a, b, 2, c[..a.Length], transposed: false, execution);

    private static void Compare(string name, int switchLength, Job job)
    {
        string Ratio(int length) => $"{Seconds(job, length, Quadratic) / Seconds(job, length, Fast):F2}";

        // Lets the JIT finish.
        Ratio(switchLength / 2);
        Markdown.Row(name, Ratio(switchLength / 2), Ratio(switchLength), Ratio(2 * switchLength), $"{switchLength}");
    }

    private static double Seconds(Job job, int length, Execution execution)
    {
        (double[] a, double[] b, double[] c) =
            (Inputs.Kernel<double>(length - 1), Inputs.Function<double>(length - 1), new double[2 * length]);
        return Timing.BestSeconds(() => job(a, b, c, execution), budget: 0.15);
    }
}
