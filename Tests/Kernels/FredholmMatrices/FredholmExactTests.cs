using FastFred.Kernels;
using FastFred.Kernels.Simd;
using static FastFred.Tests.Polynomial;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class FredholmExactTests
{
    public static TheoryData<int, int> Ratios => new() { { 1, 20 }, { 2, 3 }, { 1, 1 }, { 3, 2 }, { 2, 1 }, { 15, 1 } };

    [Theory]
    [MemberData(nameof(Ratios))]
    public void WAndWHatEqualTheirDefinitions(int numerator, int denominator)
    {
        Rational r = new(numerator, denominator), beta = 1 / (r + 1), alpha = r * beta;
        for (int degree = 0; degree <= 12; degree++)
        {
            Rational[,] w = Fredholm.W(degree, r), hat = Fredholm.WHat(degree, r);
            Assert.Equal((degree + 2, degree + 2), (w.GetLength(1), hat.GetLength(1)));
            for (int j = 0; j <= degree + 1; j++)
            {
                Assert.Equal(
                    (P(j).Of(new(beta, alpha)) - P(j).Of(new(-beta, alpha))).ToLegendre(degree + 1), w.Column(j));
                Assert.Equal(
                    (P(j).Of(new(alpha, -beta)) - P(j).Of(new(-alpha, -beta))).ToLegendre(degree + 1), hat.Column(j));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void RAndItsProductsEqualDirectIntegration(int numerator, int denominator)
    {
        Rational r = new(numerator, denominator);
        for (int size = 1; size <= 13; size++)
        {
            Rational[] a = Fractions(size, seed: size), b = Fractions(size + 2, seed: 100 + size);
            Polynomial f = Series(a).Of(new(0, 1 / (r + 1)));
            Rational[] Direct(Polynomial g) => Polynomial.Convolve(f, r * X, g, Rational.One).ToLegendre(size);

            var matrix = new FredholmMatrix<Rational>(a, r);
            Rational[,] dense = matrix.ToDense();
            for (int n = 0; n < size; n++)
            {
                Rational[] column = Direct(P(n));
                Assert.Equal(column, dense.Column(n));
                Assert.All(column[(size - n)..], belowTheSkewDiagonal => Assert.Equal(0, belowTheSkewDiagonal));
            }

            Rational[] product = Direct(Series(b));
            Assert.Equal(product, Filled<Rational>(size, c => Fredholm.Convolve(a, b, r, c)));
            Assert.Equal(product, Filled<Rational>(size, c => matrix.Apply(b, c)));
            Assert.Equal(
                Sequence(size, n => Dot(dense.Column(n), b)),
                Filled<Rational>(size, c => Fredholm.ConvolveTransposed(a, b, r, c)));
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void TheNineTermRecurrenceHoldsOnlyWhenCorrected(int numerator, int denominator)
    {
        Rational r = new(numerator, denominator);
        Rational[,] w = Fredholm.W(14, r), hat = Fredholm.WHat(14, r);
        bool misprintHolds = true;
        for (int j = 2; j <= 11; j++)
        {
            for (int k = 0; k <= j + 1; k++)
            {
                Assert.Equal(w[k, j + 2], NineTerm(w, k, j, r, x: r, constant: 1, sign: 1));
                Assert.Equal(hat[k, j + 2], NineTerm(hat, k, j, r, x: -1, constant: r, sign: 1));
                misprintHolds &= w[k, j + 2] == NineTerm(w, k, j, r, x: r, constant: 1, sign: -1);
            }
        }

        Assert.False(misprintHolds);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void ThePapersFormulasGiveTheFirstColumnsAndRows(int numerator, int denominator)
    {
        static Rational[] U(Rational[] a) => Filled<Rational>(a.Length + 1, u => Legendre.Integrate<Rational>(a, u));
        static Rational[] V(Rational[] a) => Filled<Rational>(a.Length + 1, v => Legendre.MultiplyByX<Rational>(a, v));

        Rational r = new(numerator, denominator), s = r + 1;
        for (int degree = 0; degree <= 12; degree++)
        {
            Rational[] a = Fractions(degree + 1, seed: degree);
            Rational[,] matrix = new FredholmMatrix<Rational>(a, r).ToDense();
            Rational[] wua = Fredholm.W(degree, r).Times(U(a)), wuva = Fredholm.W(degree + 1, r).Times(U(V(a)));
            Rational[] hua = Fredholm.WHat(degree, r).Times(U(a)), huva = Fredholm.WHat(degree + 1, r).Times(U(V(a)));

            Assert.Equal(Sequence(a.Length, m => s * wua[m]), matrix.Column(0));
            Assert.Equal(Sequence(a.Length, n => s / r * hua[n] / (2 * n + 1)), matrix.Row(0));
            if (degree == 0)
                continue;
            Assert.Equal(Sequence(a.Length, m => r * s * V(wua)[m] - s * s * wuva[m]), matrix.Column(1));
            Assert.Equal(
                Sequence(a.Length, n => 3 * s / (r * r) * (s * huva[n] + V(hua)[n]) / (2 * n + 1)), matrix.Row(1));
        }
    }

    [Fact]
    public void ThePapersExampleIsAccurateInEveryEntry()
    {
        Rational[,] exact = new FredholmMatrix<Rational>(Sequence(40, _ => Rational.One), 2).ToDense();
        foreach (LaneWidth width in Widths)
        {
            var matrix = new FredholmMatrix<double>(Sequence(40, _ => 1.0), 2, new(width, 1));
            double error = Sequence(
                1600, i => Math.Abs((double)(matrix[i / 40, i % 40] - exact[i / 40, i % 40].ToOctuple()))).Max();
            Assert.InRange(error, 0, 1e-15);
        }
    }

    // The paper's coefficients, with W's factors (r, 1) or Ŵ's (−1, r). A sign of −1 gives F³ as it is printed.
    private static Rational NineTerm(
        Rational[,] matrix, int k, int j, Rational r, Rational x, Rational constant, int sign)
    {
        Rational W(int row, int column) => row < 0 ? 0 : matrix[row, column];
        Rational s = r + 1, a = (2 * j + 3) / ((j + 2) * s), square = x * x * (2 * j + 1) * a / (s * (j + 1));
        Rational b = 2 * x * k * a / (2 * k - 1), c = 2 * x * (k + 1) * a / (2 * k + 3);
        Rational e = -square * k * (k - 1) / ((2 * k - 3) * (2 * k - 1));
        Rational g = -square * (k + 1) * (k + 2) / ((2 * k + 5) * (2 * k + 3));
        Rational f = constant * constant * (2 * j + 1) * a / ((j + 1) * s)
            - s * (j + 1) * a / (2 * j + 3) - s * j * j * a / ((j + 1) * (2 * j - 1))
            - square * (2 * k * k + sign * 2 * k - 1) / (4 * k * k + sign * 4 * k - 3);
        return b * W(k - 1, j + 1) + c * W(k + 1, j + 1) + e * W(k - 2, j) + f * W(k, j) + g * W(k + 2, j)
            + (b * W(k - 1, j - 1) + c * W(k + 1, j - 1)) * j / (j + 1)
            - j * (j - 1) * s * a / ((j + 1) * (2 * j - 1)) * W(k, j - 2);
    }
}
