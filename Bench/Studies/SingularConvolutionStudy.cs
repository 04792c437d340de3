using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>
/// Sums of gamma variables of shape 0.3, whose density is singular at 0, beside tanh-sinh quadrature.
/// </summary>
/// <remarks>
/// The rule is built beforehand, takes each node's distance from its nearer end, and has the fewest nodes that reach
/// the accuracy. Our time includes approximating the density and estimating the errors.
/// </remarks>
internal sealed class SingularConvolutionStudy : IStudy
{
    private const double Shape = 0.3, End = 20;

    public string Name => "tanh-sinh";

    public string Summary => "Singular convolutions against tanh-sinh quadrature.";

    public void Run(string[] arguments)
    {
        Markdown.Header("Factors", "Points", "Accuracy", "FastFred", "Error", "Tanh-sinh", "Error", "Ratio");
        foreach ((int factors, int count) in new[] { (2, 10), (2, 1000), (2, 100_000), (3, 1000), (4, 100) })
        {
            foreach (double accuracy in new[] { 1e-6, 1e-13 })
                Compare(factors, [.. Enumerable.Range(1, count).Select(i => End * i / count)], accuracy);
        }
    }

    private static double Density(double x) => Math.Exp((Shape - 1) * Math.Log(x) - x);

    private static void Compare(int factors, double[] points, double accuracy)
    {
        double constant = Math.Pow(SpecialFunctions.Gamma(Shape), factors) / SpecialFunctions.Gamma(factors * Shape);
        double Exact(double x) => constant * Math.Pow(x, factors * Shape - 1) * Math.Exp(-x);
        double Error(double[] at, double[] values) =>
            at.Zip(values, (x, value) => Math.Abs(value / Exact(x) - 1)).Max();

        double[] Ours() => OnSegments(factors, points, accuracy);
        double[] few = [points[0], points[points.Length / 2], points[^1]];
        (double Near, double Weight)[] rule = Enumerable.Range(4, 200).Select(steps => Rule(steps, accuracy))
            .First(candidate => Error(few, Array.ConvertAll(few, x => Nested(factors, x, candidate))) <= accuracy);
        double[] Theirs() => Array.ConvertAll(points, x => Nested(factors, x, rule));

        (double ours, double theirs) = (Timing.BestSeconds(() => Ours(), 1), Timing.BestSeconds(() => Theirs()));
        Markdown.Row(
            $"{factors}", $"{points.Length}", $"{accuracy:0e0}",
            Timing.Format(ours), $"{Error(points, Ours()):0e0}",
            Timing.Format(theirs), $"{Error(points, Theirs()):0e0}", $"{theirs / ours:G2}");
    }

    private static double[] OnSegments(int factors, double[] points, double accuracy)
    {
        ConvolutionOptions oneThread = new() { MaxThreads = 1 };
        Fun<double> f = Fun.ApproximatePiecewise<double>(
            Density, new(0, double.PositiveInfinity), new() { Tolerance = accuracy > 1e-12 ? accuracy : 0 });
        Fun<double> half = f.ConvolutionPower(factors / 2, oneThread);
        Fun<double> rest = factors % 2 == 0 ? half : half.Convolve(f, options: oneThread);
        return points.Length <= 100
            ? Array.ConvertAll(half.ConvolveAt(rest, points, options: oneThread), sample => sample.Value.Real)
            : Array.ConvertAll(half.Convolve(rest, options: oneThread).Evaluate(points), value => value.Real);
    }

    /// <summary>Half of the rule on [0, 1], out to where the mass left beyond is below the accuracy.</summary>
    private static (double Near, double Weight)[] Rule(int steps, double accuracy)
    {
        double step = Math.Asinh(-Math.Log(accuracy / 10) / Shape / Math.PI) / steps;
        return [.. Enumerable.Range(0, steps + 1).Select(k =>
        {
            double near = 1 / (1 + Math.Exp(Math.PI * Math.Sinh(k * step)));
            return (near, (k == 0 ? 0.5 : 1) * step * Math.PI * Math.Cosh(k * step) * near * (1 - near));
        })];
    }

    // Like us, it takes a fourth power as the square of a square.
    private static double Nested(int factors, double x, (double Near, double Weight)[] rule)
    {
        if (factors == 1)
            return Density(x);
        (int half, int rest, double sum) = (factors / 2, factors - factors / 2, 0);
        foreach ((double near, double weight) in rule)
        {
            (double small, double large) = (x * near, x * (1 - near));
            double left = Nested(half, small, rule) * Nested(rest, large, rule);
            sum += weight * (left + (half == rest ? left : Nested(half, large, rule) * Nested(rest, small, rule)));
        }

        return x * sum;
    }
}
