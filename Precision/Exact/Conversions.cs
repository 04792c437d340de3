using System.Runtime.InteropServices;

namespace FastFred.Precision.Exact;

/// <summary>Conversions to and from the built-in types. Out of range they behave as those of double do.</summary>
internal static class Conversions<T>
    where T : struct, IExtended<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFrom<TOther>(TOther value, bool isChecked, out T result)
        where TOther : INumberBase<TOther>
    {
        if (IsShortInteger<TOther>() || IsBinaryFloat<TOther>())
            result = T.FromDouble(double.CreateTruncating(value));
        else if (typeof(TOther) == typeof(Complex))
            result = T.FromDouble(isChecked ? double.CreateChecked(value) : double.CreateSaturating(value));
        else if (typeof(TOther) == typeof(DoubleDouble))
            result = FromExtended((DoubleDouble)(object)value);
        else if (typeof(TOther) == typeof(Octuple))
            result = FromExtended((Octuple)(object)value);
        else if (typeof(TOther) == typeof(decimal))
            result = FromDecimal((decimal)(object)value);
        else if (IsLongInteger<TOther>())
            result = FromInteger(value);
        else
            return Unsupported(out result);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryTo<TOther>(T value, bool isChecked, out TOther result)
        where TOther : INumberBase<TOther>
    {
        if (typeof(TOther) == typeof(Half) || typeof(TOther) == typeof(float))
            result = TOther.CreateTruncating(RoundToOdd(value));
        else if (IsBinaryFloat<TOther>() || typeof(TOther) == typeof(Complex))
            result = TOther.CreateTruncating(value.ToDouble());
        else if (typeof(TOther) == typeof(decimal))
            result = (TOther)(object)ToDecimal(value, isChecked);
        else if (IsShortInteger<TOther>() || IsLongInteger<TOther>())
            result = ToInteger<TOther>(value, isChecked);
        else
            return Unsupported(out result);
        return true;
    }

    /// <summary>Drops the fraction. Out of range it throws if checked, and otherwise saturates.</summary>
    public static TInteger ToInteger<TInteger>(T value, bool isChecked)
        where TInteger : INumberBase<TInteger>
    {
        T whole = T.Truncate(value);
        int exponent = T.ILogB(whole);
        if (exponent < 53 || !T.IsFinite(whole) || (exponent > 128 && typeof(TInteger) != typeof(BigInteger)))
            return isChecked ? TInteger.CreateChecked(whole.ToDouble()) : TInteger.CreateSaturating(whole.ToDouble());
        BigInteger integer = whole.Exact.Truncate(0);
        return isChecked ? TInteger.CreateChecked(integer) : TInteger.CreateSaturating(integer);
    }

    private static T FromInteger<TInteger>(TInteger value)
        where TInteger : INumberBase<TInteger>
    {
        // The cheap case, tested after the conversion: an integer that rounds to below 2⁵³ was not rounded.
        double rounded = double.CreateTruncating(value);
        return Math.Abs(rounded) < 1L << 53
            ? T.FromDouble(rounded)
            : T.Nearest(new(BigInteger.CreateChecked(value), 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FromExtended(DoubleDouble value) =>
        typeof(T) == typeof(Octuple) ? (T)(object)(Octuple)value : (T)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FromExtended(Octuple value) =>
        typeof(T) == typeof(Octuple) ? (T)(object)value : (T)(object)(DoubleDouble)value;

    private static T FromDecimal(decimal value)
    {
        int[] parts = decimal.GetBits(value);
        var digits = (BigInteger)new decimal(parts[0], parts[1], parts[2], false, 0);
        T magnitude = DecimalScaling.Nearest<T>(digits, -value.Scale);
        return decimal.IsNegative(value) ? -magnitude : magnitude;
    }

    private static decimal ToDecimal(T value, bool isChecked)
    {
        const int significandBits = 96, mostPlaces = 28;
        for (int places = mostPlaces; places >= 0 && T.ILogB(value) < significandBits; places--)
        {
            BigInteger digits = DecimalScaling.Round(T.Abs(value).Exact, places);
            if (digits.GetBitLength() > significandBits)
                continue;
            for (; places > 0 && digits % 10 == 0; places--)
                digits /= 10;
            int[] parts = decimal.GetBits((decimal)digits);
            return new(parts[0], parts[1], parts[2], T.IsNegative(value), (byte)places);
        }

        if (isChecked)
            throw new OverflowException($"{value:G6} is outside the range of decimal.");
        return T.IsNaN(value) ? 0 : T.IsNegative(value) ? decimal.MinValue : decimal.MaxValue;
    }

    /// <summary>A double whose last bit is set if it is inexact, so that rounding it again does no harm.</summary>
    private static double RoundToOdd(T value)
    {
        double nearest = value.ToDouble();
        int side = value.CompareTo(T.FromDouble(nearest));
        if (side == 0 || (BitConverter.DoubleToInt64Bits(nearest) & 1) != 0)
            return nearest;
        return side > 0 ? Math.BitIncrement(nearest) : Math.BitDecrement(nearest);
    }

    private static bool Unsupported<TResult>(out TResult result)
    {
        result = default!;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBinaryFloat<TOther>() =>
        typeof(TOther) == typeof(double) || typeof(TOther) == typeof(float) || typeof(TOther) == typeof(Half)
        || typeof(TOther) == typeof(NFloat);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsShortInteger<TOther>() =>
        typeof(TOther) == typeof(int) || typeof(TOther) == typeof(uint) || typeof(TOther) == typeof(short)
        || typeof(TOther) == typeof(ushort) || typeof(TOther) == typeof(sbyte) || typeof(TOther) == typeof(byte)
        || typeof(TOther) == typeof(char);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLongInteger<TOther>() =>
        typeof(TOther) == typeof(long) || typeof(TOther) == typeof(ulong) || typeof(TOther) == typeof(nint)
        || typeof(TOther) == typeof(nuint) || typeof(TOther) == typeof(Int128) || typeof(TOther) == typeof(UInt128)
        || typeof(TOther) == typeof(BigInteger);
}
