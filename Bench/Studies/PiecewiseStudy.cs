using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>Convolution of functions with many pieces, and how its errors build up when it is repeated.</summary>
internal sealed class PiecewiseStudy : IStudy
{
    private const int Pieces = 100, Degree = 16, Repeats = 30;

    public string Name => "piecewise";

    public string Summary => "Functions of 100 pieces, and 30 repeated convolutions of a box.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| Convolution | Pieces | Degree | One thread | All threads | Relative error |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        var random = new Random(1);
        CompareProduct("equal uniform grids", RandomPieces(random, 0), RandomPieces(random, 0));
        CompareProduct("uneven grids", RandomPieces(random, 0.4), RandomPieces(random, 0.4));
        foreach (double width in new[] { 1, 0.1 })
        {
            Fun<double> box = Fun.FromLegendre([1 / width], 0, width);
            Report($"Box of width {width}, {Repeats} times", options => Repeat(box, options), x => Spline(x, width));
        }
    }

    private static void CompareProduct(string grids, Fun<double> f, Fun<double> g)
    {
        Fun<DoubleDouble> finer = f.ToPrecision<DoubleDouble>().Convolve(g.ToPrecision<DoubleDouble>());
        string name = $"{Pieces} pieces of degree {Degree}, {grids}";
        Report(name, options => f.Convolve(g, options: options), x => finer[x]);
    }

    private static void Report(
        string name, Func<ConvolutionOptions, Fun<double>> convolve, Func<double, DoubleDouble> truth)
    {
        string Time(int? threads) =>
            Timing.Format(Timing.BestSeconds(() => convolve(new() { MaxThreads = threads }), 2));
        Fun<double> h = convolve(new());
        double[] points = [.. Enumerable.Range(0, 997).Select(i => h.Domain.Start + h.Domain.Length * (i + 0.5) / 997)];
        double error = points.Max(x => Math.Abs((double)(h[x] - truth(x)))) / points.Max(x => Math.Abs(h[x]));
        Console.WriteLine($"| {name} | {h.Pieces.Count} | {h.Degree} | {Time(1)} | {Time(null)} | {error:0.0e0} |");
    }

    private static Fun<double> RandomPieces(Random random, double jitter)
    {
        double[] breaks = [.. Enumerable.Range(0, Pieces + 1).Select(k => (k + jitter * random.NextDouble()) / Pieces)];
        double[] Coefficients() => [.. Enumerable.Range(0, Degree + 1).Select(_ => 2 * random.NextDouble() - 1)];
        return Fun.FromPieces(breaks.Zip(breaks[1..], (a, b) => new Piece<double>(new(a, b), Coefficients())));
    }

    private static Fun<double> Repeat(Fun<double> box, ConvolutionOptions options) =>
        Enumerable.Repeat(box, Repeats + 1).Aggregate((h, g) => h.Convolve(g, options: options));

    /// <summary>The B-spline from its sum of truncated powers, whose cancellation Octuple can afford.</summary>
    private static DoubleDouble Spline(double x, double width)
    {
        Octuple sum = 0, binomial = 1, u = (Octuple)x / width;
        for (int k = 0; k < u; k++)
        {
            sum += binomial * Enumerable.Range(1, Repeats).Aggregate(Octuple.One, (power, n) => power * (u - k) / n);
            binomial *= (Octuple)(k - Repeats - 1) / (k + 1);
        }

        return DoubleDouble.CreateChecked(sum / width);
    }
}
