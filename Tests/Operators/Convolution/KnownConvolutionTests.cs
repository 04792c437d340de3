using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

[Trait("Category", "Operators")]
public class KnownConvolutionTests
{
    [Fact]
    public void FourUnitBoxesGiveTheCubicBSpline()
    {
        static double Spline(double u) => u < 1 ? (4 - 6 * u * u + 3 * u * u * u) / 6 : Math.Pow(2 - u, 3) / 6;
        Fun<double> h = Power(Box(0, 1), 4);
        Assert.Equal([0, 1, 2, 3, 4], BreaksOf(h));
        Assert.Equal(3, h.Degree);
        AssertMatches(x => Spline(Math.Abs(x - 2)), h, 4);
    }

    [Fact]
    public void FourUniformDensitiesGive23Over96()
    {
        Assert.Equal(23.0 / 96, Power(Box(-1, 1, 0.5), 4)[1], 1e-16);
        Octuple value = Power(Box(-1, 1, 0.5).ToPrecision<Octuple>(), 4)[1];
        Assert.True(Octuple.Abs(96 * value / 23 - 1) < 4 * Rounding<Octuple>.Epsilon);
    }

    [Fact]
    public void TheWeierstrassExampleHasChebfunsNorm()
    {
        const double Time = 1e-7;
        Fun<double> f = Fun.Interpolate(
            x => Math.Sin(1 / x) * Math.Sin(1 / Math.Sin(1 / x)), 0.2885554757, 0.3549060246, 79, ChebyshevKind.Second);
        Fun<double> g = Fun.Approximate(
            x => Math.Exp(-x * x / (4 * Time)) / Math.Sqrt(4 * Math.PI * Time), -3e-3, 3e-3);
        Assert.Equal(0.029781437647379, f.Convolve(g).Norm(), 2e-12);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.1)]
    public void ThirtyConvolutionsOfABoxStayAccurateAndSmall(double width)
    {
        // The B-spline's recurrence adds only positive terms.
        static double Spline(int order, double x)
        {
            double[] b = Samples.Sequence(order, k => k <= x && x < k + 1 ? 1.0 : 0);
            for (int n = 1; n < order; n++)
                b = Samples.Sequence(order - n, k => ((x - k) * b[k] + (k + n + 1 - x) * b[k + 1]) / n);
            return b[0];
        }

        Fun<double> h = Power(Box(0, width, 1 / width), 31);
        Assert.Equal(31, h.Pieces.Count);
        Assert.InRange(h.Pieces[15].Degree, 8, 16);
        AssertMatches(x => Spline(31, x / width) / width, h, 60);
    }

    [Fact]
    public void RepeatedSmoothingKeepsTheDegreeDown()
    {
        Fun<double> h = Fun.Approximate(x => Math.Exp(-x * x) / Math.Sqrt(Math.PI), -7.0, 7.0);
        for (int doubling = 0; doubling < 5; doubling++)
            h = h.Convolve(h);
        Assert.InRange(h.Degree, 20, 80);
        AssertMatches(x => Math.Exp(-x * x / 32) / Math.Sqrt(32 * Math.PI), h, 100, 1000);
    }

    [Fact]
    public void LengthsMergeOnlyWhenTheyDifferByRounding()
    {
        Assert.Equal(2, Box(0.1, 0.4).Convolve(Box(0, 0.3)).Pieces.Count);
        Assert.Equal(3, Box(0, 1 + 1e-9).Convolve(Box(0, 1)).Pieces.Count);
        Assert.Equal(1, Box(0, 1 + 1e-13).Convolve(Box(0, 1), ConvolutionMode.Valid)[1], 1e-15);
        Fun<double> grid = Joined(Samples.Sequence(100, k => Box(-1 + 0.02 * k, -1 + 0.02 * (k + 1), k)));
        Assert.Equal(200, grid.Convolve(grid).Pieces.Count);
        Assert.Equal(101, grid.Convolve(Box(0, 0.02)).Pieces.Count);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-12)]
    [InlineData(1e-30)]
    [InlineData(1e-300)]
    public void ANarrowBoxOfUnitMassChangesNothingInside(double width)
    {
        Fun<double> f = Joined(Fun.Approximate(Math.Cos, 0.0, 1.0), Fun.Approximate(Math.Cos, 1.0, 3.0));
        Fun<double> box = Box(-width, width, 0.5 / width), h = box.Convolve(f);
        AssertMatches(x => Math.Cos(x) * (Math.Sin(width) / width), f.Convolve(box, ConvolutionMode.Valid), 8, 300);
        Assert.Equal(0, h[-width], 1e-15);
        Assert.Equal(0.5 * Math.Sin(width) / width, h[0], 1e-15);
    }

    [Fact]
    public void SteepTermsStillCancelAcrossASliver()
    {
        Fun<double> one = Joined(Box(0, 1), Box(1, 1 + 3e-13), Box(1 + 3e-13, 2));
        Fun<double> h = one.Convolve(Box(0, 1e-12, 1e12), ConvolutionMode.Valid);
        Assert.All(h.Pieces.SelectMany(piece => Across(piece.Interval, 4)), x => Assert.Equal(1, h[x], 1e-15));
    }

    [Fact]
    public void SameIsOnTheFirstIntervalEvenBeyondTheSupport()
    {
        Fun<double> h = Box(0, 3).Convolve(Box(2, 2.5), ConvolutionMode.Same);
        Assert.Equal([0, 2, 2.5, 3], BreaksOf(h));
        Assert.Equal([0, 0.25, 0.5], h.Evaluate([1, 2.25, 3]).Select(z => z.Real));
        Assert.Equal(0, Box(0, 1).Convolve(Box(5, 6), ConvolutionMode.Same).Norm());
    }

    [Fact]
    public void ExtremeScalesMeetWithoutOverflow() =>
        Assert.Equal(1, Box(0, 3e-300, 1e300).Convolve(Box(0, 1e-300, 1e300))[2e-300] / 1e300, 1e-15);

    [Fact]
    public void WhatCannotBeDoneIsRefused()
    {
        Fun<double> many = Joined(Samples.Sequence(1100, k => Box(k, k + 1)));
        var second = new ConvolutionOptions { Method = ConvolutionMethod.HaleTownsend };
        AssertRefused<ArgumentException>(
            "single point", () => Box(0.1, 0.4).Convolve(Box(0, 0.3), ConvolutionMode.Valid));
        AssertRefused<ArgumentException>("limit", () => many.Convolve(many, options: second));
        AssertRefused<ArgumentException>("Fredholm", () => Box(0, 1e9).Convolve(Box(0, 1), options: second));
        AssertRefused<ArgumentException>("threads", () => many.Convolve(Box(0, 1), options: new() { MaxThreads = 0 }));
        AssertRefused<NumericalException>("overflows", () => (many * 1e200).Convolve(Box(0, 1, 1e200)));

        Fun<double> peak = Joined(Box(0, 1), Box(1, Math.BitIncrement(1.0), 1e16));
        AssertRefused<NumericalException>("narrower", () => peak.Convolve(Box(0, 1e-16, 1e16)));
    }

    [Fact]
    public void ProgressRisesToOneAndWorkCanBeCancelled()
    {
        Fun<double> many = Joined(Samples.Sequence(30, k => Box(k, k + 1)));
        var reports = new Reports();
        many.Convolve(many, options: new() { Progress = reports });
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);
        Assert.ThrowsAny<OperationCanceledException>(
            () => many.Convolve(many, options: new() { CancellationToken = new(canceled: true) }));
    }

    private static Fun<T> Power<T>(Fun<T> f, int copies)
        where T : struct, IFloatingPointIeee754<T> => Enumerable.Repeat(f, copies).Aggregate((h, g) => h.Convolve(g));
}
