using FastFred.Precision.Binary;

namespace FastFred.Precision.Exact;

/// <summary>The exact number Mantissa × 2^Exponent, for the rare operations that need every bit.</summary>
internal readonly record struct Dyadic(BigInteger Mantissa, long Exponent)
{
    /// <summary>⌊log₂|x|⌋ of a number that is not zero.</summary>
    public long Magnitude => Exponent + BigInteger.Abs(Mantissa).GetBitLength() - 1;

    /// <summary>The magnitude of a finite double as an integer and a power of two.</summary>
    public static (ulong Mantissa, int Exponent) Split(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value), fraction = bits & (1UL << 52) - 1;
        int biased = (int)(bits >> 52) & 0x7FF;
        return biased == 0 ? (fraction, -1074) : (fraction | 1UL << 52, biased - 1075);
    }

    public static Dyadic Of(double value)
    {
        (ulong mantissa, int exponent) = Split(value);
        return new(value < 0 ? -(long)mantissa : (long)mantissa, exponent);
    }

    public static Dyadic operator -(Dyadic a) => new(-a.Mantissa, a.Exponent);

    public static Dyadic operator +(Dyadic a, Dyadic b)
    {
        if (a.Mantissa.IsZero || b.Mantissa.IsZero)
            return a.Mantissa.IsZero ? b : a;
        long unit = Math.Min(a.Exponent, b.Exponent);
        return new(a.Truncate(unit) + b.Truncate(unit), unit);
    }

    public static Dyadic operator -(Dyadic a, Dyadic b) => a + -b;

    public static Dyadic operator *(Dyadic a, Dyadic b) => new(a.Mantissa * b.Mantissa, a.Exponent + b.Exponent);

    /// <summary>The number of whole units of 2^<paramref name="unit"/>, rounded toward zero.</summary>
    public BigInteger Truncate(long unit)
    {
        if (unit <= Exponent)
            return Mantissa << checked((int)(Exponent - unit));
        int shift = int.CreateSaturating(unit - Exponent);
        return Mantissa.Sign < 0 ? -(-Mantissa >> shift) : Mantissa >> shift;
    }

    public bool IsMultipleOf(long unit) =>
        Mantissa.IsZero || Exponent + (long)BigInteger.TrailingZeroCount(Mantissa) >= unit;

    /// <summary>Fills the limbs with the leading bits of the magnitude. The last bit is sticky.</summary>
    public void CopyLeadingBits(Span<ulong> limbs)
    {
        long unit = Magnitude + 1 - 64 * limbs.Length;
        BigInteger bits = BigInteger.Abs(Truncate(unit));
        for (int i = 0; i < limbs.Length; i++, bits >>= 64)
            limbs[i] = ulong.CreateTruncating(bits);
        limbs[0] |= Limbs.Bit(!IsMultipleOf(unit));
    }

    /// <summary>The nearest double.</summary>
    public double ToDouble()
    {
        long unit = Math.Max(Magnitude - 52, -1074), halves = Math.Abs((long)Truncate(unit - 1)), units = halves >> 1;
        if (halves % 2 != 0 && (units % 2 != 0 || !IsMultipleOf(unit - 1)))
            units++;
        return Mantissa.Sign * Math.ScaleB(units, int.CreateSaturating(unit));
    }
}
