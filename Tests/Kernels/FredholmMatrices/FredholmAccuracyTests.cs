using FastFred.Kernels;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class FredholmAccuracyTests
{
    public static TheoryData<double> Ratios => [1e-9, 1e-6, 1e-4, 0.01, 0.1, 0.7, 1, 2, 10, 100, 1e3, 1e4, 1e6, 1e9];

    [Theory]
    [MemberData(nameof(Ratios))]
    public void DegreeOneThousandIsAccurateAtEveryRatio(double r)
    {
        foreach ((double decay, double tolerance) in new[] { (0.0, 5e-12), (36.0, 5e-15) })
        {
            (double[] a, double[] b) = (Kernel(1000, decay), Function(1000));
            AssertClose(Convolve<Octuple>(a.As<Octuple>(), b.As<Octuple>(), r), Convolve(a, b, r), tolerance);
        }
    }

    [Fact]
    public void EveryNumberTypeMatchesExactArithmetic()
    {
        AssertMatchesExact<float>(1e-6);
        AssertMatchesExact<double>(2e-15);
        AssertMatchesExact<decimal>(1e-24);
        AssertMatchesExact<DoubleDouble>(1e-30);
        AssertMatchesExact<Octuple>(1e-75);
    }

    private static void AssertMatchesExact<T>(double tolerance)
        where T : INumber<T>
    {
        static TNumber[] Run<TNumber>()
            where TNumber : INumber<TNumber>
        {
            TNumber[] a = Sequence(25, m => TNumber.CreateChecked(m * m % 7 - 3)),
                b = Sequence(20, n => TNumber.CreateChecked(n % 5 - 1));
            TNumber r = TNumber.CreateChecked(5) / TNumber.CreateChecked(2),
                half = TNumber.One / TNumber.CreateChecked(2);
            return
            [
                .. Convolve(a, b, r),
                .. Filled<TNumber>(25, c => new FredholmMatrix<TNumber>(a, half).Apply(b, c)),
                .. Filled<TNumber>(45, c => Volterra.Convolve<TNumber>(a, b, c)),
                .. Filled<TNumber>(25, c => Legendre.Restrict(a, -half, half * half, c)),
                .. Filled<TNumber>(25, c => Legendre.FromChebyshev<TNumber>(a, c)),
                .. Filled<TNumber>(25, c => Legendre.ToChebyshev<TNumber>(a, c)),
                Legendre.Evaluate<TNumber>(a, half * half),
                Legendre.Evaluate<TNumber>(a, half * half - TNumber.One),
            ];
        }

        AssertClose([.. Run<Rational>().Select(exact => exact.ToOctuple())], Run<T>(), tolerance, typeof(T).Name);
    }
}
