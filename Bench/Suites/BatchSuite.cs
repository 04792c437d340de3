using BenchmarkDotNet.Attributes;
using FastFred.Kernels;

namespace FastFred.Bench;

/// <summary>A hundred thousand short convolutions, each of series of its own. The times are for one of them.</summary>
[MemoryDiagnoser]
public class BatchSuite
{
    private const int Count = 100_000;

    private double[] kernels = [], functions = [], ratios = [], results = [];

    [Params(8, 16, 32)]
    public int Length { get; set; }

    /// <summary>Whether each has its own r, from 0.01 to 100, in place of 2.</summary>
    [Params(false, true)]
    public bool OwnRatios { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        double[] Uniform(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1)];
        (kernels, functions, results) = (Uniform(Count * Length), Uniform(Count * Length), new double[Count * Length]);
        ratios = OwnRatios ? [.. Uniform(Count).Select(x => Math.Pow(100, x))] : [2];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public void OneAtATime()
    {
        for (int i = 0; i < Count; i++)
        {
            Range item = (i * Length)..((i + 1) * Length);
            Fredholm.Convolve<double>(
                kernels.AsSpan(item), functions.AsSpan(item), ratios[OwnRatios ? i : 0], results.AsSpan(item));
        }
    }

    [Benchmark(OperationsPerInvoke = Count)]
    public void Batch() => Fredholm.ConvolveBatch<double>(Count, kernels, functions, ratios, results);
}
