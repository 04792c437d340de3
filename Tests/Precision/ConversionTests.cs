using FastFred.Precision;
using static FastFred.Tests.Precision.Rational;

namespace FastFred.Tests.Precision;

public class DoubleDoubleConversionTests : ConversionTests<DoubleDouble>
{
    [Fact]
    public void CastsKeepEveryBit()
    {
        Assert.Equal(long.MinValue + 1, (long)(DoubleDouble)(long.MinValue + 1));
        Assert.Equal(ulong.MaxValue, checked((ulong)(DoubleDouble)ulong.MaxValue));
        Assert.Equal(0.1m, (decimal)(DoubleDouble)0.1m);
        Assert.Equal(2, (int)new DoubleDouble(3, -1e-300));
        Assert.Equal(DoubleDouble.MaxValue, (DoubleDouble)(Octuple)DoubleDouble.MaxValue);
    }
}

public class OctupleConversionTests : ConversionTests<Octuple>
{
    [Fact]
    public void CastsKeepEveryBit()
    {
        Assert.Equal(long.MinValue, (long)(Octuple)long.MinValue);
        Assert.Equal(UInt128.MaxValue, checked((UInt128)(Octuple)UInt128.MaxValue));
        Assert.Equal(int.MaxValue, (int)Octuple.MaxValue);
        Assert.Throws<OverflowException>(() => checked((int)Octuple.MaxValue));
        Assert.Equal(double.NegativeInfinity, (double)Octuple.MinValue);
        Assert.Equal(DoubleDouble.Zero, (DoubleDouble)Octuple.Epsilon);
    }
}

public abstract class ConversionTests<T>
    where T : IFloatingPointIeee754<T>, IMinMaxValue<T>
{
    private readonly Random _random = new(4);

    [Fact]
    public void BinaryFloatsAreRoundedOnce()
    {
        CheckFloat<Half>(11, -24, 14);
        CheckFloat<float>(24, -149, 126);
        CheckFloat<double>(53, -1074, 1022);
    }

    [Fact]
    public void TheTwoTypesRoundToEachOther()
    {
        for (int i = 0; i < 1000; i++)
        {
            T x = _random.Next<T>(_random.Next(-1080, 1020));
            AssertEqual(Of(x).Nearest<Octuple>(), Octuple.CreateSaturating(x));
            AssertEqual(Of(x).Nearest<DoubleDouble>(), DoubleDouble.CreateTruncating(x));
        }
    }

    [Fact]
    public void IntegersTruncateThenThrowOrSaturate()
    {
        CheckInteger<sbyte>();
        CheckInteger<byte>();
        CheckInteger<short>();
        CheckInteger<ushort>();
        CheckInteger<char>();
        CheckInteger<int>();
        CheckInteger<uint>();
        CheckInteger<long>();
        CheckInteger<ulong>();
        CheckInteger<nint>();
        CheckInteger<nuint>();
        CheckInteger<Int128>();
        CheckInteger<UInt128>();
    }

    [Fact]
    public void BigIntegersRoundToNearest()
    {
        for (int bits = 1; bits < 1000; bits++)
        {
            BigInteger integer = _random.NextSign() * _random.NextBits(bits);
            T x = T.CreateChecked(integer);
            AssertEqual(((Rational)integer).Nearest<T>(), x);
            AssertEqual(BigInteger.CreateChecked(x), x);
        }

        Assert.Equal(typeof(T) == typeof(DoubleDouble), T.IsInfinity(T.CreateChecked(BigInteger.One << 5000)));
        Assert.Throws<OverflowException>(() => BigInteger.CreateChecked(T.NaN));
    }

    [Fact]
    public void DecimalsRoundToNearestAndComeBack()
    {
        for (int i = 0; i < 500; i++)
        {
            int scale = i % 29;
            BigInteger digits = _random.NextSign() * _random.NextBits(_random.Next(1, 97));
            decimal value = (decimal)digits * new decimal(1, 0, 0, false, (byte)scale);
            AssertEqual((digits * Power(10, -scale)).Nearest<T>(), T.CreateChecked(value));
            Assert.Equal(value, decimal.CreateChecked(T.CreateChecked(value)));
        }

        Assert.Equal(3.1415926535897932384626433833m, decimal.CreateChecked(T.Pi));
        Assert.Equal(0, decimal.CreateChecked(T.Epsilon));
        Assert.Equal(0, decimal.CreateSaturating(T.NaN));
        Assert.Equal(decimal.MinValue, decimal.CreateSaturating(T.MinValue));
        Assert.Throws<OverflowException>(() => decimal.CreateChecked(T.CreateChecked(decimal.MaxValue) + T.One));
    }

    [Fact]
    public void ComplexNumbersConvertByTheirRealPart()
    {
        Assert.Equal(new Complex(Math.PI, 0), Complex.CreateChecked(T.Pi));
        Assert.Equal(T.One, T.CreateSaturating(new Complex(1, 2)));
        Assert.Equal(double.IsNaN(Checked<double>()), T.IsNaN(Checked<T>()));

        static TAny Checked<TAny>()
            where TAny : IFloatingPointIeee754<TAny>
        {
            try
            {
                return TAny.CreateChecked(new Complex(1, 2));
            }
            catch (OverflowException)
            {
                return TAny.NaN;
            }
        }
    }

    private void CheckFloat<TFloat>(int bits, int least, int greatest)
        where TFloat : IFloatingPointIeee754<TFloat>
    {
        for (int i = 0; i < 600; i++)
        {
            // A tie, or a hair to one side of it, where rounding through another format goes wrong.
            int exponent = i % 4 == 0 ? least + _random.Next(-3, bits + 3) : _random.Next(least, greatest);
            T tie = T.ScaleB(T.CreateChecked(_random.NextBits(Math.Clamp(exponent - least, 0, bits - 1) + 2)), -1);
            tie = T.ScaleB(tie, exponent - T.ILogB(tie));
            T x = tie + _random.Next<T>(exponent - _random.Next(2, 300));
            TFloat rounded = TFloat.CreateChecked(x);
            Assert.Equal(0, (Of(x).Round(bits, least) - Of(double.CreateChecked(rounded))).Sign);
            AssertEqual(Of(double.CreateChecked(rounded)), T.CreateChecked(rounded));
        }

        Assert.Equal(TFloat.NegativeInfinity, TFloat.CreateChecked(T.MinValue * T.Pi));
        Assert.True(TFloat.IsNaN(TFloat.CreateChecked(T.NaN)) && TFloat.IsNegative(TFloat.CreateChecked(-T.Epsilon)));
    }

    private void CheckInteger<TInteger>()
        where TInteger : IBinaryInteger<TInteger>, IMinMaxValue<TInteger>
    {
        BigInteger min = BigInteger.CreateChecked(TInteger.MinValue), max = BigInteger.CreateChecked(TInteger.MaxValue);
        T[] ends = [T.CreateChecked(TInteger.MinValue), T.CreateChecked(TInteger.MaxValue)];
        AssertEqual(min, ends[0]);
        AssertEqual(max, ends[1]);
        for (int i = 0; i < 60; i++)
        {
            T x = i < 30 ? ends[i % 2] + _random.Next<T>(i % 3 - 2 + i % 2) : _random.Next<T>(_random.Next(-2, 135));
            BigInteger whole = Of(x).Truncate();
            TInteger expected = TInteger.CreateChecked(BigInteger.Clamp(whole, min, max));
            Assert.Equal((expected, expected), (TInteger.CreateSaturating(x), TInteger.CreateTruncating(x)));
            if (whole >= min && whole <= max)
                Assert.Equal(expected, TInteger.CreateChecked(x));
            else
                Assert.Throws<OverflowException>(() => TInteger.CreateChecked(x));
        }

        Assert.Equal(TInteger.Zero, TInteger.CreateSaturating(T.NaN));
        Assert.Equal(TInteger.MinValue, TInteger.CreateSaturating(T.NegativeInfinity));
        Assert.Equal(TInteger.MaxValue, TInteger.CreateSaturating(T.MaxValue));
        Assert.Throws<OverflowException>(() => TInteger.CreateChecked(T.NaN));
    }
}
