using FastFred.Kernels;
using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.Simd;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>The tuned kernels against Algorithm 1 as the paper prints it.</summary>
[Trait("Category", "Kernels")]
public class PublishedAlgorithmTests
{
    [Theory]
    [MemberData(nameof(FredholmExactTests.Ratios), MemberType = typeof(FredholmExactTests))]
    public void TheSweepsMakeExactlyThePapersMatrices(int numerator, int denominator)
    {
        Rational r = new(numerator, denominator);
        for (int size = 1; size <= 13; size++)
        {
            Rational[] a = Fractions(size, seed: size);
            Assert.Equal(PublishedAlgorithm<Rational>.Matrix(a, r), new FredholmMatrix<Rational>(a, r).ToDense());
        }

        Assert.Equal(PublishedAlgorithm<Rational>.NineTerm(12, r, x: r, c: 1), Fredholm.W(12, r));
        Assert.Equal(PublishedAlgorithm<Rational>.NineTerm(12, r, x: -1, c: r), Fredholm.WHat(12, r));
    }

    // The degree is high enough for giant steps.
    [Theory]
    [InlineData(0.0625)]
    [InlineData(0.75)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(100)]
    public void EveryKernelMatchesThePapersProduct(double r)
    {
        (double[] a, double[] b) = (Kernel(150, decay: 36), Function(150));
        Octuple[] expected = PublishedAlgorithm<Octuple>.Matrix(a.As<Octuple>(), r).Times(b.As<Octuple>());
        foreach (LaneWidth width in Widths)
        {
            AssertClose(expected, Convolve(a, b, r, width), 5e-15);
            AssertClose(expected, Convolve<DoubleDouble>(a.As<DoubleDouble>(), b.As<DoubleDouble>(), r, width), 1e-30);
            AssertClose(expected, Convolve<Octuple>(a.As<Octuple>(), b.As<Octuple>(), r, width), 1e-72);
        }

        AssertClose(expected, Filled<double>(a.Length, c => new FredholmMatrix<double>(a, r).Apply(b, c)), 5e-15);
        Execution fast = new(LaneWidth.Vector512, 1) { Method = Method.Fast };
        AssertClose(expected, Filled<double>(a.Length, c => Fredholm.Multiply<double>(a, b, r, c, false, fast)), 2e-14);
    }

    // The paper's example of 40 ones at r = 2, for which it reports an error of 2.3e-16.
    [Fact]
    public void ThePrintedRecursionIsStableInDouble()
    {
        double[] ones = Sequence(40, _ => 1.0);
        double[,] computed = PublishedAlgorithm<double>.Matrix(ones, 2);
        Octuple[,] exact = PublishedAlgorithm<Octuple>.Matrix(ones.As<Octuple>(), 2);
        AssertClose([.. exact.Cast<Octuple>()], [.. computed.Cast<double>()], 2e-15);
    }
}
