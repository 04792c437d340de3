using FastFred.Kernels;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Simd;
using FastFred.Operators.Pieces;
using FastFred.Precision;
using MathNet.Numerics.Integration;
using static FastFred.Tests.Polynomial;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class LegendreTests
{
    [Fact]
    public void AValueDoesNotDependOnTheOrderOfThePoints()
    {
        Check<float>(1e-4);
        Check<double>(1e-13);
        Check<FastFred.Precision.DoubleDouble>(1e-13);

        static void Check<T>(double tolerance)
            where T : INumber<T>
        {
            double[] a = Kernel(20), ordered = Sequence(513, i => i / 256.0 - 1);
            int[] order = Sequence(513, i => i * 101 % 513);
            foreach (LaneWidth width in Widths)
            {
                T[] At(double[] x) =>
                    Filled<T>(x.Length, y => Legendre.Evaluate<T>(a.As<T>(), x.As<T>(), y, new(width, 1)));
                T[] values = At(ordered);
                AssertClose([.. ordered.Select(x => FredholmPropertyTests.Value(a, x))], values, tolerance);
                Assert.Equal(order.Select(i => values[i]), At([.. order.Select(i => ordered[i])]));
            }
        }
    }

    [Fact]
    public void CalculusEqualsExactPolynomialAlgebra()
    {
        Rational start = new(-2, 3), end = new(1, 5);
        for (int n = 1; n <= 12; n++)
        {
            Rational[] a = Fractions(n, seed: n);
            Polynomial f = Series(a);
            Assert.Equal(
                (f.Integral() - a[0]).ToLegendre(n + 1),
                Filled<Rational>(n + 1, c => Legendre.Integrate<Rational>(a, c)));
            Assert.Equal((X * f).ToLegendre(n + 1), Filled<Rational>(n + 1, c => Legendre.MultiplyByX<Rational>(a, c)));
            int shorter = Math.Max(1, n - 1);
            Assert.Equal(
                f.Derivative().ToLegendre(shorter),
                Filled<Rational>(shorter, c => Legendre.Differentiate<Rational>(a, c)));
            Assert.Equal(
                f.Of(new((end + start) / 2, (end - start) / 2)).ToLegendre(n),
                Filled<Rational>(n, c => Legendre.Restrict(a, start, end, c)));

            Rational[] points = Sequence(13, i => new Rational(5 * i % 13 - 6, 6));
            Assert.Equal(
                points.Select(f.At), Filled<Rational>(13, values => Legendre.Evaluate<Rational>(a, points, values)));
        }
    }

    [Fact]
    public void BasisConversionIsExact()
    {
        Polynomial chebyshev = Rational.One, previous = X, sum = Rational.Zero;
        Rational[] c = Fractions(20, seed: 1);
        for (int n = 1; n <= c.Length; n++)
        {
            sum += c[n - 1] * chebyshev;
            (chebyshev, previous) = ((Rational)2 * X * chebyshev - previous, chebyshev);
            Rational[] legendre = sum.ToLegendre(n);
            Assert.Equal(legendre, Filled<Rational>(n, a => Legendre.FromChebyshev<Rational>(c.AsSpan(0, n), a)));
            Assert.Equal(c[..n], Filled<Rational>(n, back => Legendre.ToChebyshev<Rational>(legendre, back)));
        }
    }

    [Fact]
    public void AllWidthsAgreeAtEveryLength()
    {
        static T[] Run<T>(double[] series, double[] points, LaneWidth width)
            where T : INumber<T>
        {
            T[] a = series.As<T>();
            return
            [
                .. Filled<T>(points.Length, values => Legendre.Evaluate<T>(a, points.As<T>(), values, new(width, 1))),
                .. Filled<T>(
                    a.Length, c => RestrictionSweep<T>.Restrict(a, -T.One, T.CreateChecked(0.25), c, new(width, 1))),
                .. Filled<T>(a.Length, c => BasisConversion<T>.FromChebyshev(a, c, new(width, 1))),
                .. Filled<T>(a.Length, c => BasisConversion<T>.ToChebyshev(a, c, new(width, 1))),
            ];
        }

        var random = new Random(5);
        for (int length = 1; length <= 70; length++)
        {
            (double[] a, double[] points) = (random.Uniform(length), random.Uniform(3 * length));
            Octuple[] expected = Run<Octuple>(a, points, LaneWidth.Scalar);
            foreach (LaneWidth width in Widths)
            {
                AssertClose(expected, Run<double>(a, points, width), 1e-14);
                AssertClose(expected, Run<float>(a, points, width), 5e-5);
                AssertClose(expected, Run<DoubleDouble>(a, points, width), 1e-29);
            }
        }
    }

    [Fact]
    public void HighDegreesKeepTheirAccuracyAtTheEnds()
    {
        double[] a = Kernel(4000), points = [-1, -1 + 1e-9, 1 - 1e-7, 1];
        AssertClose(
            Filled<Octuple>(4, values => Legendre.Evaluate<Octuple>(a.As<Octuple>(), points.As<Octuple>(), values)),
            Filled<double>(4, values => Legendre.Evaluate<double>(a, points, values)),
            1e-14);
    }

    [Theory]
    [InlineData(-1, 0.3)]
    [InlineData(0.41, 0.43)]
    [InlineData(0.999999, 1)]
    public void ALongSeriesRestrictsToTheSameFunction(double start, double end)
    {
        double[] a = Kernel(2500, decay: 10), part = Filled<double>(a.Length, c => Legendre.Restrict(a, start, end, c));
        foreach (double y in new[] { -0.75, 0, 0.5 })
        {
            Octuple x = ((Octuple)start * (1 - y) + (Octuple)end * (1 + y)) / 2;
            Assert.Equal(
                (double)Legendre.Evaluate<Octuple>(a.As<Octuple>(), x), Legendre.Evaluate<double>(part, y), 1e-10);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(20)]
    [InlineData(1024)]
    public void GaussRulesMatchMathNet(int n)
    {
        double[] weights = new double[n], nodes = Filled<double>(n, x => Legendre.GaussRule<double>(x, weights));
        (double[] expectedNodes, double[] expectedWeights) = n == 1
            ? ([0.0], [2.0])
            : (new GaussLegendreRule(-1, 1, n).Abscissas, new GaussLegendreRule(-1, 1, n).Weights);
        AssertClose(expectedNodes, nodes, 3e-16);
        AssertClose(expectedWeights, weights, 2e-14);
    }

    [Fact]
    public void GaussRulesIntegratePowersInEveryPrecision()
    {
        static void Check<T>(double tolerance)
            where T : INumber<T>
        {
            T[] weights = new T[15], nodes = Filled<T>(15, x => Legendre.GaussRule<T>(x, weights));
            T[] Powers(int p) => [.. nodes.Select(x => Enumerable.Repeat(x, p).Aggregate(T.One, (y, z) => y * z))];
            AssertClose(
                Sequence(15, i => (Octuple)2 / (2 * i + 1)), Sequence(15, i => Dot(weights, Powers(2 * i))), tolerance);
        }

        Check<float>(5e-7);
        Check<decimal>(1e-26);
        Check<DoubleDouble>(1e-30);
        Check<Octuple>(1e-75);
    }
}
