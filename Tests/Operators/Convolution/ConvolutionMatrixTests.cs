using FastFred.Operators;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

[Trait("Category", "Operators")]
public class ConvolutionMatrixTests
{
    private static readonly Fun<double> Kernel =
        Fun.Approximate(x => new ComplexNumber<double>(Math.Exp(x), Math.Sin(3 * x)), -1.0, 2.0);

    [Theory]
    [InlineData(0.25)]
    [InlineData(1.5)]
    [InlineData(2.9)]
    public void MatricesTakeCoefficientsToThoseOfTheConvolution(double length)
    {
        var source = new Interval<double>(5, 5 + length);
        AssertConvolves(ConvolutionMatrix.Fredholm(Kernel, source), new(4 + length, 7));
        AssertConvolves(ConvolutionMatrix.Volterra(Kernel, source, 40), new(4, 4 + length));
    }

    [Fact]
    public void HalesMatrixIsTheFredholmMatrixUpToRounding()
    {
        var source = new Interval<double>(0.1, 1.6);
        ConvolutionMatrix<double> hale = ConvolutionMatrix.Hale(Kernel, source, 50);
        ConvolutionMatrix<double> fredholm = ConvolutionMatrix.Fredholm(Kernel, source);
        Assert.Equal((Kernel.Degree + 51, 50, fredholm.Target), (hale.Rows, hale.Columns, hale.Target));
        for (int m = 0; m < hale.Rows; m++)
        {
            for (int n = 0; n < hale.Columns; n++)
                Assert.InRange((hale[m, n] - (m + n <= Kernel.Degree ? fredholm[m, n] : 0)).Magnitude, 0, 4e-15);
        }
    }

    [Fact]
    public void AnOperatorServesManyFunctionsAndPiecewiseOnes()
    {
        Fun<double> sine = Fun.Approximate(x => Math.Sin(40 * x), 0.1, 0.7);
        Fun<double> steps = Joined(Box(0.1, 0.3), Box(0.5, 0.7));
        Fun<double>[] smooth = [sine, sine * new ComplexNumber<double>(1e-200, 2e-200), Box(0.1, 0.1 * 7)];
        foreach (Fun<double> kernel in new[] { Kernel, Joined(Box(-1, 0, 2), Fun.Approximate(Math.Exp, 0.0, 2.0)) })
        {
            var convolution = new FredholmOperator<double>(kernel, sine.Domain);
            foreach ((Fun<double> g, Fun<double> h) in smooth.Zip(convolution.ApplyBatch(smooth)))
                new ConvolutionQuadrature(kernel, g).AssertAgrees(h, 1e-14);
            new ConvolutionQuadrature(kernel, steps).AssertAgrees(convolution.Apply(steps), 1e-14);
            Assert.Equal(convolution.Target, convolution.Apply(sine).Domain);
        }
    }

    [Fact]
    public void WhatHasNoMatrixIsRefused()
    {
        Fun<double> huge = Fun.FromLegendre(new double[100_000], 0.0, 2.0), steps = Joined(Box(0, 1), Box(1, 3));
        AssertRefused<ArgumentException>("longer", () => ConvolutionMatrix.Fredholm(Kernel, new(0, 3)));
        AssertRefused<ArgumentException>("longer", () => new FredholmOperator<double>(Kernel, new(0, 4)));
        AssertRefused<ArgumentException>("pieces", () => ConvolutionMatrix.Fredholm(steps, new(0, 1)));
        AssertRefused<ArgumentException>("one piece", () => ConvolutionMatrix.Volterra(steps, new(0, 2)));
        AssertRefused<ArgumentException>("twice", () => ConvolutionMatrix.Hale(Kernel, new(0, 1)));
        AssertRefused<ArgumentException>("limit", () => ConvolutionMatrix.Fredholm(huge, new(0, 1)));
        AssertRefused<ArgumentException>("limit", () => ConvolutionMatrix.Volterra(huge, new(0, 1)));
        AssertRefused<ArgumentException>("not on", () => new FredholmOperator<double>(huge, new(0, 1)).Apply(steps));
        Assert.Throws<ArgumentOutOfRangeException>(() => ConvolutionMatrix.Fredholm(Kernel, new(0, 1))[-1, 0]);
    }

    private static void AssertConvolves(ConvolutionMatrix<double> matrix, Interval<double> target)
    {
        double[] b = Samples.Function(39);
        ComplexNumber<double>[] c = Samples.Sequence(matrix.Rows, m => Enumerable.Range(0, matrix.Columns)
            .Aggregate(default(ComplexNumber<double>), (sum, n) => sum + matrix[m, n] * b[n]));
        Fun<double> h = Fun.FromLegendre<double>(c, matrix.Target.Start, matrix.Target.End);
        Assert.True(h.HasDomain(target));
        Fun<double> g = Fun.FromLegendre(b, matrix.Source.Start, matrix.Source.End);
        new ConvolutionQuadrature(Kernel, g).AssertAgrees(h, 1e-14);
    }
}
