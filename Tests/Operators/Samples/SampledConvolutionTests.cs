using FastFred.Operators;
using FastFred.Operators.Convolution;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>
/// Each way to convolve samples, against the general quadrature of their pieces in double-double, or a closed form. The
/// steps are binary fractions, so that both precisions see the same function.
/// </summary>
[Trait("Category", "Kernels")]
public class SampledConvolutionTests
{
    private static readonly SampleInterpolation[] Kinds = Enum.GetValues<SampleInterpolation>();

    public static TheoryData<string> Kernels =>
        ["narrow", "wide", "box", "decay", "line", "singular", "finer", "incommensurate", "uneven"];

    [Theory]
    [InlineData(2, 2)]
    [InlineData(40, 7)]
    [InlineData(3000, 20)]
    [InlineData(1500, 1100)]
    public void SamplesOnOneGridConvolveInEveryMode(int first, int second)
    {
        var random = new Random(first);
        foreach ((int k, ConvolutionMode mode) in Enum.GetValues<ConvolutionMode>()[..3].Index())
        {
            Fun<double> f = Noise(random, Even(first + 1, -3, 0.25), Kinds[k], isComplex: k > 0);
            Fun<double> g = Noise(random, Even(second, k - 1.0625, 0.25), Kinds[(k + first) % 3], isComplex: k > 1);
            if (mode == ConvolutionMode.Valid && f.Domain.Length == g.Domain.Length)
                continue;
            Fun<double> h = f.Convolve(g, mode);
            Assert.NotNull(h.Table);
            AssertConvolution(f, g, h, Spread(random, h.Domain, 8));
        }
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void SamplesConvolveWithAnyKernel(string name)
    {
        var random = new Random(5);
        Fun<double> g = KernelNamed(name, random);
        foreach ((int k, SampleInterpolation kind) in Kinds.Index())
        {
            double[] x = k == 1 ? SampledFunctionTests.Uneven(random, 2100) : Even(2100, -1, 0.125);
            Fun<double> f = Noise(random, x, kind, isComplex: k == 2), h = f.Convolve(g, ConvolutionMode.Same);
            Assert.IsType<DeferredConvolution<double>>(h.Representation);
            double[] points = [.. Spread(random, f.Domain, 4), x[7]];
            AssertConvolution(f, g, h, points);
            AssertCovered(f, g, points[2..], g.ConvolveAt(f, points.AsSpan(2)));

            // All the points of the lattice at once.
            Sample<double>[] all = k == 1 ? [] : h.Estimate(x);
            int[] chosen = k == 1 ? [] : [0, 1, 700, 2099];
            AssertCovered(f, g, [.. chosen.Select(i => x[i])], [.. chosen.Select(i => all[i])]);
        }
    }

    [Theory]
    [InlineData("narrow", 20_000)]
    [InlineData("box", 20_000)]
    [InlineData("finer", 300)]
    [InlineData("decay", 200)]
    [InlineData("line", 200)]
    [InlineData("singular", 3)]
    public void ADeferredResultBuildsItsPieces(string name, int count)
    {
        var random = new Random(6);
        Fun<double> g = KernelNamed(name, random), f = Noise(random, Even(count, 1, 0.125), default, isComplex: false);
        Fun<double> h = f.Convolve(g), pieces = Fun.FromPieces(h.Pieces);
        Assert.Equal(h.Domain, pieces.Domain);
        var near = new Interval<double>(Math.Max(h.Domain.Start, -3), Math.Min(h.Domain.End, f.Domain.End + 9));
        AssertConvolution(f, g, pieces, Spread(random, near, 12), slack: 1e4);
        Assert.Equal(1, h.Integral().Real / (f.Integral().Real * g.Integral().Real), 2e-15);
    }

    [Theory]
    [InlineData(40, SampleInterpolation.Spline)]
    [InlineData(700, SampleInterpolation.Steps)]
    [InlineData(2048, SampleInterpolation.Linear)]
    public void AShortTableGivesALatticeOfValuesAndThenItsPieces(int count, SampleInterpolation kind)
    {
        double[] x = Even(count, 0, 1 / 64.0);
        Fun<double> f = Fun.FromSamples<double>(x, Array.ConvertAll(x, t => Math.Exp(-40 * (t - 2) * (t - 2))), kind);
        Fun<double> g = Fun.Approximate(t => 2 * Math.Exp(-t / 0.8) + Math.Exp(-t / 9), 0.0, 32.0), h = f.Convolve(g);
        Sample<double>[] all = h.Estimate(x);
        int[] chosen = [0, 1, 9, 30, count / 20, count / 2, count - 1];
        Fun<double> pieces = Fun.FromPieces(h.Pieces);

        Assert.IsType<DeferredConvolution<double>>(h.Representation);
        AssertCovered(f, g, [.. chosen.Select(i => x[i])], [.. chosen.Select(i => all[i])]);
        Assert.All(all[9..], y => Assert.InRange(y.Error / Math.Abs(y.Value.Real), 0, 1e-11));
        Assert.Equal((pieces.ToString(), pieces[0.3]), (h.ToString(), h[0.3]));
    }

    [Theory]
    [InlineData(600)]
    [InlineData(3000)]
    public void AFormulaKeepsTheDigitsOfItsTailOnALattice(int count)
    {
        double[] x = Even(count, 0, 1 / 32.0);
        Fun<double> f = Fun.FromSamples<double>(x, Sequence(count, k => k == 1 ? 32.0 : 0));
        Sample<double>[] all = f.Convolve(Formulas.Formula.Parse("exp(-3*x) on [0,99]").ToFun<double>()).Estimate(x);
        double Truth(double t) => Math.Exp(3 / 32.0 - 3 * t) * Math.Pow(Math.Sinh(3 / 64.0) / (3 / 64.0), 2);

        Assert.All(x.Zip(all).Skip(2), y =>
        {
            Assert.Equal(Truth(y.First), y.Second.Value.Real, y.Second.Error);
            Assert.InRange(y.Second.Error / Truth(y.First), 0, 3e-10);
        });
    }

    [Theory]
    [InlineData(ConvolutionMode.Full, 0)]
    [InlineData(ConvolutionMode.Same, 0)]
    [InlineData(ConvolutionMode.Same, 0.3)]
    public void RunningIntegralsAgainstASingularKernelNeedNoPieces(ConvolutionMode mode, double jitter)
    {
        // So many samples have no pieces. With R(x) = 4/3 x^(3/2), and its tangent beyond 9, the integral is R's rise.
        double[] x = Sequence(30_001, k => (k + (k % 30_000 == 0 ? 0 : jitter * Math.Sin(k))) / 3000);
        Fun<double> h = Fun.FromSamples<double>(x, Sequence(x.Length, _ => 1.0))
            .Convolve(Piecewise(t => 1 / Math.Sqrt(t), 0.0, 9), mode);
        static double R(double t) => t > 9 ? 36 + 6 * (t - 9) : 4 * Math.Pow(Math.Max(t, 0), 1.5) / 3;
        static double Truth(double t) => R(t) - R(t - 10);
        double[] points = [0, 1.1e-3, 4.5, 9.9, h.Domain.End];
        (Fun<double> cumulative, Fun<double> tail) = (h.Antiderivative(), h.TailIntegral());

        foreach (var (t, below, above) in points.Zip(cumulative.Estimate(points), tail.Estimate(points)))
        {
            Assert.Equal(Truth(t), below.Value.Real, below.Error);
            Assert.Equal(Truth(h.Domain.End) - Truth(t), above.Value.Real, above.Error);
            Assert.InRange(below.Error, 0, 1e-12 * Truth(t));
            Assert.InRange(above.Error, 0, 1e-11);
        }

        if (mode == ConvolutionMode.Full)
            Assert.Equal(60, h.Integral().Real, 1e-13);
    }

    [Fact]
    public void TooManyPairsGiveValuesButNoPieces()
    {
        var random = new Random(10);
        Fun<double> f = Fun.FromPieces(Noise(random, SampledFunctionTests.Uneven(random, 1100), default, false).Pieces);
        Fun<double> h = f.Convolve(f);
        FunChecks.AssertRefused<ArgumentException>("values at chosen points", () => h.Pieces);
        AssertConvolution(f, f, h, Spread(random, h.Domain, 3));
    }

    [Fact]
    public void AQuarterOfAMillionOnesMakeATriangle()
    {
        const int count = 250_000;
        double[] x = Sequence(count + 1, k => k / 1000.0), sums = Sequence(2 * count + 1, k => k / 1000.0);
        Fun<double> f = Fun.FromSamples<double>(x, Sequence(count + 1, _ => 1.0)), h = f.Convolve(f);
        Assert.Equal("real function on [0, 500], 500000 pieces, degree 3", h.ToString());
        Assert.DoesNotContain(h.Estimate(sums).Zip(sums), pair =>
            !(Math.Abs(pair.First.Value.Real - Math.Min(pair.Second, 500 - pair.Second)) <= pair.First.Error)
            || pair.First.Error > 1e-11);
    }

    [Fact]
    public void SmallValuesKeepTheirDigitsWhereThatIsCheap()
    {
        double[] x = Even(5000, 0, 0.125);
        Fun<double> f = Fun.FromSamples<double>(x, Array.ConvertAll(x, t => Math.Exp(-t)));
        Fun<double> brief = Fun.FromSamples<double>(x.AsSpan(0, 20), x.AsSpan(0, 20));
        Assert.False(f.Convolve(brief).HasLostDigitsAt(300));
        Assert.True(f.Convolve(f).HasLostDigitsAt(300));
        Sample<double> tail = f.ConvolveAt(f, [300])[0];
        Assert.InRange(tail.Error / tail.Value.Real, 0, 1e-11);
        Assert.InRange(tail.Value.Real / (300 * Math.Exp(-300)), 1, 1.01);
    }

    [Theory]
    [InlineData(0.25, 30)]
    [InlineData(0.1, 30)]
    [InlineData(0.1, 200)]
    public void GivenPiecesOnAGridKeepErrorsThatCoverItsRounding(double step, int count)
    {
        var random = new Random(7);
        Fun<double> Pieces(int degree) => Fun.FromPieces(Sequence(
            count, k => new Piece<double>(new((k + 50) * step, (k + 51) * step), random.Uniform(degree + 1))));
        Fun<double> f = Pieces(3), g = Pieces(6), h = f.Convolve(g);
        Assert.Equal(step == 0.25 || count > 128, h.Table is not null);
        AssertConvolution(f, g, h, Spread(random, h.Domain, 20), slack: 1e5);
    }

    [Fact]
    public void ChainsOfSamplesAndKernelsKeepTheProductOfTheIntegrals()
    {
        var random = new Random(8);
        Fun<double> f = Noise(random, Even(3000, 0, 0.125), default, isComplex: false);
        Fun<double> box = KernelNamed("box", random);
        (double mass, double other) = (f.Integral().Real, box.Integral().Real);
        Assert.Equal(1, f.ConvolutionPower(3).Integral().Real / Math.Pow(mass, 3), 1e-11);
        Assert.Equal(1, Fun.Convolve([box, f, box]).Integral().Real / (mass * other * other), 1e-11);
    }

    [Fact]
    public void RangeThreadsAndCancellationAreRespected()
    {
        double[] x = Even(3000, 0, 0.125), y = new Random(9).Uniform(3000);
        Fun<double> Scaled(int exponent) =>
            Fun.FromSamples<double>(x, Array.ConvertAll(y, v => Math.ScaleB(v, exponent)));
        Fun<double> f = Scaled(0), wide = KernelNamed("wide", new(1));
        Assert.Equal(f.Convolve(f).Evaluate(x), Scaled(1000).Convolve(Scaled(-1000)).Evaluate(x));
        Assert.Throws<NumericalException>(() => Scaled(600).Convolve(Scaled(600)));
        Assert.Throws<NumericalException>(() => Scaled(-600).Convolve(Scaled(-600)));
        Assert.Throws<NumericalException>(() => Scaled(-600).Convolve(wide * 1e-200));
        Assert.Throws<NumericalException>(() => Scaled(600).Convolve(wide * 1e200).Evaluate(5));
        Assert.Throws<OperationCanceledException>(
            () => f.Convolve(f, default, new() { CancellationToken = new(true) }));
        Assert.Equal(f.Convolve(wide).Estimate(x), f.Convolve(wide, default, new() { MaxThreads = 1 }).Estimate(x));
    }

    private static double[] Even(int count, double start, double step) => Sequence(count, k => start + k * step);

    private static double[] Spread(Random random, Interval<double> part, int count) =>
        [part.Start, part.End, .. Sequence(count, _ => double.Lerp(part.Start, part.End, random.NextDouble()))];

    private static Fun<double> Noise(Random random, double[] x, SampleInterpolation kind, bool isComplex) =>
        Fun.FromSamples<double>(
            x,
            Sequence(x.Length, _ => new ComplexNumber<double>(random.NextDouble(), isComplex ? random.Next(3) : 0)),
            kind);

    private static Fun<double> KernelNamed(string name, Random random) => name switch
    {
        "narrow" => Fun.Approximate(t => Math.Exp(-900 * t * t), -0.2, 0.21),
        "wide" => Fun.Approximate(t => Math.Cos(t / 9), -400.0, 301) * new ComplexNumber<double>(1, 2),
        "box" => Fun.FromLegendre<double>([1], -0.3, 1.01),
        "decay" => Piecewise(t => Math.Exp(-t / 3), 0.0, double.PositiveInfinity),
        "line" => Piecewise(t => 1 / (1 + t * t), double.NegativeInfinity, double.PositiveInfinity),
        "singular" => Piecewise(t => 1 / Math.Sqrt(t), 0.0, 30),
        "finer" => Noise(random, Even(400, -2, 0.03125), SampleInterpolation.Spline, isComplex: false),
        "incommensurate" => Noise(random, Even(400, -2, 0.1484375), SampleInterpolation.Steps, isComplex: true),
        _ => Noise(random, SampledFunctionTests.Uneven(random, 400), SampleInterpolation.Linear, isComplex: false),
    };

    private static Fun<double> Piecewise(Func<double, double> function, double start, double end) =>
        Fun.ApproximatePiecewise<double>(function, new(start, end), new());

    private static void AssertConvolution(
        Fun<double> f, Fun<double> g, Fun<double> h, double[] points, double slack = 3e3) =>
        AssertCovered(f, g, points, h.Estimate(points), slack);

    /// <summary>Each error covers the truth, and is not far above the rounding of the factors and of x.</summary>
    private static void AssertCovered(
        Fun<double> f, Fun<double> g, double[] points, Sample<double>[] samples, double slack = 3e3)
    {
        Segment<DoubleDouble>[] first = f.ToPrecision<DoubleDouble>().Segments;
        Segment<DoubleDouble>[] second = g.ToPrecision<DoubleDouble>().Segments;
        ProductIntegral<DoubleDouble>[] exact =
            Array.ConvertAll(points, x => ProductIntegral<DoubleDouble>.Convolution(first, second, new(x)));
        foreach ((double x, Sample<double> sample, var integral) in points.Zip(samples, exact))
        {
            (DoubleDouble real, DoubleDouble imaginary) = integral.Result.Value;
            double error = double.Hypot((real - sample.Value.Real).High, (imaginary - sample.Value.Imaginary).High);
            Assert.True(error <= sample.Error, $"At {x} the error {error:E1} exceeds its estimate {sample.Error:E1}.");
            double size = exact.Max(other => other.Size.High), most = 2.2e-16 * size * (slack + 10 * f.Domain.Reach);
            Assert.True(sample.Error <= most, $"At {x} the estimate {sample.Error:E1} exceeds {most:E1}.");
        }
    }
}
