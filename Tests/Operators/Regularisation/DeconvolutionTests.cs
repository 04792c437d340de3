using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public class DeconvolutionTests
{
    private static readonly Fun<double> Decay = Fun.Approximate(x => Math.Exp(-x), 0.0, 40.0);

    [Fact]
    public void TheErrorIsWithinThreeTimesThatOfTheBestTikhonovParameter() => CompareWithTheBest(12, samples: 101);

    [Fact]
    [Trait("Speed", "Slow")]
    public void SoItIsOnManyProblems() => CompareWithTheBest(240, samples: 121);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void TheFitAndTheMisfitAreThoseOfTheSolution(int seed)
    {
        var problem = BlurredProblem.Draw(seed, 101);
        DeconvolutionResult<double> result = problem.Solve();
        Fun<double> fit = problem.KernelFun.Convolve(result.Function);
        Assert.All(result.Samples, sample => Assert.Equal(fit[sample.X], sample.Fit.Real, 1e-12));
        double misfit = Math.Sqrt(result.Samples.Average(sample => Math.Pow(sample.Data.Real - fit[sample.X], 2)));
        Assert.Equal(1, result.Misfit / misfit, 1e-6);
        Assert.InRange(result.Noise / problem.Noise, 0.5, 2);

        var again = problem.Solve(new() { Parameter = result.Parameter });
        Assert.Equal(result.Function[0.4], again.Function[0.4], 1e-9);
    }

    // For u = sin ωx the minimiser is u times |K|² / (|K|² + λ²ω²), far from the ends. Here |K|² = 1/(1 + ω²).
    [Fact]
    public void TheParameterAndTheResolutionAreThoseOfTheFilter()
    {
        const double Lambda = 0.1, Omega = 2;
        double[] x = [.. Enumerable.Range(0, 401).Select(k => k / 10.0)];
        double[] data = [.. x.Select(t => (Math.Sin(Omega * t) - Omega * Math.Cos(Omega * t)) / (1 + Omega * Omega))];
        var result = Deconvolution.Solve(Fun.FromSamples<double>(x, data), Decay, new() { Parameter = Lambda });
        double Filter(double omega) => 1 / (1 + Lambda * Lambda * omega * omega * (1 + omega * omega));
        Assert.Equal(Filter(Omega) * Math.Sin(Omega * 20), result.Function[20], 0.005);
        double band = Enumerable.Range(0, 5000).Sum(k => Filter((k + 0.5) / 100)) / 100;
        Assert.Equal(1, result.Resolution * band / Math.PI, 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void ANonnegativeSolutionIsSoAndIsBetter(int seed)
    {
        var problem = BlurredProblem.Draw(seed, 101);
        Fun<double> Solve(bool nonnegative) => problem.Solve(new() { Nonnegative = nonnegative }).Function;
        (Fun<double> free, Fun<double> held) = (Solve(false), Solve(true));
        double[] points = [.. Enumerable.Range(0, 1001).Select(k => k / 1000.0)];
        Assert.Contains(points, t => free[t] < 0);
        Assert.DoesNotContain(points, t => held[t] < 0);
        Assert.True(problem.Error(held) < problem.Error(free));
    }

    [Fact]
    public void ComplexAndUnevenDataAreDeconvolved()
    {
        // exp(iωx − x) convolved with exp(iωx) on the half line is exp(iωx) (1 − exp(−x)).
        static ComplexNumber<double> Wave(double t) => new(Math.Cos(3 * t), Math.Sin(3 * t));
        var random = new Random(2);
        double[] x = [0, .. Enumerable.Range(0, 150).Select(_ => 4 * random.NextDouble()).Order(), 4];
        ComplexNumber<double>[] data = [.. x.Select(t => Wave(t) * (1 - Math.Exp(-t)) + 1e-6 * random.NextDouble())];
        Fun<double> kernel = Fun.Approximate(t => Wave(t) * Math.Exp(-t), 0.0, 4.0);
        Fun<double> u = Deconvolution.Solve(Fun.FromSamples<double>(x, data), kernel).Function;
        Assert.All([0.5, 2, 3.5], t => Assert.InRange((u.Evaluate(t) - Wave(t)).Magnitude, 0, 1e-3));
    }

    [Theory]
    [InlineData(1e-150, 1e100)]
    [InlineData(1e150, 1e-100)]
    public void TheScalesOfTheDataAndTheKernelDoNotMatter(double data, double kernel)
    {
        var problem = BlurredProblem.Draw(3, 61);
        double plain = problem.Solve().Function[0.4];
        Fun<double> values = Fun.FromSamples<double>(problem.X, [.. problem.Data.Select(value => value * data)]);
        double scaled = Deconvolution.Solve(values, problem.KernelFun * kernel).Function[0.4];
        Assert.Equal(plain, scaled * kernel / data, 1e-9);
    }

    [Fact]
    public void AWiderPrecisionFitsBeyondTheDigitsOfDouble()
    {
        Fun<DoubleDouble> u = Fun.FromLegendre<DoubleDouble>([1, 2, -1, 0.5], 0, 1);
        Fun<DoubleDouble> box = Fun.FromLegendre<DoubleDouble>([1], -0.01, 0.013);
        DoubleDouble[] x = [.. Enumerable.Range(0, 41).Select(k => (DoubleDouble)k / 40)];
        ComplexNumber<DoubleDouble>[] data = u.Convolve(box).Evaluate(x);
        var result = Deconvolution.Solve(Fun.FromSamples<DoubleDouble>(x, data), box, new() { Noise = 1e-28 });
        Assert.InRange((double)result.Misfit, 0, 1e-27);
        Assert.Equal((double)u[0.3], (double)result.Function[0.3], 1e-3);
    }

    [Fact]
    public void AFunctionIsDeconvolvedOrFoundToBeNoConvolution()
    {
        Fun<double> ramp = Fun.FromLegendre([1.0, 1], 0, 2), causal = Fun.FromLegendre([1.0], 0, 0.1);
        Assert.Equal(1.5, Deconvolution.Solve(ramp.Convolve(causal, ConvolutionMode.Same), causal).Function[1.5], 1e-9);

        // No function on [0, 2] has a constant convolution with a Gaussian there, but one on a wider interval has.
        double[] x = [.. Enumerable.Range(0, 41).Select(k => k / 20.0)], ones = [.. x.Select(_ => 1.0)];
        Fun<double> bell = Fun.Approximate(t => Math.Exp(-t * t), -7.0, 7.0);
        IReadOnlyList<string> Warnings(DeconvolutionOptions<double> options) =>
            Deconvolution.Solve(Fun.FromSamples<double>(x, ones), bell, options).Warnings;
        Assert.Contains("no convolution", Assert.Single(Warnings(new())));
        Assert.Empty(Warnings(new() { Noise = 0.01 }));
        Assert.Empty(Warnings(new() { Interval = new(-5, 7) }));
    }

    [Fact]
    public void AbelsEquationIsSolvedFromRoundedData()
    {
        Fun<double> kernel = FastFred.Formulas.Formula.Parse("1/sqrt(x) on [0,inf]").ToFun<double>();
        double[] x = [.. Enumerable.Range(0, 101).Select(k => k / 100.0)];
        double[] data = [.. x.Select(t => Math.Round(2 * Math.Sqrt(t) + 4 * t * Math.Sqrt(t) / 3, 5))];
        DeconvolutionResult<double> result = Deconvolution.Solve(Fun.FromSamples<double>(x, data), kernel);
        Assert.Equal(1.5, result.Function[0.5], 1e-3);
        Assert.Equal(kernel.ConvolveAt(result.Function, [x[70]])[0].Value.Real, result.Samples[70].Fit.Real, 1e-12);
    }

    [Fact]
    public void DoubtsAreReported()
    {
        var problem = BlurredProblem.Draw(3, 101);
        Fun<double> data = Fun.FromSamples<double>(problem.X, problem.Data);
        string Warning(DeconvolutionOptions<double> options, double sign = 1) =>
            Assert.Single(Deconvolution.Solve(data, problem.KernelFun * sign, options).Warnings);
        Assert.Contains("stated noise", Warning(new() { Noise = problem.Noise / 10 }));
        Assert.Contains("No nonnegative", Warning(new() { Nonnegative = true }, sign: -1));
        Assert.Contains("say nothing", Warning(new() { Interval = new(0, 2) }));
    }

    [Fact]
    public void TooFewSamplesAreRefusedAndWorkCanBeCancelled()
    {
        double[] x = [0, 1, 2, 3];
        Assert.Throws<ArgumentException>(() => Deconvolution.Solve(Fun.FromSamples([0.0, 1], [1.0, 2]), Decay));
        Assert.ThrowsAny<OperationCanceledException>(() => Deconvolution.Solve(
            Fun.FromSamples<double>(x, x), Decay, new() { CancellationToken = new(canceled: true) }));
    }

    private static void CompareWithTheBest(int problems, int samples)
    {
        for (int seed = 0; seed < problems; seed++)
        {
            var problem = BlurredProblem.Draw(seed, samples);
            double best = problem.BestTikhonovError();
            foreach (double? noise in (double?[])[null, problem.Noise])
            {
                var result = problem.Solve(new() { Noise = noise });
                double error = problem.Error(result.Function);
                Assert.True(error <= 3 * best, $"{problem.Name}, noise {noise}: {error} against {best}");
                Assert.InRange(error / result.Uncertainty, 0.05, 4);
                Fun<double> u = result.Function;
                Assert.InRange(problem.X.Count(t => Math.Abs(u[t] - problem.Truth(t)) > u.ErrorAt(t)), 0, samples / 5);
            }
        }
    }
}
