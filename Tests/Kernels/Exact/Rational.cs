using System.Globalization;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>
/// Exact fractions. It is a class, converts only from integers and never to anything, so it also shows that the kernels
/// ask nothing more of a caller's number type.
/// </summary>
internal sealed record Rational : INumber<Rational>
{
    private readonly BigInteger numerator, denominator;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (this.numerator, this.denominator) = (numerator / divisor, denominator / divisor);
    }

    public static Rational Zero { get; } = 0;
    public static Rational One { get; } = 1;
    public static Rational AdditiveIdentity => Zero;
    public static Rational MultiplicativeIdentity => One;
    public static int Radix => 2;

    public static implicit operator Rational(long value) => new(value, 1);

    public static Rational operator +(Rational x, Rational y) =>
        new(x.numerator * y.denominator + y.numerator * x.denominator, x.denominator * y.denominator);
    public static Rational operator *(Rational x, Rational y) =>
        new(x.numerator * y.numerator, x.denominator * y.denominator);
    public static Rational operator /(Rational x, Rational y) =>
        new(x.numerator * y.denominator, x.denominator * y.numerator);
    public static Rational operator -(Rational x, Rational y) => x + -y;
    public static Rational operator -(Rational x) => new(-x.numerator, x.denominator);
    public static Rational operator +(Rational x) => x;
    public static Rational operator ++(Rational x) => x + One;
    public static Rational operator --(Rational x) => x - One;
    public static Rational operator %(Rational x, Rational y) => throw new NotSupportedException();
    public static bool operator <(Rational x, Rational y) => x.CompareTo(y) < 0;
    public static bool operator <=(Rational x, Rational y) => x.CompareTo(y) <= 0;
    public static bool operator >(Rational x, Rational y) => x.CompareTo(y) > 0;
    public static bool operator >=(Rational x, Rational y) => x.CompareTo(y) >= 0;

    public static bool IsCanonical(Rational x) => true;
    public static bool IsComplexNumber(Rational x) => false;
    public static bool IsEvenInteger(Rational x) => IsInteger(x) && x.numerator.IsEven;
    public static bool IsFinite(Rational x) => true;
    public static bool IsImaginaryNumber(Rational x) => false;
    public static bool IsInfinity(Rational x) => false;
    public static bool IsInteger(Rational x) => x.denominator.IsOne;
    public static bool IsNaN(Rational x) => false;
    public static bool IsNegative(Rational x) => x.numerator.Sign < 0;
    public static bool IsNegativeInfinity(Rational x) => false;
    public static bool IsNormal(Rational x) => !IsZero(x);
    public static bool IsOddInteger(Rational x) => IsInteger(x) && !x.numerator.IsEven;
    public static bool IsPositive(Rational x) => x.numerator.Sign >= 0;
    public static bool IsPositiveInfinity(Rational x) => false;
    public static bool IsRealNumber(Rational x) => true;
    public static bool IsSubnormal(Rational x) => false;
    public static bool IsZero(Rational x) => x.numerator.IsZero;

    public static Rational Abs(Rational x) => IsNegative(x) ? -x : x;
    public static Rational MaxMagnitude(Rational x, Rational y) => Abs(x) >= Abs(y) ? x : y;
    public static Rational MinMagnitude(Rational x, Rational y) => Abs(x) <= Abs(y) ? x : y;
    public static Rational MaxMagnitudeNumber(Rational x, Rational y) => MaxMagnitude(x, y);
    public static Rational MinMagnitudeNumber(Rational x, Rational y) => MinMagnitude(x, y);

    public static bool TryConvertFromChecked<TOther>(TOther value, out Rational result)
        where TOther : INumberBase<TOther>
    {
        result = new(BigInteger.CreateChecked(value), 1);
        return value is int or long;
    }

    public static bool TryConvertFromSaturating<TOther>(TOther value, out Rational result)
        where TOther : INumberBase<TOther> => TryConvertFromChecked(value, out result);
    public static bool TryConvertFromTruncating<TOther>(TOther value, out Rational result)
        where TOther : INumberBase<TOther> => TryConvertFromChecked(value, out result);
    public static bool TryConvertToChecked<TOther>(Rational value, out TOther result)
        where TOther : INumberBase<TOther> => throw new NotSupportedException();
    public static bool TryConvertToSaturating<TOther>(Rational value, out TOther result)
        where TOther : INumberBase<TOther> => throw new NotSupportedException();
    public static bool TryConvertToTruncating<TOther>(Rational value, out TOther result)
        where TOther : INumberBase<TOther> => throw new NotSupportedException();

    public static Rational Parse(string s, IFormatProvider provider) =>
        throw new NotSupportedException();
    public static bool TryParse(string s, IFormatProvider provider, out Rational result) =>
        throw new NotSupportedException();
    public static Rational Parse(string s, NumberStyles style, IFormatProvider provider) =>
        throw new NotSupportedException();
    public static bool TryParse(string s, NumberStyles style, IFormatProvider provider, out Rational result) =>
        throw new NotSupportedException();
    public static Rational Parse(ReadOnlySpan<char> s, IFormatProvider provider) =>
        throw new NotSupportedException();
    public static bool TryParse(ReadOnlySpan<char> s, IFormatProvider provider, out Rational result) =>
        throw new NotSupportedException();
    public static Rational Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider provider) =>
        throw new NotSupportedException();
    public static bool TryParse(
        ReadOnlySpan<char> s, NumberStyles style, IFormatProvider provider, out Rational result) =>
        throw new NotSupportedException();

    public Octuple ToOctuple() => Octuple.CreateChecked(numerator) / Octuple.CreateChecked(denominator);
    public int CompareTo(Rational other) => (numerator * other.denominator).CompareTo(other.numerator * denominator);
    public int CompareTo(object other) => CompareTo((Rational)other);
    public override string ToString() => $"{numerator}/{denominator}";
    public string ToString(string format, IFormatProvider provider) => ToString();
    public bool TryFormat(
        Span<char> destination, out int written, ReadOnlySpan<char> format, IFormatProvider provider) =>
        destination.TryWrite($"{numerator}/{denominator}", out written);
}
