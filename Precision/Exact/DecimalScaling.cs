namespace FastFred.Precision.Exact;

/// <summary>
/// Multiplies by a power of ten, with enough of the result to round it correctly. The power of five is bracketed in
/// a precision that doubles until both ends give the same answer (Ziv's strategy), so the cost grows only with the
/// logarithm of the exponent.
/// </summary>
internal static class DecimalScaling
{
    public const double BitsPerDigit = 3.321928094887362;
    private const double BitsPerFive = BitsPerDigit - 1;

    /// <summary>⌊value × 10^power⌋ for a value that is not negative, and whether nothing was dropped.</summary>
    public static (BigInteger Floor, bool IsExact) Scale(Dyadic value, long power)
    {
        value = value with { Exponent = value.Exponent + power };
        long resultBits = Math.Max(0, value.Magnitude + (long)(power * BitsPerFive));
        for (long bits = resultBits + 128; ; bits *= 2)
        {
            // Up to a few times the length of the result, the exact power is the cheaper.
            if (Math.Abs(power) * BitsPerFive <= 4 * bits)
                return Apply(value, new(BigInteger.Pow(5, (int)Math.Abs(power)), 0), power < 0);

            (Dyadic below, Dyadic above) = BracketPowerOfFive(Math.Abs(power), bits);
            BigInteger floor = Apply(value, below, power < 0).Floor;
            if (floor == Apply(value, above, power < 0).Floor)
                return (floor, value.Mantissa.IsZero);
        }
    }

    /// <summary>The integer nearest to value × 10^power, with ties to even.</summary>
    public static BigInteger Round(Dyadic value, long power)
    {
        (BigInteger halves, bool isExact) = Scale(value with { Exponent = value.Exponent + 1 }, power);
        BigInteger floor = halves >> 1;
        return halves.IsEven || (isExact && floor.IsEven) ? floor : floor + 1;
    }

    /// <summary>⌊log₁₀ value⌋ of a positive value.</summary>
    public static long Magnitude(Dyadic value)
    {
        long below = (long)Math.Floor(value.Magnitude / BitsPerDigit) - 1;
        for (var leading = (int)Scale(value, -below).Floor; leading >= 10; leading /= 10)
            below++;
        return below;
    }

    /// <summary>The number nearest to digits × 10^power, or to a value a hair to one side of that.</summary>
    /// <param name="digits">An integer that is not negative.</param>
    /// <param name="power">The power of ten.</param>
    /// <param name="side">1 for just above, −1 for just below, 0 for the value itself.</param>
    public static T Nearest<T>(BigInteger digits, long power, int side = 0)
        where T : struct, IExtended<T>
    {
        long unit = T.StickyExponent(digits.GetBitLength() + (long)(power * BitsPerDigit) - 3);
        (BigInteger floor, bool isExact) = Scale(new(digits, -unit), power);
        return T.Nearest(new(2 * floor + (isExact ? side : 1), unit - 1));
    }

    private static (BigInteger Floor, bool IsExact) Apply(Dyadic value, Dyadic factor, bool divide)
    {
        Dyadic scaled = divide ? value with { Exponent = value.Exponent - factor.Exponent } : value * factor;
        if (!divide)
            return (scaled.Truncate(0), scaled.IsMultipleOf(0));
        (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem(scaled.Truncate(0), factor.Mantissa);
        return (quotient, remainder.IsZero && scaled.IsMultipleOf(0));
    }

    /// <summary>Strict bounds on a power of five that is longer than <paramref name="bits"/>.</summary>
    private static (Dyadic Below, Dyadic Above) BracketPowerOfFive(long power, long bits)
    {
        var below = new Dyadic(1, 0);
        for (int bit = (int)long.Log2(power); bit >= 0; bit--)
        {
            below *= below * new Dyadic((power >> bit & 1) == 0 ? 1 : 5, 0);
            long unit = below.Magnitude + 1 - bits;
            below = new(below.Truncate(unit), unit);
        }

        // Each truncation loses under 2^(1-bits) of the value and each squaring doubles the loss so far.
        return (below, below with { Mantissa = below.Mantissa + 8 * power });
    }
}
