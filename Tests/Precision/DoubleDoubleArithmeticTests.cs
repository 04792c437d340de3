using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

public class DoubleDoubleArithmeticTests
{
    private readonly Random _random = new(2);

    [Fact]
    public void SumsKeepTheirRelativeAccuracyUnderCancellation()
    {
        for (int i = 0; i < 5000; i++)
        {
            DoubleDouble x = _random.NextDoubleDouble(), y = _random.NextDoubleDouble(-(i % 130));
            y -= i % 3 == 0 ? 0 : x;
            AssertWithin(3, Of(x) + Of(y), x + y);
            AssertWithin(3, Of(x) - Of(y), x - y);
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1021, 0)]
    [InlineData(1022, -1)]
    [InlineData(-1000, 30)]
    [InlineData(-1000, -1000)]
    [InlineData(-1060, -200)]
    [InlineData(-500, -540)]
    [InlineData(-60, -1070)]
    public void ProductsQuotientsAndRootsAreAccurateAtEveryScale(int first, int second)
    {
        for (int i = 0; i < (first == 0 ? 3000 : 150); i++)
        {
            DoubleDouble x = _random.NextDoubleDouble(first), y = _random.NextDoubleDouble(second);
            AssertWithin(6, Of(x) * Of(y), x * y);
            AssertWithin(2, Of(x) / Of(y), x / y);
            Assert.Equal(x * y, y * x);

            Rational root = Of(DoubleDouble.Sqrt(DoubleDouble.Abs(x)));
            Assert.InRange(((root * root / Of(x).Abs - 1) / 2 * Power(2, 106)).ToDouble(), -4, 4);
        }
    }

    [Fact]
    public void AQuotientThatIsADoubleIsExact()
    {
        for (int i = 0; i < 5000; i++)
        {
            DoubleDouble divisor = _random.NextInt64() | 1L << 62, quotient = _random.Next();
            Assert.Equal(quotient, quotient * divisor / divisor);
        }
    }

    [Fact]
    public void FusedMultiplyAddRecoversTheErrorOfAProduct()
    {
        for (int i = 0; i < 1500; i++)
        {
            DoubleDouble x = _random.NextDoubleDouble(), y = _random.NextDoubleDouble(), z = -(x * y);
            AssertWithin(1, Of(x) * Of(y) + Of(z), DoubleDouble.FusedMultiplyAdd(x, y, z));
            Assert.Equal(x * y + x, DoubleDouble.MultiplyAddEstimate(x, y, x));
        }
    }

    [Fact]
    public void OnlyAResultBeyondTheRangeOverflows()
    {
        DoubleDouble max = DoubleDouble.MaxValue, infinity = DoubleDouble.PositiveInfinity;
        Assert.Equal(max, max * 1);
        Assert.Equal(max, max / 1);
        Assert.Equal(max, max / 2 + max / 2);
        Assert.Equal(max, max + 1);
        Assert.Equal(DoubleDouble.One, max / max);
        Assert.Equal(infinity, max + max);
        Assert.Equal(infinity, max + 1e280);
        Assert.Equal(-infinity, max * -max);
        Assert.Equal(infinity, max / 0.5);
        Assert.Equal(infinity, DoubleDouble.MultiplyAddEstimate(max, 2, 1));
        AssertWithin(8, Of(max) / 2, DoubleDouble.Sqrt(max) * (DoubleDouble.Sqrt(max) / 2));

        // The high parts alone overflow; the low parts bring the result back.
        DoubleDouble x = new(double.MaxValue, -Math.ScaleB(1, 969)), y = Math.ScaleB(1, 970);
        AssertWithin(3, Of(x) + Of(y), x + y);
        (x, y) = (new(Math.ScaleB(1, 1023), -Math.ScaleB(1, 969)), new(2, -Math.ScaleB(1, -54)));
        AssertWithin(6, Of(x) * Of(y), x * y);
        AssertWithin(2, Of(x) / Of(1 / y), x / (1 / y));
    }

    [Theory]
    [InlineData(1, 1e-30, 1, 1e-30)]
    [InlineData(1e-30, 1, 1, 1e-30)]
    [InlineData(1, 1, 2, 0)]
    [InlineData(double.MaxValue, double.MaxValue, double.PositiveInfinity, 0)]
    [InlineData(1, double.NegativeInfinity, double.NegativeInfinity, 0)]
    [InlineData(1, double.NaN, double.NaN, 0)]
    public void TheConstructorNormalizes(double first, double second, double high, double low)
    {
        var x = new DoubleDouble(first, second);
        Assert.Equal((high, low), (x.High, x.Low));
    }

    /// <summary>The bound is in units of 2⁻¹⁰⁶ of the result, with room for the roundings of an underflow.</summary>
    private static void AssertWithin(int units, Rational exact, DoubleDouble actual)
    {
        Assert.Equal(actual.High, actual.High + actual.Low);
        Rational allowed = units * exact.Abs * Power(2, -106) + Power(2, -1073);
        Assert.False((Of(actual) - exact).Abs > allowed, $"{actual} for {exact.ToDouble()}");
    }
}
