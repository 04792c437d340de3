using FastFred.Kernels.Simd;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>Convolution in double, which takes giant steps, beside double-double, which sweeps every line.</summary>
[Trait("Category", "Kernels")]
public class GiantStepsTests
{
    [Fact]
    public void EveryLengthAndRatioAgreesWithTheSweep()
    {
        var random = new Random(1);
        for (int degree = 90; degree <= 1700; degree += degree < 230 ? 1 : 47)
        {
            double r = Math.Pow(10, (degree % 3 == 0 ? 12 : 2) * (2 * random.NextDouble() - 1));
            Check(random.Uniform(degree + 1), r, 2e-13 + 2e-18 * degree * degree);
            Check(Kernel(degree, decay: 36), r, 2e-14);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e100)]
    [InlineData(double.MaxValue)]
    [InlineData(1e-300)]
    public void NothingOverflowsAtTheExtremeRatios(double r) => Check(Kernel(2500, decay: 36), r, 2e-14);

    [Theory]
    [InlineData(1.5)]
    [InlineData(1e5)]
    public void KernelsOfOneTermOrOneSignAgreeWithTheSweep(double r)
    {
        foreach (int term in new[] { 15, 16, 17, 127, 128, 255 })
            Check(Sequence(256, m => m == term ? 1.0 : 0), r, 2e-12);
        Check(Sequence(256, _ => 1.0), r, 2e-12);
        Check(Sequence(256, m => 1.0 - m % 2 * 2), r, 2e-12);
    }

    private static void Check(double[] a, double r, double tolerance)
    {
        double[] b = Function(a.Length - 1);
        DoubleDouble[] expected = Convolve<DoubleDouble>(a.As<DoubleDouble>(), b.As<DoubleDouble>(), r);
        foreach (LaneWidth width in new[] { LaneWidth.Vector, LaneWidth.Vector512 })
            AssertClose(expected, Convolve(a, b, r, width), tolerance, $"at length {a.Length}, r = {r}, {width}");
    }
}
