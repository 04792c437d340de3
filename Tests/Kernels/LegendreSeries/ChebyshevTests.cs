using FastFred.Kernels;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class ChebyshevTests
{
    [Theory]
    [InlineData(ChebyshevKind.First)]
    [InlineData(ChebyshevKind.Second)]
    public void TransformsMatchCosineSumsAtEveryLength(ChebyshevKind kind)
    {
        var random = new Random(6);
        foreach (int n in Enumerable.Range(1, 36).Concat([64, 65, 100]))
        {
            double[] c = random.Uniform(n);
            Octuple[] angles = kind == ChebyshevKind.First || n == 1
                ? Sequence(n, j => (n - j - (Octuple)0.5) / n)
                : Sequence(n, j => (Octuple)(n - 1 - j) / (n - 1));
            Octuple[] points = [.. angles.Select(Cosine)];
            Octuple[] values = [.. angles.Select(angle => Dot(c.As<Octuple>(), Sequence(n, k => Cosine(k * angle))))];

            void Check<T>(double tolerance)
                where T : INumber<T>
            {
                T[] exact = Array.ConvertAll(values, T.CreateChecked),
                    series = [.. c.As<Octuple>().Select(T.CreateChecked)];
                AssertClose(points, Filled<T>(n, x => Chebyshev.Points<T>(kind, x)), tolerance);
                AssertClose(values, Filled<T>(n, y => Chebyshev.CoefficientsToValues<T>(kind, series, y)), tolerance);
                AssertClose(
                    c.As<Octuple>(), Filled<T>(n, y => Chebyshev.ValuesToCoefficients<T>(kind, exact, y)), tolerance);
            }

            Check<float>(1e-6);
            Check<double>(2e-15);
            Check<decimal>(1e-25);
            Check<DoubleDouble>(1e-30);
            Check<Octuple>(1e-74);
        }
    }

    [Fact]
    public void PointsAreExactlySymmetric()
    {
        double[] points = Filled<double>(41, x => Chebyshev.Points<double>(ChebyshevKind.Second, x));
        Assert.Equal(points, Enumerable.Reverse(points).Select(x => 0 - x));
        Assert.Equal((-1, 0, 1), (points[0], points[20], points[40]));
    }

    private static Octuple Cosine(Octuple halfTurns) => Octuple.SinPi(halfTurns + 0.5);
}
