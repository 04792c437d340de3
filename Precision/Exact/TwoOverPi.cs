namespace FastFred.Precision.Exact;

/// <summary>
/// 2/π to any length, from the Chudnovskys' series by binary splitting:
/// 426880 √10005 / π = Σ (−1)ᵏ (6k)! (13591409 + 545140134 k) / ((3k)! k!³ 640320³ᵏ). Each term adds 47 bits.
/// </summary>
internal static class TwoOverPi
{
    /// <summary>The longest value so far. Threads that race here only repeat work.</summary>
    private static StrongBox<Dyadic>? s_longest;

    /// <summary>2/π × 2^<paramref name="places"/>, to within two units.</summary>
    public static BigInteger Scaled(int places)
    {
        StrongBox<Dyadic>? known = s_longest;
        if (known is null || known.Value.Exponent > -places)
            s_longest = known = new(Compute(places + places / 8 + 64));
        return known.Value.Truncate(-places);
    }

    private static Dyadic Compute(int places)
    {
        (_, BigInteger denominator, BigInteger numerator) = Terms(1, places / 47 + 2);
        BigInteger root = SquareRoot((BigInteger)10005 << 2 * places);
        return new(root * (13591409 * denominator + numerator) / (213440L * 10005 * denominator), -places);
    }

    /// <summary>The product P/Q of the ratios of the terms in a range, and their sum as Sum/Q.</summary>
    private static (BigInteger P, BigInteger Q, BigInteger Sum) Terms(long start, long end)
    {
        if (end - start == 1)
        {
            BigInteger k = start, p = -(6 * k - 5) * (2 * k - 1) * (6 * k - 1);
            return (p, k * k * k * (640320L * 640320 * 640320 / 24), p * (13591409 + 545140134 * k));
        }

        var left = Terms(start, (start + end) / 2);
        var right = Terms((start + end) / 2, end);
        return (left.P * right.P, left.Q * right.Q, left.Sum * right.Q + left.P * right.Sum);
    }

    /// <summary>The root to within two units: one Newton step from the root of the leading half.</summary>
    private static BigInteger SquareRoot(BigInteger square)
    {
        int length = (int)square.GetBitLength(), dropped = length / 4 - 4;
        if (length <= 100)
            return (BigInteger)Math.Sqrt((double)square);
        BigInteger guess = SquareRoot(square >> 2 * dropped) << dropped;
        return guess + square / guess >> 1;
    }
}
