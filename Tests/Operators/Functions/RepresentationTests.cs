using FastFred.Operators;
using FastFred.Operators.Convolution;
using FastFred.Precision;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

/// <summary>Every way to hold a function does the same operations, and none loses its small values in them.</summary>
public sealed class RepresentationTests
{
    private static readonly double[] Far = [6, 9.5];

    private static Fun<double> Bell => Text("exp(-x^2) on [-10,10]");

    [Fact]
    public void SumsProductsAndDerivativesKeepSmallValues()
    {
        Fun<double> f = Bell, g = Text("exp(-2*x^2) on [-10,10]");

        AssertRight(x => Octuple.Exp(-x * x) + Octuple.Exp(-2 * x * x), f + g, Far);
        AssertRight(x => Octuple.Exp(-3 * x * x), f * g, Far);
        AssertRight(x => -2 * x * Octuple.Exp(-x * x), f.Derivative(), Far, 1e-9);
    }

    [Fact]
    public void IntegralOfATailKeepsItsDigits() => Assert.Equal(
        1, Bell.Restrict(new(7, 10)).Integral().Real / (double)(Octuple.Sqrt(Octuple.Pi) / 2
            * (SpecialFunctions.Erfc((Octuple)7) - SpecialFunctions.Erfc((Octuple)10))), 1e-12);

    [Theory]
    [InlineData("pieces")]
    [InlineData("refinable")]
    [InlineData("segments")]
    [InlineData("table")]
    [InlineData("deferred")]
    public void OperationsActOnValues(string kind)
    {
        double[] x = [.. Enumerable.Range(0, 3001).Select(j => j / 1000.0)];
        Fun<double> table = Fun.FromSamples<double>(x, [.. x.Select(Math.Exp)]);
        Fun<double> f = kind switch
        {
            "pieces" => Fun.Approximate(Math.Exp, 0.0, 3.0),
            "refinable" => Text("exp(x) on [0,3]"),
            "segments" => Text("sqrt(x) on [0,3]"),
            "table" => table,
            _ => table.Convolve(Text("exp(-x) on [0,1]"), ConvolutionMode.Same),
        };
        Assert.Equal(kind == "deferred", f.Representation is DeferredConvolution<double>);

        foreach (double point in new[] { 0.6004, 1.25, 2.4 })
        {
            double value = f[point], tolerance = 1e-14 * value;
            Assert.Equal(value, (f * 3.0)[point] / 3, tolerance);
            Assert.Equal(value, f.Reflect()[-point], tolerance);
            Assert.Equal(value, f.Restrict(new(0.5, 2.5))[point], tolerance);
            Assert.Equal(value, (double)f.ToPrecision<DoubleDouble>()[point], tolerance);
            Assert.Equal(value, f.Antiderivative().Derivative()[point], 1e-10 * value);
        }

        Assert.InRange(f.Pieces.Max(piece => piece.Degree), 1, f.Degree);
    }
}
