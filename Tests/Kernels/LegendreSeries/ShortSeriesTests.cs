using FastFred.Kernels.LegendreSeries;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class ShortSeriesTests
{
    [Fact]
    public void SumsEqualTheForwardRecurrence()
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

            AssertClose(Array.ConvertAll(places, s => Sum(numerators, (Octuple)(-s - 32) / 32) / 16), values, tolerance);
        }
    }

    private static Octuple Sum(int[] coefficients, Octuple x)
    {
        (Octuple sum, Octuple before, Octuple p) = (0, 0, 1);
        for (int k = 0; k < coefficients.Length; k++)
            (sum, before, p) = (sum + coefficients[k] * p, p, ((2 * k + 1) * x * p - k * before) / (k + 1));
        return sum;
    }
}
