using FastFred.Kernels;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Simd;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>The sweeps on the lanes of long numbers, beside the same sweeps in Octuple's own arithmetic.</summary>
[Trait("Category", "Kernels")]
public class LongLanesTests
{
    public static TheoryData<double> Ratios => [1e-300, 1e-6, 0.3, 1, 2, 45, 1e4, 1e15, 1e300];

    [Theory]
    [MemberData(nameof(Ratios))]
    public void ConvolutionKeepsEveryDigit(double ratio)
    {
        // A kernel of ones makes the largest sums, and one that decays the smallest errors.
        foreach ((double[] kernel, double roundings) in
            new[] { (Kernel(130), 3000.0), (Sequence(131, _ => 1.99), 3000), (Kernel(130, decay: 180), 30) })
        {
            foreach (bool transposed in new[] { false, true })
            {
                T[] Run<T>(LaneWidth width)
                    where T : INumber<T> => Convolve(
                    Thirds<T>(kernel), Thirds<T>(Function(130)), T.CreateChecked(ratio), width, 1, transposed);
                AssertAgree(Run<Octuple>, Run<DoubleDouble>, roundings);
            }
        }
    }

    [Theory]
    [InlineData(24, 24)]
    [InlineData(61, 37)]
    [InlineData(900, 30)]
    public void VolterraAndRestrictionKeepEveryDigit(int degree, int functionDegree)
    {
        T[] Convolved<T>(LaneWidth width)
            where T : INumber<T> => Filled<T>(degree + functionDegree + 2, c => Volterra.Convolve<T>(
                Thirds<T>(Kernel(degree)), Thirds<T>(Function(functionDegree)), c, new Execution(width, 1)));
        T[] Restricted<T>(LaneWidth width)
            where T : INumber<T> => Filled<T>(degree + 1, c => RestrictionSweep<T>.Restrict(
                Thirds<T>(Sequence(degree + 1, _ => 1.0)), T.CreateChecked(0.96875), T.One, c, new(width, 1)));
        AssertAgree(Convolved<Octuple>, Convolved<DoubleDouble>, 100);
        AssertAgree(Restricted<Octuple>, Restricted<DoubleDouble>, 30 * degree);
    }

    [Fact]
    public void FixedPointMatchesExactArithmetic()
    {
        (Rational[] a, Rational[] b, Rational r) = (Fractions(41, 1), Fractions(41, 2), new(7, 3));
        static Octuple[] Rounded(Rational[] x) => Array.ConvertAll(x, exact => exact.ToOctuple());
        AssertClose(Rounded(Convolve(a, b, r)), Convolve(Rounded(a), Rounded(b), r.ToOctuple()), 1e-75);
    }

    [Fact]
    public void FixedPointHoldsEveryBitWithinItsRange()
    {
        var random = new Random(1);
        var limbs = new double[FixedPoint.Limbs];
        for (int exponent = -400; exponent < 46; exponent++)
        {
            Octuple x = Octuple.ScaleB(Octuple.Sin(random.Next()), exponent);
            FixedPoint.Split(x, ref limbs[0], 1);
            Octuple error = Octuple.Abs(FixedPoint.Join(ref limbs[0], 1) - x);
            Assert.True(Octuple.ILogB(x) >= -32 ? error == 0 : error < Octuple.ScaleB(1, -287), $"at 2^{exponent}");
        }
    }

    [Fact]
    public void LimbsThatWereNotCarriedJoinToTheNearestNumber()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 3000; trial++)
        {
            var limbs = new double[FixedPoint.Limbs];
            BigInteger halves = 0;
            for (int k = 0; k < limbs.Length; k++)
            {
                long digit = random.NextInt64(-1L << 53, 1L << 53) >> random.Next(64);
                digit = k < trial % 8 ? 0 : digit;
                limbs[k] = Math.ScaleB(digit, -48 * k);
                halves = (halves << 48) + digit;
            }

            Assert.Equal(Octuple.ScaleB(Octuple.CreateChecked(halves), -288), FixedPoint.Join(ref limbs[0], 1));
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void LongSweepsInStripsAndThreadsKeepEveryDigit()
    {
        (Octuple[] a, Octuple[] b) = (Thirds<Octuple>(Kernel(6200, decay: 180)), Thirds<Octuple>(Function(6200)));
        Octuple[] alone = Convolve<Octuple>(a, b, 300);
        Assert.Equal(alone, Convolve<Octuple>(a, b, 300, threads: 2));
        AssertClose(Convolve<Octuple>(a, b, 300, LaneWidth.Scalar), alone, 1e-74);
    }

    // Numbers that use all their digits.
    private static T[] Thirds<T>(double[] values)
        where T : INumber<T> => Array.ConvertAll(values, x => T.CreateChecked(x * 3.000001) / T.CreateChecked(3));

    private static void AssertAgree(
        Func<LaneWidth, Octuple[]> octuple, Func<LaneWidth, DoubleDouble[]> doubleDouble, double roundings)
    {
        // A result may cancel, and errors are promised beside the inputs, which are about 1.
        Octuple[] expected = [1, .. octuple(LaneWidth.Scalar)];
        foreach (LaneWidth width in new[] { LaneWidth.Vector, LaneWidth.Vector512 })
        {
            AssertClose<Octuple, Octuple>(expected, [1, .. octuple(width)], Math.ScaleB(roundings, -255));
            AssertClose<Octuple, DoubleDouble>(expected, [1, .. doubleDouble(width)], Math.ScaleB(roundings, -104));
        }
    }
}
