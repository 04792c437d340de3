using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

public class SegmentedConvolutionTests
{
    [Fact]
    public void SingularPointsAddUpThoughTheirSumIsRounded()
    {
        Fun<double> f = Text("(x-0.1)^(-0.75) on [0.1,2]"), g = Text("(x-0.2)^(-0.75) on [0.2,2]");
        Fun<double> start = f.Convolve(g).Restrict(new(0.1 + 0.2, 1.3));
        AssertRight(2 * Beta(0.25, 0.25), start.EstimateIntegral(), 1e-13);
    }

    [Fact]
    public void NoMassIsLostWhereAPointMeetsTheEndOfASegment()
    {
        Fun<double> f = Text("x^(-0.75)+x^(-0.625) on [0,1]");
        double[] ends = [.. f.Segments.Select(segment => segment.End.Value).Where(x => x is > 1e-100 and < 1e-3)];
        Assert.NotEmpty(ends);
        static Octuple Term(Octuple p, Octuple q, Octuple x) => Beta(p, q) * Octuple.Pow(x, p + q - 1);
        foreach (double x in ends.SelectMany(end => new[] { end, Math.BitIncrement(end), end * (1 - 1e-12) }))
        {
            Octuple exact = Term(0.25, 0.25, x) + 2 * Term(0.25, 0.375, x) + Term(0.375, 0.375, x);
            AssertRight(exact, f.ConvolveAt(f, [x])[0], 1e-12, $"x = {x}");
        }
    }

    [Fact]
    public void TwoSingularitiesThatMeetGiveAnInfiniteValueAndAFiniteMass()
    {
        Fun<double> arcsine = Text("1/(pi*sqrt(1-x^2)) on [-1,1]"), sum = arcsine.Convolve(arcsine);
        Assert.Equal(double.PositiveInfinity, arcsine.ConvolveAt(arcsine, [0])[0].Value.Real);
        Assert.Equal(double.PositiveInfinity, sum[0]);
        AssertRight(1, sum.EstimateIntegral(), 1e-13);
        AssertRight(1, sum.Variance(), 1e-12);
    }

    [Fact]
    public void TwoHalfIntegralsMakeAWhole()
    {
        Fun<double> half = Text("1/sqrt(pi*x) on [0,inf]");
        Fun<double> once = Text("cos(9*x) on [0,4]").Convolve(half, ConvolutionMode.Same);
        AssertRight(x => Octuple.Sin(9 * x) / 9, once.Convolve(half, ConvolutionMode.Same), [1e-30, 0.5, 4]);
    }

    [Fact]
    public void ComplexTailsConvolve()
    {
        Fun<double> f = Text("exp((i-4)*x)/sqrt(x) on [0,inf]");
        foreach ((double x, ComplexNumber<double> value) in new[] { 1e-9, 2, 30 }.Zip(
            f.Convolve(f).Evaluate([1e-9, 2, 30])))
            Assert.InRange((value / (Math.PI * Math.Exp(-4 * x)) - new ComplexNumber<double>(Math.Cos(x), Math.Sin(x)))
                .Magnitude, 0, 1e-13);
    }

    [Fact]
    public void PeaksFarApartAreAllFound()
    {
        Fun<double> f = Text("(exp(-(x-1000)^2/2)+exp(-(x+70000)^2/2))/sqrt(2*pi) on [-inf,inf]"), h = f.Convolve(f);
        AssertRight(x => 2 * Normal(x + 69000, 2), h, [-69000, -69010], 1e-9);
        AssertRight(4, h.EstimateIntegral(), 1e-9);
    }

    [Fact]
    public void PowersKeepTheirEndsAndTheirErrorsGrowSlowly()
    {
        AssertRight(x => Octuple.Pow(x, 6) / 720, Box(0, 1).ConvolutionPower(7), [1e-20, 0.01, 1]);
        Fun<double> chain = Fun.Convolve([.. Enumerable.Repeat(Box(0, 1), 30)]);
        Assert.InRange(chain.ErrorAt(15), 1e-17, 1e-13);
        AssertRight(x =>
            Octuple.Pow(x, 4) * Octuple.Exp(-x) / 24, Text("exp(-x) on [0,inf]").ConvolutionPower(5), [1e-9, 5, 500]);
        Assert.Throws<ArgumentException>(() => Box(0, 1).ConvolutionPower(0));
    }

    [Fact]
    public void SmoothFactorsKeepThePapersPieces()
    {
        Fun<double> f = Text("exp(-x^2) on [-9,9]"), h = f.Convolve(f);
        Assert.Equal([-18, 0, 18], BreaksOf(h));
        AssertRight(x => Octuple.Sqrt(Octuple.Pi / 2) * Octuple.Exp(-x * x / 2), h, [0, 5]);
        Assert.Equal(0, h[18]);
    }

    [Theory]
    [InlineData("1/(pi*(1+x^2)) on [-inf,inf]", 0.049787068367863944)]
    [InlineData("exp(-abs(x))/2 on [-inf,inf]", 0.1)]
    [InlineData("1/20 on [-10,10]", -0.032934387469762066)]
    public void ACircularConvolutionDampsEachFrequencyByTheTransform(string kernel, double transformAtThree)
    {
        Fun<double> h = Text("1+cos(3*x) on [1,1+2*pi]").Convolve(Text(kernel), ConvolutionMode.Circular);
        AssertMatches<double>(x => 1 + transformAtThree * Math.Cos(3 * x), h, 50);
    }

    [Fact]
    public void ASingularFunctionRepeats()
    {
        Fun<double> h = Text("1/sqrt(x) on [0,1]").Convolve(Box(0, 1.25), ConvolutionMode.Circular);
        AssertRight(x => 2 + 2 * (Octuple.Sqrt(x) - Octuple.Sqrt(x - 0.25)), h, [0.3, 0.9]);
    }

    [Fact]
    public void TheValidPartOfAHalfLineIsAHalfLine()
    {
        Fun<double> decay = Text("exp(-x) on [0,inf]"), h = Box(0, 1).Convolve(decay, ConvolutionMode.Valid);
        Assert.Equal(new(1, double.PositiveInfinity), h.Domain);
        AssertRight(x => Octuple.Exp(-x) * (Octuple.E - 1), h, [1, 600]);
        AssertRefused<ArgumentException>("no valid part", () => decay.Convolve(decay, ConvolutionMode.Valid));
        AssertRefused<ArgumentException>("outside", () => decay.ConvolveAt(decay, [-1]));
    }
}
