using FastFred.Operators;
using FastFred.Operators.Convolution.Pairs;
using FastFred.Operators.Numbers;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

/// <summary>Laws of convolution, on seeded piecewise functions with gaps, slivers and nearly equal lengths.</summary>
[Trait("Category", "Operators")]
public class ConvolutionPropertyTests
{
    [Theory]
    [InlineData(ConvolutionMode.Full)]
    [InlineData(ConvolutionMode.Same)]
    [InlineData(ConvolutionMode.Valid)]
    public void AgreesWithQuadrature(ConvolutionMode mode)
    {
        var random = new Random((int)mode);
        for (int trial = 0; trial < 40; trial++)
        {
            (Fun<double> f, Fun<double> g) = (RandomFunction(random), RandomFunction(random));
            if (mode != ConvolutionMode.Valid || Math.Abs(f.Domain.Length - g.Domain.Length) > 1e-11)
                new ConvolutionQuadrature(f, g).AssertAgrees(f.Convolve(g, mode), 1e-14);
        }
    }

    [Fact]
    public void IsCommutativeAndAssociativeAndMultipliesMass()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            (Fun<double> f, Fun<double> g) = (RandomFunction(random), RandomFunction(random));
            Fun<double> h = RandomFunction(random), fg = f.Convolve(g), fgh = fg.Convolve(h);

            // A breakpoint is rounded by ε|x|, which moves that much area whatever the lengths are.
            double rounding = 32 * Rounding<double>.Epsilon * (1 + f.Domain.Reach + g.Domain.Reach + h.Domain.Reach);
            Assert.InRange((fg - g.Convolve(f)).Norm(), 0, 16 * Rounding<double>.Epsilon * fg.Norm());
            Assert.InRange((fgh - f.Convolve(g.Convolve(h))).Norm(), 0, rounding * f.Norm() * g.Norm() * h.Norm());
            Assert.InRange((fg.Integral() - f.Integral() * g.Integral()).Magnitude, 0, rounding * f.Norm() * g.Norm());
        }
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 20; trial++)
        {
            Fun<double> f = RandomFunction(random).Convolve(RandomFunction(random)), g = RandomFunction(random);
            double[] Bits(int threads) => [.. f.Convolve(g, options: new() { MaxThreads = threads }).Pieces
                .SelectMany(piece => piece.Series.Real.Concat(piece.Series.Imaginary).Append(piece.Interval.End))];
            Assert.Equal(Bits(1), Bits(5));
        }
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(100)]
    public void TheTwoMethodsAgree(double ratio)
    {
        var options = new ConvolutionOptions { Method = ConvolutionMethod.HaleTownsend };
        Fun<double> f = Fun.FromLegendre(Samples.Kernel(60, decay: 20), -(ratio + 1), ratio + 1);
        Fun<double> g = Fun.FromLegendre(Samples.Function(40), -1.0, 1.0) * new ComplexNumber<double>(1, 2);
        Fun<double> second = f.Convolve(g, ConvolutionMode.Valid, options);
        Assert.Equal(Math.Ceiling(ratio), second.Pieces.Count);
        AssertMatches(f.Convolve(g, ConvolutionMode.Valid).Evaluate, second, 40);
    }

    [Fact]
    public void HaleTownsendOnSpansGivesOneSeriesForEachSegment()
    {
        (double[] a, double[] b) = (Samples.Kernel(12), Samples.Function(30));
        double[][] segments = HaleTownsend.Convolve<double>(a, b, 2.25, new());
        Fun<double> h = Joined([.. segments.Select(
            (c, j) => Fun.FromLegendre(c, 2 * j - 2.25, Math.Min(2 * j - 0.25, 2.25)))]);
        Assert.Equal(new(-2.25, 2.25), h.Domain);
        new ConvolutionQuadrature(Fun.FromLegendre(a, -3.25, 3.25), Fun.FromLegendre(b, -1.0, 1.0))
            .AssertAgrees(h, 1e-14);
    }

    [Fact]
    public void HaleTownsendServesPiecesToo()
    {
        var options = new ConvolutionOptions { Method = ConvolutionMethod.HaleTownsend };
        Fun<double> f = Joined(Fun.Approximate(Math.Exp, 0.0, 0.9), Fun.Approximate(Math.Cos, 1.0, 1.25));
        Fun<double> g = Joined(Fun.Approximate(Math.Sin, 0.1, 0.4), Box(0.4, 0.5));
        new ConvolutionQuadrature(f, g).AssertAgrees(g.Convolve(f, ConvolutionMode.Full, options), 1e-14);
    }

    /// <summary>Breakpoints near multiples of 0.1, so that sums coincide exactly, up to rounding or nearly.</summary>
    private static Fun<double> RandomFunction(Random random)
    {
        double[] offsets = [0, 0, 0, 2e-16, 3e-15, 1e-13, 1e-9, 0.037];
        double[] origins = [0, 0, -0.3, 7, -1000];
        double Offset() => offsets[random.Next(offsets.Length)];
        List<Piece<double>> pieces = [];
        double start = origins[random.Next(origins.Length)];
        bool isComplex = random.Next(4) == 0;
        for (int count = random.Next(1, 5); pieces.Count < count;)
        {
            double end = start + 0.1 * random.Next(pieces.Count == 0 ? 1 : 0, 5) + Offset();
            int length = random.Next(1, 7);
            if (end > start)
                pieces.Add(new(new(start, end), random.Uniform(length), random.Uniform(isComplex ? length : 0)));
            start = random.Next(5) == 0 ? end + 0.2 : end;
        }

        return Fun.FromPieces(pieces);
    }
}
