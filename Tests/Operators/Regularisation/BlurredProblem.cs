using FastFred.Operators;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace FastFred.Tests;

/// <summary>A known function on [0, 1], blurred by quadrature and sampled with seeded noise.</summary>
internal sealed record BlurredProblem(string Name, Func<double, double> Truth, Func<double, double> Kernel,
    Interval<double> Support, double[] X, double[] Data, double Noise)
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 200);

    public Fun<double> KernelFun => Fun.Approximate(Kernel, Support.Start, Support.End);

    public static BlurredProblem Draw(int seed, int samples)
    {
        var random = new Random(seed);
        double Between(double least, double greatest) => double.Lerp(least, greatest, random.NextDouble());
        double w = Between(0.015, 0.06), a = Between(0.3, 0.45), b = Between(0.55, 0.7), s = Between(0.03, 0.08);
        (string Name, Func<double, double> Of, Interval<double> Support)[] kernels =
        [
            ("Gaussian", x => Bell(x / w), new(-9 * w, 9 * w)),
            ("decay", x => Math.Exp(-x / (3 * w)), new(0, 1)),
            ("Lorentzian", x => 1 / (1 + x * x / (w * w)), new(-1, 1)),
            ("box", _ => 1, new(-w, w)),
        ];
        (string Name, Func<double, double> Of)[] truths =
        [
            ("two peaks", t => Bell((t - a) / s) + Bell((t - b) / (s / 2)) / 2),
            ("plateau", t => Math.Tanh((t - a) * 60) - Math.Tanh((t - b) * 60)),
            ("chirp", t => Math.Sin(40 * t * t) * Bell((t - 0.5) / 0.15)),
        ];
        var (kernel, truth) = (kernels[seed % 4], truths[seed / 4 % 3]);
        double[] x = [.. Enumerable.Range(0, samples).Select(i => i / (samples - 1.0))];
        double[] clean = [.. x.Select(point => Blurred(truth.Of, kernel.Of, kernel.Support, point))];
        double noise = clean.Max(Math.Abs) * Math.Pow(10, Between(-5, -1.3));
        return new($"{seed}: {truth.Name} under a {kernel.Name}", truth.Of, kernel.Of, kernel.Support, x,
            [.. clean.Select(value => value + Normal.Sample(random, 0, noise))], noise);
    }

    public DeconvolutionResult<double> Solve(DeconvolutionOptions<double> options = null) =>
        Deconvolution.Solve(Fun.FromSamples<double>(X, Data), KernelFun, options);

    public double Error(Fun<double> u) => Math.Sqrt(X.Average(t => Math.Pow(u[t] - Truth(t), 2)));

    /// <summary>
    /// The least error of standard Tikhonov regularisation over every parameter, by Math.NET's SVD on linear elements.
    /// </summary>
    public double BestTikhonovError()
    {
        double h = X[1];
        var rule = new GaussLegendreRule(0, 1, 4);
        double Entry(double x, double node) => new[] { (node - h, node), (node, node + h) }.Sum(cell =>
            Integral(rule, t => Kernel(x - t) * (1 - Math.Abs(t - node) / h), Support, x, cell));
        var svd = Matrix<double>.Build.Dense(X.Length, X.Length, (i, j) => Entry(X[i], X[j])).Svd();
        var data = svd.U.TransposeThisAndMultiply(MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(Data));
        var truth = svd.VT * MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense([.. X.Select(Truth)]);
        return Enumerable.Range(0, 160).Select(k => svd.S[0] * Math.Pow(2, -k / 4.0)).Min(lambda => Math.Sqrt(
            svd.S.Select((s, k) => Math.Pow(s * data[k] / (s * s + lambda * lambda) - truth[k], 2)).Average()));
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);

    private static double Blurred(Func<double, double> u, Func<double, double> k, Interval<double> support, double x) =>
        new[] { (0, x), (x, 1.0) }.Sum(part => Integral(Rule, t => k(x - t) * u(t), support, x, part));

    // Over as much of the part as lies in [0, 1] and within the kernel's reach of x.
    private static double Integral(
        GaussLegendreRule rule, Func<double, double> f, Interval<double> support, double x, (double, double) part)
    {
        double start = Math.Max(Math.Max(0, part.Item1), x - support.End);
        double length = Math.Min(Math.Min(1, part.Item2), x - support.Start) - start;
        return length <= 0 ? 0 : length * rule.Abscissas.Zip(rule.Weights, (t, w) => w * f(start + length * t)).Sum();
    }
}
