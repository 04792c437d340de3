using System.Globalization;
using FastFred.Precision;

namespace FastFred.Tests.Precision;

/// <summary>Exact fractions: the reference for the number types, sharing no arithmetic with them.</summary>
internal readonly struct Rational(BigInteger numerator, BigInteger denominator)
{
    public BigInteger Numerator { get; } = numerator * denominator.Sign;

    public BigInteger Denominator { get; } = BigInteger.Abs(denominator);

    public int Sign => Numerator.Sign;

    public Rational Abs => new(BigInteger.Abs(Numerator), Denominator);

    public static implicit operator Rational(BigInteger value) => new(value, 1);

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => a * new Rational(b.Denominator, b.Numerator);

    public static bool operator <(Rational a, Rational b) => (a - b).Sign < 0;

    public static bool operator >(Rational a, Rational b) => b < a;

    public static Rational Power(int radix, int exponent) =>
        exponent >= 0 ? BigInteger.Pow(radix, exponent) : new Rational(1, BigInteger.Pow(radix, -exponent));

    public static Rational Of(double value) =>
        value == 0 ? 0 : (BigInteger)Math.ScaleB(value, 52 - Math.ILogB(value)) * Power(2, Math.ILogB(value) - 52);

    public static Rational Of<T>(T value)
        where T : IFloatingPointIeee754<T>
    {
        Assert.True(T.IsFinite(value));
        if (value is DoubleDouble pair)
            return Of(pair.High) + Of(pair.Low);
        if (T.IsZero(value))
            return 0;

        var bytes = new byte[value.GetSignificandByteCount()];
        value.WriteSignificandLittleEndian(bytes);
        var significand = new BigInteger(bytes, isUnsigned: true);
        return T.Sign(value) * significand * Power(2, T.ILogB(value) + 1 - (int)significand.GetBitLength());
    }

    /// <summary>Reads text such as -1.25E+3.</summary>
    public static Rational Parse(string text)
    {
        string[] parts = text.Split('e', 'E'), sides = parts[0].Split('.');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return BigInteger.Parse(string.Concat(sides), CultureInfo.InvariantCulture)
            * Power(10, exponent - (sides.Length > 1 ? sides[1].Length : 0));
    }

    public static void AssertEqual<T>(Rational expected, T actual, Func<string>? inputs = null)
        where T : IFloatingPointIeee754<T>
    {
        if ((expected - Of(actual)).Sign != 0)
            Assert.Fail($"{inputs?.Invoke()} gave {actual}, off by {(Of(actual) - expected).ToDouble()}");
    }

    public BigInteger Truncate() => Numerator / Denominator;

    /// <summary>The nearest integer, with ties to even.</summary>
    public BigInteger Round()
    {
        (BigInteger floor, BigInteger rest) = BigInteger.DivRem(BigInteger.Abs(Numerator), Denominator);
        return Sign * (2 * rest + floor % 2 > Denominator ? floor + 1 : floor);
    }

    /// <summary>The nearest number of so many bits, none of them below 2^<paramref name="leastExponent"/>.</summary>
    public Rational Round(int bits, int leastExponent = int.MinValue)
    {
        int exponent = (int)(Abs.Numerator.GetBitLength() - Denominator.GetBitLength());
        exponent -= Abs < Power(2, exponent) ? 1 : 0;
        Rational unit = Power(2, Math.Max(exponent + 1 - bits, leastExponent));
        return (this / unit).Round() * unit;
    }

    /// <summary>The nearest number of one of the two types, as each defines it.</summary>
    public Rational Nearest<T>()
    {
        if (typeof(T) == typeof(Octuple))
            return Round(256);
        Rational high = Round(53, -1074);
        return high + (this - high).Round(53, -1074);
    }

    /// <summary>A rough value, for measuring errors.</summary>
    public double ToDouble()
    {
        int scale = 60 - (int)(Numerator.GetBitLength() - Denominator.GetBitLength());
        return Math.ScaleB((double)(this * Power(2, scale)).Truncate(), -scale);
    }
}
