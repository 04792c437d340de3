using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

public class OctupleArithmeticTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void SumsAreCorrectlyRoundedAtEveryExponentGap()
    {
        for (int gap = 0; gap <= 390; gap++)
        {
            bool nearLimbBoundary = (gap + 2) % 64 <= 4;
            for (int i = 0; i < (nearLimbBoundary ? 150 : 8); i++)
                CheckSums(_random.NextOctuple(gap), _random.NextOctuple());
        }
    }

    [Fact]
    public void SumsSurviveCancellationOfEveryDepth()
    {
        for (int i = 0; i < 4000; i++)
        {
            Octuple x = _random.NextOctuple();
            CheckSums(x, x + _random.NextOctuple(-(i % 260)));
        }
    }

    [Fact]
    public void TiesGoToEvenAndAnyDistantBitBreaksThem()
    {
        Octuple half = Octuple.ScaleB(1, -256), hair = Octuple.ScaleB(1, -511);
        Assert.Equal(Octuple.One, 1 + half);
        Assert.Equal(1 + 4 * half, 1 + 2 * half + half);
        Assert.Equal(1 + 2 * half, 1 + (half + hair));
        Assert.Equal(Octuple.One, 1 - half / 2);
        Assert.Equal(1 - half, 1 - (half + hair) / 2);
        Assert.Equal((Octuple)2, Octuple.BitDecrement(2) + half);
    }

    [Fact]
    public void ProductsAndQuotientsAreCorrectlyRounded()
    {
        for (int i = 0; i < 12000; i++)
        {
            Octuple x = _random.NextOctuple(i % 7), y = _random.NextOctuple(i % 5);
            y = i % 3 == 0 ? 2 + Octuple.ScaleB(y, -_random.Next(64, 200)) : y;
            Octuple product = x * y;
            AssertRounded(Of(x) * Of(y), product, x, y);
            AssertRounded(Of(x) / Of(y), x / y, x, y);

            // This quotient is all but exact, which takes long division through its rare corrections.
            AssertRounded(Of(product) / Of(y), product / y, product, y);
        }
    }

    [Fact]
    public void ProductsThatAreTiesGoToEven()
    {
        for (int i = 0; i < 2000; i++)
        {
            int bits = _random.Next(2, 256);
            BigInteger x = _random.NextBits(bits) | 1, y = _random.NextBits(257 - bits + i % 2) | 1;
            AssertRounded(x * y, (Octuple)x * (Octuple)y, (Octuple)x, (Octuple)y);
        }
    }

    [Fact]
    public void MultiplyAddIsCorrectlyRoundedAndItsEstimateNearly()
    {
        for (int i = 0; i < 6000; i++)
        {
            Octuple x = _random.NextOctuple(), y = _random.NextOctuple(), z = _random.NextOctuple(i % 1200 - 600);
            z -= i % 3 == 0 ? x * y : 0;
            Rational product = Of(x) * Of(y), exact = product + Of(z);
            AssertRounded(exact, Octuple.FusedMultiplyAdd(x, y, z), x, y, z);

            Rational allowed = (exact.Round(256) - exact).Abs + (product.Abs + Of(z).Abs) * Power(2, -309);
            Assert.True((Of(Octuple.MultiplyAddEstimate(x, y, z)) - exact).Abs < allowed, $"{x} {y} {z}");
        }
    }

    [Fact]
    public void SquareRootsAreCorrectlyRounded()
    {
        for (int i = 0; i < 4000; i++)
        {
            // Half of the arguments are rounded squares of exact roots or of ties.
            Octuple x = i % 2 == 0
                ? Octuple.Abs(_random.NextOctuple(i % 9 - 4))
                : (Octuple)BigInteger.Pow(_random.NextBits(i % 4 == 1 ? 257 : 128), 2);
            Octuple root = Octuple.Sqrt(x);
            Rational below = (Of(root) + Of(Octuple.BitDecrement(root))) / 2;
            Rational above = (Of(root) + Of(Octuple.BitIncrement(root))) / 2;
            Assert.True(below * below < Of(x) && Of(x) < above * above, $"{x}");
        }
    }

    [Fact]
    public void ResultsDoNotDependOnTheScaleUntilTheRangeEnds()
    {
        const int far = int.MaxValue - 600;
        for (int i = 0; i < 300; i++)
        {
            Octuple x = _random.NextOctuple(), y = _random.NextOctuple();
            Octuple huge = Octuple.ScaleB(x, far), tiny = Octuple.ScaleB(y, -far);
            Assert.Equal(x * y, huge * tiny);
            Assert.Equal(huge, huge + tiny);
            Assert.Equal(Octuple.ScaleB(x + y, -far), Octuple.ScaleB(x, -far) + tiny);
            Assert.Equal(Octuple.ScaleB(y / x, -far), y / huge);
            Assert.Equal(Octuple.Sign(x) * Octuple.Sign(y) * Octuple.PositiveInfinity, huge / tiny);
            Assert.True(Octuple.IsZero(tiny / huge) && Octuple.IsZero(tiny * tiny));
            Assert.Equal(x, Octuple.MultiplyAddEstimate(tiny, tiny, x));
            Assert.Equal(Octuple.PositiveInfinity, Octuple.MultiplyAddEstimate(huge, huge, x));
        }
    }

    [Fact]
    public void OverflowAndUnderflowRoundToNearest()
    {
        Octuple max = Octuple.MaxValue, halfUnit = (max - Octuple.BitDecrement(max)) / 2, least = Octuple.Epsilon;
        Assert.Equal(Octuple.PositiveInfinity, max + halfUnit);
        Assert.Equal(max, max + Octuple.BitDecrement(halfUnit));
        Assert.Equal(max, Octuple.FusedMultiplyAdd(max, 2, -max));
        Assert.Equal(Octuple.Zero, least / 2);
        Assert.Equal(least, least / Octuple.BitDecrement(2));
        Assert.Equal(least, least * Octuple.BitIncrement(0.5));
        Assert.True(Octuple.IsNegative(least * -0.5));
        Assert.Equal(Octuple.Zero, Octuple.BitIncrement(least) - least);
    }

    [Fact]
    public void ArithmeticAndFunctionsAllocateNothing()
    {
        Octuple x = Octuple.Abs(_random.NextOctuple()), y = Octuple.Pi;
        Octuple Work() => Octuple.FusedMultiplyAdd(x + y, x - x, Octuple.Sqrt(x * y) / y) + x / Octuple.BitIncrement(x)
            + Octuple.Pow(x, y) + Octuple.Sin(y * x) + Octuple.Atan(x) + Octuple.Erf(x) + (int)Octuple.Round(y)
            + DoubleDouble.Tan(DoubleDouble.Exp((DoubleDouble)y)) + Octuple.CreateChecked(7L);

        Octuple first = Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        bool isSame = Work() == first;
        Assert.Equal((before, true), (GC.GetAllocatedBytesForCurrentThread(), isSame));
    }

    private static void CheckSums(Octuple x, Octuple y)
    {
        AssertRounded(Of(x) + Of(y), x + y, x, y);
        AssertRounded(Of(y) - Of(x), y - x, y, x);
    }

    private static void AssertRounded(Rational exact, Octuple actual, params Octuple[] operands) =>
        AssertEqual(exact.Round(256), actual, () => string.Join(", ", operands));
}
