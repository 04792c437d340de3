namespace FastFred.Precision.Exact;

/// <summary>Rounding to an integer or to decimal places.</summary>
internal static class RoundingModes
{
    public static T ToInteger<T>(T x, MidpointRounding mode)
        where T : struct, IExtended<T>
    {
        T whole = T.Truncate(x);
        if (mode is < MidpointRounding.ToEven or > MidpointRounding.ToPositiveInfinity)
            throw new ArgumentException($"{mode} is not a rounding mode.", nameof(mode));
        if (whole == x || T.IsNaN(x))
            return x;

        int side = T.Abs(x - whole).CompareTo(T.FromDouble(0.5));
        bool away = RoundsAway(mode, T.IsNegative(x), side, side == 0 && T.IsOddInteger(whole));
        return away ? whole + T.CopySign(T.One, x) : whole;
    }

    /// <summary>
    /// Rounds the number as it prints, not its binary value, so that 0.1 stays 0.1 in every mode and 2.675 is a tie.
    /// </summary>
    public static T ToPlaces<T>(T x, int digits, MidpointRounding mode)
        where T : struct, IExtended<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(digits);
        T integer = ToInteger(x, mode);
        if (digits == 0 || integer == x || T.IsNaN(x))
            return integer;

        (BigInteger shortest, long exponent) = DecimalNumber.Shortest(x);
        long dropped = -exponent - digits;
        if (dropped <= 0)
            return x;

        // Past the length of the number, dropping more digits changes nothing.
        BigInteger unit = BigInteger.Pow(10, (int)Math.Min(dropped, shortest.GetBitLength()));
        (BigInteger kept, BigInteger rest) = BigInteger.DivRem(shortest, unit);
        if (RoundsAway(mode, T.IsNegative(x), (2 * rest).CompareTo(unit), !kept.IsEven))
            kept++;
        return T.CopySign(DecimalScaling.Nearest<T>(kept, -digits), x);
    }

    /// <summary>Whether to round up a magnitude whose dropped part is on the given side of one half.</summary>
    private static bool RoundsAway(MidpointRounding mode, bool isNegative, int side, bool isOdd) => mode switch
    {
        MidpointRounding.ToEven => side > 0 || (side == 0 && isOdd),
        MidpointRounding.AwayFromZero => side >= 0,
        MidpointRounding.ToNegativeInfinity => isNegative,
        MidpointRounding.ToPositiveInfinity => !isNegative,
        _ => false,
    };
}
