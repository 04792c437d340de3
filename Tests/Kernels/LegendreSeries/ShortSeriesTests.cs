using FastFred.Kernels;
using FastFred.Kernels.LegendreSeries;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class ShortSeriesTests
{
    [Fact]
    public void SumsEqualExactFractions()
    {
        Check<float>(1e-5);
        Check<double>(2e-14);
        Check<DoubleDouble>(1e-29);
        Check<Octuple>(1e-68);
    }

    private static void Check<T>(double tolerance)
        where T : INumber<T>
    {
        var random = new Random(3);
        foreach ((int terms, int count) in new[] { (1, 5), (2, 1), (7, 3), (24, 32), (25, 33), (30, 75) })
        {
            int[] numerators = Sequence(terms, _ => random.Next(-9, 10));
            int[] places = Sequence(count, j => j < 2 ? -64 * j : -random.Next(65));
            T[] values = Filled<T>(count, sums => ShortSeries<T>.Sum(
                Array.ConvertAll(numerators, T.CreateChecked), T.One / T.CreateChecked(16), T.CreateChecked(-64),
                Array.ConvertAll(places, T.CreateChecked), sums));

            Rational[] series = Array.ConvertAll(numerators, n => new Rational(n, 16));
            AssertClose(
                Array.ConvertAll(places, s => Legendre.Evaluate<Rational>(series, new Rational(-s - 32, 32))),
                values, tolerance);
        }
    }
}
