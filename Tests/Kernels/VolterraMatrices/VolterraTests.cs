using FastFred.Kernels;
using FastFred.Kernels.Simd;
using FastFred.Kernels.VolterraMatrices;
using FastFred.Precision;
using static FastFred.Tests.Polynomial;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class VolterraTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 9)]
    [InlineData(9, 0)]
    [InlineData(10, 3)]
    [InlineData(6, 6)]
    [InlineData(3, 30)]
    public void TheMatrixAndTheProductEqualDirectIntegration(int m, int n)
    {
        Rational[] a = Fractions(m + 1, seed: m), b = Fractions(n + 1, seed: 50 + n);
        Rational[] Direct(Polynomial g) => Polynomial.Convolve(Series(a), X - Rational.One, g, X).ToLegendre(m + n + 2);

        Rational[,] dense = new VolterraMatrix<Rational>(a, n + 1).ToDense();
        for (int column = 0; column <= n; column++)
            Assert.Equal(Direct(P(column)), dense.Column(column));
        VolterraBand<Rational>.Columns band = new VolterraBand<Rational>(a).Through(n);
        for (int column = 0; column <= n; column++)
            Assert.Equal(dense.Column(column), Sequence(m + n + 2, row => (2 * row + 1) * band[row, column]));
        Assert.Equal(Direct(Series(b)), Filled<Rational>(m + n + 2, c => Volterra.Convolve<Rational>(a, b, c)));
    }

    [Fact]
    public void ABandThatGrowsPastItsFrontAgreesWithTheMatrix()
    {
        double[] a = Kernel(300, decay: 30);
        var matrix = new VolterraMatrix<DoubleDouble>(a.As<DoubleDouble>(), 3000);
        var band = new VolterraBand<double>(a);
        foreach (int n in new[] { 0, 1, 64, 700, 63, 2999 })
        {
            double Entry(int m) => (2 * m + 1) * band.Through(n)[m, n] * band.Scale;
            Assert.All(Enumerable.Range(0, matrix.Rows), m => Assert.Equal((double)matrix[m, n], Entry(m), 1e-14));
        }
    }

    [Fact]
    public void AllWidthsAgreeWithTheMatrixAtEveryLength()
    {
        var random = new Random(4);
        for (int size = 1; size <= 70; size++)
        {
            (double[] a, double[] b) = (random.Uniform(size), random.Uniform(random.Next(1, 100)));
            Octuple[] expected =
                new VolterraMatrix<Octuple>(a.As<Octuple>(), b.Length).ToDense().Times(b.As<Octuple>());
            AssertClose(expected, new VolterraMatrix<double>(a, b.Length).ToDense().Times(b), 1e-14);
            foreach (LaneWidth width in Widths)
            {
                AssertClose(expected, Run(a, b, width), 1e-14);
                AssertClose(expected, Run(a.As<float>(), b.As<float>(), width), 5e-6);
                AssertClose(expected, Run(a.As<DoubleDouble>(), b.As<DoubleDouble>(), width), 1e-29);
            }
        }
    }

    [Theory]
    [InlineData(2600, 2500)]
    [InlineData(40, 13000)]
    [InlineData(13000, 3000)]
    public void LongSeriesGiveTheOverlapIntegralAtTheRightEnd(int m, int n)
    {
        (double[] a, double[] b) = (Kernel(m), Function(n));
        double overlap = Sequence(Math.Min(m, n) + 1, k => (k % 2 == 0 ? 2 : -2) * a[k] * b[k] / (2 * k + 1)).Sum();
        double[] c = Run(a, b, LaneWidth.Vector512);
        Assert.Equal(overlap, Legendre.Evaluate<double>(c, 1), 1e-12);
        Assert.Equal(0, Legendre.Evaluate<double>(c, -1), 1e-12);
        AssertClose(c, Run(a, b, LaneWidth.Scalar), 1e-14);
        Assert.Equal(c, Run(a, b, LaneWidth.Vector512, threads: 2));
    }

    private static T[] Run<T>(T[] a, T[] b, LaneWidth width, int threads = 1)
        where T : INumber<T> =>
        Filled<T>(a.Length + b.Length, c => Volterra.Convolve<T>(a, b, c, new Execution(width, threads)));
}
