namespace FastFred.Precision.Exact;

/// <summary>Exact remainders. A modular power spans the gap between the exponents, however wide it is.</summary>
internal static class Remainders
{
    /// <summary>x − n·y, where n is x/y rounded to the nearest integer (ties to even) or else toward zero.</summary>
    public static T Of<T>(T x, T y, bool toNearest)
        where T : struct, IExtended<T>
    {
        if (!T.IsFinite(x) || T.IsNaN(y) || T.IsZero(y))
            return T.NaN;
        if (T.IsZero(x) || T.IsInfinity(y) || T.ILogB(x) < T.ILogB(y) - 1L)
            return x;

        Dyadic dividend = T.Abs(x).Exact, divisor = T.Abs(y).Exact;
        long unit = Math.Min(dividend.Exponent, divisor.Exponent);
        BigInteger modulus = divisor.Truncate(unit);

        // Working modulo twice the divisor keeps the parity of the quotient.
        BigInteger remainder =
            dividend.Mantissa * BigInteger.ModPow(2, dividend.Exponent - unit, 2 * modulus) % (2 * modulus);
        bool isOdd = remainder >= modulus;
        if (isOdd)
            remainder -= modulus;
        if (toNearest && 2 * remainder + (isOdd ? 1 : 0) > modulus)
            remainder -= modulus;

        T result = T.Nearest(new(remainder, unit));
        return T.IsNegative(x) ? -result : result;
    }
}
