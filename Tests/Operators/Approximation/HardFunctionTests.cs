using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

/// <summary>Approximation at high degree, its options, and interpolation.</summary>
[Trait("Category", "Operators")]
public class HardFunctionTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(1, 1e-10)]
    public void ASpikeIsFoundWhereverItIs(double background, double height)
    {
        var random = new Random(1);
        foreach (double centre in random.Uniform(3).Append(0.3))
        {
            double Spiked(double x) => background * Math.Sin(x) + height * Math.Exp(-1e6 * (x - centre) * (x - centre));
            Fun<double> f = Fun.Approximate(Spiked, -1.0, 1.0);
            Assert.Equal(height * Math.Sqrt(Math.PI / 1e6), f.Integral().Real, 5e-16);
            Assert.Equal(Spiked(centre), f[centre], 2e-13);
        }
    }

    [Fact]
    public void ALandmarkTurnsAMissedSpikeIntoAnError()
    {
        var options = new ApproximationOptions<double> { MaxDegree = 1000, Landmarks = [-5, 0.3] };
        AssertRefused<NumericalException>(
            "x = 0.3", () => Fun.Approximate(x => 1 + Math.Exp(-1e14 * (x - 0.3) * (x - 0.3)), -1.0, 1.0, options));
    }

    [Fact]
    public void ABumpOnAHugeIntervalIsNotTakenForZero() => AssertRefused<NumericalException>(
        "x = 0", () => Fun.Approximate(x => Math.Exp(-x * x), -1e20, 3e20, new() { MaxDegree = 1000 }));

    [Fact]
    public void FastOscillationIsRightToTheRoundingOfItsArgument()
    {
        Fun<double> f = Fun.Approximate(x => Math.Cos(3000 * x), -1.0, 1.0);
        AssertMatches(x => Math.Cos(3000 * x), f, 3000);
        Assert.InRange(f.Degree, 3000, 3200);
    }

    [Fact]
    public void SlowDecayIsFollowedUntilTheValuesAreRight()
    {
        AssertMatches(x => Math.Pow(x, 2.5), Fun.Approximate(x => Math.Pow(x, 2.5), 0.0, 1.0), 20);
        AssertMatches(x => 1 / (1.0001 - x), Fun.Approximate(x => 1 / (1.0001 - x), -1.0, 1.0), 1e4);
    }

    [Fact]
    public void NoiseThatTakesHalfTheDigitsIsRefusedUnlessTolerated()
    {
        static double Single(double x) => MathF.Exp((float)x);
        var options = new ApproximationOptions<double> { MaxDegree = 1000 };
        AssertRefused<NumericalException>("noisy", () => Fun.Approximate(Single, 0.0, 1.0, options));
        AssertRefused<NumericalException>("its digits", () => Fun.Approximate(Math.Sin, 1e17, 1e17 + 1e3, options));

        Fun<double> f = Fun.Approximate(Single, 0.0, 1.0, options with { Tolerance = 1e-6 });
        AssertMatches(x => Math.Exp(x), f, 1e-6 / Rounding<double>.Epsilon);
        Assert.InRange(f.Degree, 4, 8);
    }

    [Fact]
    public void TheDegreeLimitIsKept() => AssertRefused<NumericalException>(
        "needs degree", () => Fun.Approximate(Math.Exp, 0.0, 1.0, new() { MaxDegree = 5 }));

    [Fact]
    public void AnIntervalOfAFewNumbersIsAsRightAsTheyAre()
    {
        for (double end = Math.BitIncrement(1.0); end < 1 + 1e-12; end += end - 1)
            Assert.Equal(Math.Exp(end), Fun.Approximate(Math.Exp, 1.0, end)[end], 4e-15);
    }

    [Fact]
    public void ApproximationStopsWhenAsked()
    {
        using var source = new CancellationTokenSource();
        var options = new ApproximationOptions<double> { CancellationToken = source.Token };
        double Cancelling(double x)
        {
            source.Cancel();
            return Math.Abs(x);
        }

        Assert.Throws<OperationCanceledException>(() => Fun.Approximate(Cancelling, -1.0, 1.0, options));
    }

    [Theory]
    [InlineData(ChebyshevKind.First, 0)]
    [InlineData(ChebyshevKind.First, 50)]
    [InlineData(ChebyshevKind.Second, 79)]
    public void AnInterpolantMatchesAtItsPoints(ChebyshevKind kind, int degree)
    {
        Fun<double> f = Fun.Interpolate(Math.Abs, -1.0, 3.0, degree, kind);
        Assert.Equal(degree, f.Degree);
        for (int j = 0; j <= degree; j++)
        {
            double halfTurns = kind == ChebyshevKind.First ? (j + 0.5) / (degree + 1) : (double)j / degree;
            double x = 1 + 2 * double.CosPi(halfTurns);
            Assert.Equal(Math.Abs(x), f[x], 1e-14);
        }
    }

    [Fact]
    public void AnInterpolantTakesLimitsButNotPoles()
    {
        Assert.Equal(50, Fun.Interpolate(x => Math.Sin(50 * x) / x, -1.0, 1.0, 10)[0], 1e-13);
        Assert.Equal(0.5, Fun.Interpolate(x => (1 - Math.Cos(x)) / (x * x), -1.0, 1.0, 10)[0], 1e-12);
        Assert.Equal(0, Fun.Interpolate(x => x * Math.Sin(1 / x), -1.0, 1.0, 10)[0], 1e-15);
        Assert.Equal(0, Fun.Interpolate(x => x * Math.Log(x), 0.0, 1.0, 10, ChebyshevKind.Second)[0], 1e-14);
        AssertRefused<NumericalException>("at x = 0", () => Fun.Interpolate(x => 1 / (x * x), -1.0, 1.0, 10));
        AssertRefused<NumericalException>("NaN", () => Fun.Interpolate(Math.Log, -1.0, 1.0, 10));
    }
}
