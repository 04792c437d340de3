using System.Globalization;
using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

public class DoubleDoubleExactOperationTests() : ExactOperationTests<DoubleDouble>(epsilonExponent: -104);

public class OctupleExactOperationTests() : ExactOperationTests<Octuple>(epsilonExponent: -255);

/// <summary>Operations whose results are exact, or the nearest number to an exact value.</summary>
public abstract class ExactOperationTests<T>(int epsilonExponent)
    where T : IFloatingPointIeee754<T>, IMinMaxValue<T>
{
    private const string PiDigits =
        "3.1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679";

    private const string EDigits =
        "2.7182818284590452353602874713526624977572470936999595749669676277240766303535475945713821785251664274";

    private readonly Random _random = new(3);

    [Fact]
    public void ConstantsAreTheNearestNumbers()
    {
        AssertEqual(Parse(PiDigits).Nearest<T>(), T.Pi);
        AssertEqual(Parse(PiDigits).Nearest<T>() * 2, T.Tau);
        AssertEqual(Parse(EDigits).Nearest<T>(), T.E);
        Assert.Equal((T.Pi, T.E), (T.Acos(-T.One), T.Exp(T.One)));
    }

    [Fact]
    public void NeighboursAreOneUnitAway()
    {
        AssertEqual(1 + Power(2, epsilonExponent), T.BitIncrement(T.One));
        AssertEqual(1 - Power(2, epsilonExponent - 1), T.BitDecrement(T.One));
        Assert.Equal(T.One, T.BitIncrement(T.BitDecrement(T.One)));
        Assert.Equal(T.Epsilon, T.BitIncrement(T.NegativeZero));
        Assert.Equal(T.Zero, T.BitDecrement(T.Epsilon));
        Assert.Equal(T.PositiveInfinity, T.BitIncrement(T.MaxValue));
        Assert.Equal(T.MinValue, T.BitIncrement(T.NegativeInfinity));
        Assert.Equal(-1, T.ILogB(T.BitDecrement(T.One)));
    }

    [Fact]
    public void RoundingToIntegersAndOrderingAreExact()
    {
        for (int i = 0; i < 2500; i++)
        {
            T x = _random.Next<T>(i % 270 - 5), y = x + _random.Next<T>(i % 270 - 5 - _random.Next(280));
            Rational exact = Of(x);
            BigInteger whole = exact.Truncate();
            int fraction = (exact - whole).Sign;
            AssertEqual(whole, T.Truncate(x));
            AssertEqual(whole + Math.Min(fraction, 0), T.Floor(x));
            AssertEqual(whole + Math.Max(fraction, 0), T.Ceiling(x));
            AssertEqual(exact.Round(), T.Round(x));
            AssertEqual((exact + new Rational(exact.Sign, 2)).Truncate(), T.Round(x, MidpointRounding.AwayFromZero));
            Assert.Equal(fraction == 0 && !whole.IsEven, T.IsOddInteger(x));
            Assert.Equal(fraction == 0 && whole.IsEven, T.IsEvenInteger(x));
            Assert.Equal((exact - Of(y)).Sign, x.CompareTo(y));
        }

        Assert.False(T.IsInteger(T.Epsilon) || T.IsEvenInteger(T.Epsilon));
    }

    [Theory]
    [InlineData("2.675", 2, MidpointRounding.ToEven, "2.68")]
    [InlineData("2.665", 2, MidpointRounding.ToEven, "2.66")]
    [InlineData("-2.665", 2, MidpointRounding.AwayFromZero, "-2.67")]
    [InlineData("2.66500000000000000000000000001", 2, MidpointRounding.ToEven, "2.67")]
    [InlineData("0.1", 1, MidpointRounding.ToZero, "0.1")]
    [InlineData("0.1", 1, MidpointRounding.ToPositiveInfinity, "0.1")]
    [InlineData("-0.0199", 2, MidpointRounding.ToPositiveInfinity, "-0.01")]
    [InlineData("-1e-200", 3, MidpointRounding.ToNegativeInfinity, "-0.001")]
    [InlineData("-9e-200", 3, MidpointRounding.AwayFromZero, "-0")]
    [InlineData(PiDigits, 25, MidpointRounding.ToEven, "3.1415926535897932384626434")]
    [InlineData("0.3", int.MaxValue, MidpointRounding.ToZero, "0.3")]
    public void RoundsToDecimalPlaces(string text, int places, MidpointRounding mode, string expected) =>
        Assert.Equal(expected, T.Round(Read(text), places, mode).ToString(null, CultureInfo.InvariantCulture));

    [Fact]
    public void RemaindersAreExact()
    {
        for (int i = 0; i < 800; i++)
        {
            T x = _random.Next<T>(i % 2 == 0 ? i : i % 7 - 3), y = _random.Next<T>();
            Rational quotient = Of(x) / Of(y);
            AssertEqual((Of(x) - quotient.Truncate() * Of(y)).Nearest<T>(), x % y);
            AssertEqual((Of(x) - quotient.Round() * Of(y)).Nearest<T>(), T.Ieee754Remainder(x, y));
        }

        // Every even power of two is one more than a multiple of three.
        Assert.Equal(T.One, T.ScaleB(T.One, T.ILogB(T.MaxValue) & ~1) % Read("3"));
    }

    [Fact]
    public void FunctionsGiveExactValuesExactly()
    {
        for (int n = 1; n <= 30; n++)
        {
            T k = T.CreateChecked(n), ten = Read("10"), power = Read($"1e{n}");
            Assert.Equal((power, power, k, k), (T.Exp10(k), T.Pow(ten, k), T.Log10(power), T.Log(power, ten)));
            Assert.Equal((T.ScaleB(T.One, -31 * n), k), (T.Exp2(-k * Read("31")), T.Log2(T.ScaleB(T.One, n))));
            Assert.Equal((k, k, k), (T.Sqrt(k * k), T.Cbrt(k * k * k), T.Pow(k * k, Read("0.5"))));
            Assert.Equal(k * Read("5"), T.Hypot(k * Read("3"), k * Read("4")));
            Assert.Equal(k, k * power / power);
            Assert.Equal((T.One / k, T.One / k), (T.ReciprocalEstimate(k), T.ReciprocalSqrtEstimate(k * k)));
        }

        Assert.Equal(T.One, T.TanPi(Read("0.25")));
        Assert.Equal(Read("0.75"), T.Atan2Pi(T.One, -T.One));
    }

    [Fact]
    public void FunctionsOverflowOnlyWhenTheirValuesDo()
    {
        T max = T.MaxValue, log = T.Log(max);
        Assert.All([T.Exp(max), T.Exp(log + T.One), T.Pow(max, max), T.Sinh(max), T.Hypot(max, max)],
            value => Assert.Equal(T.PositiveInfinity, value));
        Assert.All([T.Exp(-max), T.Pow(max, -max), T.Pow(T.Epsilon, T.Pi), T.Atan2(T.Epsilon, max), T.SinPi(max)],
            value => Assert.Equal(T.Zero, value));
        Assert.All([T.Tanh(max), -T.ExpM1(-max), T.Pow(-T.One, max), T.Cos(T.Epsilon), SpecialFunctions.Erf(max)],
            value => Assert.Equal(T.One, value));
        Assert.All([T.Sin(T.Epsilon), T.ExpM1(T.Epsilon), T.LogP1(T.Epsilon), T.Hypot(T.Epsilon, T.Zero)],
            value => Assert.Equal(T.Epsilon, value));
        Assert.All([T.Cosh(log + Read("0.6")), T.Asinh(max), T.Acosh(max), T.Hypot(max, T.One), T.Pow(max, T.One)],
            value => Assert.True(T.IsFinite(value)));
    }

    [Fact]
    public void WritesItsExponentAndSignificand()
    {
        T x = Read("-6");
        byte[] exponent = new byte[x.GetExponentByteCount()], significand = new byte[x.GetSignificandByteCount()];
        x.WriteExponentBigEndian(exponent);
        x.WriteSignificandBigEndian(significand);
        Assert.Equal([0, 0, 0, 2], exponent);
        Assert.Equal((BigInteger)3 << x.GetSignificandBitLength() - 2, new(significand, true, isBigEndian: true));
        Assert.False(x.TryWriteSignificandLittleEndian(significand.AsSpan(1), out _));
    }

    private static T Read(string text) => T.Parse(text, CultureInfo.InvariantCulture);
}
