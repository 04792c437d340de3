using System.Diagnostics;
using FastFred.Kernels;

namespace FastFred.Bench;

internal sealed class ScalingStudy : IStudy
{
    private const int BatchSize = 256;

    public string Name => "scaling";

    public string Summary => "Memory at degree 100000, and what threads and batches gain.";

    public void Run(string[] arguments)
    {
        // First, while the peak is still this job's own.
        Convolution(100_000)(new());
        Console.WriteLine(
            $"M = N = 100000: the process peaks at {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB.");

        Markdown.Header("Job, r = 2", "One thread", $"{Environment.ProcessorCount} threads", "Gain");
        foreach (int degree in new[] { 16384, 32768, 100_000 })
            Compare($"Convolve, M = {degree}", Convolution(degree), 1);
        foreach (int degree in new[] { 256, 2048 })
        {
            var matrix = new FredholmMatrix<double>(Inputs.Kernel<double>(degree), 2);
            double[][] functions = [.. Enumerable.Range(0, BatchSize).Select(_ => Inputs.Function<double>(degree))];
            double[][] results = [.. functions.Select(function => new double[function.Length])];
            Compare(
                $"ApplyBatch, M = {degree}, each of {BatchSize}",
                options => matrix.ApplyBatch(functions, results, options),
                BatchSize);
        }
    }

    private static Action<ParallelOptions> Convolution(int degree)
    {
        (double[] a, double[] b, double[] c) =
            (Inputs.Kernel<double>(degree), Inputs.Function<double>(degree), new double[degree + 1]);
        return options => Fredholm.Convolve<double>(a, b, 2, c, options);
    }

    private static void Compare(string job, Action<ParallelOptions> work, int count)
    {
        double one = Timing.BestSeconds(() => work(Inputs.OneThread), budget: 2);
        double all = Timing.BestSeconds(() => work(new()), budget: 2);
        Markdown.Row(job, Timing.Format(one / count), Timing.Format(all / count), $"{one / all:F2}");
    }
}
