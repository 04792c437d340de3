namespace FastFred.Precision.Transcendental;

/// <summary>
/// The few functions from which all others are built, each good to all but the last few wide bits. Each shrinks its
/// argument and sums a Taylor series. The inverse functions shrink it by a first guess made in double.
/// </summary>
internal static class WideMath<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>
    /// 2 to this power is beyond the range of either type, and so is its ratio to any number in range.
    /// </summary>
    public const long OutOfRange = 1L << 34;

    /// <summary>
    /// Below 2 to this power, the series of an inverse function is short enough without a first guess.
    /// </summary>
    private const int Small = -16;

    public static readonly Wide<TLimbs> Pi = new(false, 1, PiLimbs);

    public static readonly Wide<TLimbs> Ln2 = new(false, -1,
        [0xB17217F7D1CF79AB, 0xC9E3B39803F2F6AF, 0x40F343267298B62D, 0x8A0D175B8BAAFA2B, 0xE7B876206DEBAC98]);

    /// <summary>1/k, as far as a small argument needs.</summary>
    private static readonly PowerSeries<TLimbs> Reciprocals =
        new(Wide<TLimbs>.Bits / -Small + 8, (_, k) => (Wide<TLimbs>)1 / k);

    /// <summary>1/k!, as far as the sine and cosine need.</summary>
    private static readonly PowerSeries<TLimbs> InverseFactorials =
        new(Wide<TLimbs>.Bits / 5 + 16, (last, k) => last / k);

    public static readonly Wide<TLimbs> Ln10 = Log(10);

    public static readonly Wide<TLimbs> InversePi = 1 / Pi;

    /// <summary>The first 640 bits of π, the most significant first.</summary>
    public static ReadOnlySpan<ulong> PiLimbs =>
    [
        0xC90FDAA22168C234, 0xC4C6628B80DC1CD1, 0x29024E088A67CC74, 0x020BBEA63B139B22, 0x514A08798E3404DD,
        0xEF9519B3CD3A431B, 0x302B0A6DF25F1437, 0x4FE1356D6D51C245, 0xE485B576625E7EC6, 0xF44C42E9A637ED6B,
    ];

    public static Wide<TLimbs> Exp(Wide<TLimbs> x)
    {
        double twos = Math.Round((double)x / (double)Ln2);
        if (Math.Abs(twos) >= OutOfRange)
            return (Wide<TLimbs>)1 << (x.IsNegative ? -OutOfRange : OutOfRange);
        return 1 + ExpM1(x - twos * Ln2) << (long)twos;
    }

    public static Wide<TLimbs> ExpM1(Wide<TLimbs> x)
    {
        if (x.Exponent >= -1)
            return Exp(x) - 1;

        // Halve the argument, then double it back by e^2x - 1 = (e^x - 1)(e^x - 1 + 2).
        long halvings = Math.Max(0, x.Exponent + Wide<TLimbs>.Bits / 32);
        x >>= halvings;
        Wide<TLimbs> result = x * InverseFactorials.Sum(1, 1, x), two = 2;
        for (; halvings > 0; halvings--)
            result *= result + two;
        return result;
    }

    /// <summary>The logarithm of a positive number.</summary>
    public static Wide<TLimbs> Log(Wide<TLimbs> x)
    {
        long twos = x.Exponent + ((double)(x >> x.Exponent) >= 1.5 ? 1 : 0);
        return twos * Ln2 + LogP1((x >> twos) - 1);
    }

    /// <summary>log(1 + x) for x above −1.</summary>
    public static Wide<TLimbs> LogP1(Wide<TLimbs> x)
    {
        if (x.Exponent < Small)
            return x * Reciprocals.Sum(1, 1, -x);
        if (Math.Abs((double)x) > 0.5)
            return Log(1 + x);

        // (1 + x) e^-guess = 1 + (x + e + x e), with e = e^-guess - 1.
        double guess = Math.Log(1 + (double)x);
        Wide<TLimbs> e = ExpM1(-guess);
        return guess + LogP1(x + e + x * e);
    }

    /// <summary>The sine of x + quadrant·π/2, for |x| up to about π/4.</summary>
    public static Wide<TLimbs> Sin(Wide<TLimbs> x, int quadrant)
    {
        int first = ~quadrant & 1;
        Wide<TLimbs> series = InverseFactorials.Sum(first, 2, -(x * x)), value = first == 1 ? x * series : series;
        return (quadrant & 2) == 0 ? value : -value;
    }

    /// <summary>The sine of πx + quadrant·π/2. The whole turns are taken from x exactly.</summary>
    public static Wide<TLimbs> SinPi(Wide<TLimbs> x, int quadrant = 0)
    {
        // A sum truncates, so adding a number whose last bit is worth 2 leaves an even integer.
        Wide<TLimbs> shifter = (Wide<TLimbs>)(x.IsNegative ? -1 : 1) << Wide<TLimbs>.Bits;
        x -= x + shifter - shifter;
        double quarterTurns = Math.Round(2 * (double)x);
        return Sin((x - quarterTurns / 2) * Pi, quadrant + (int)quarterTurns);
    }

    /// <summary>The angle in [0, π] of the point (x, y), for y not negative; that of the origin is 0.</summary>
    public static Wide<TLimbs> Angle(Wide<TLimbs> y, Wide<TLimbs> x)
    {
        if (x.IsNegative)
            return Pi - Angle(y, -x);
        if (y.IsZero)
            return y;
        return (x - y).IsNegative ? (Pi >> 1) - Atan(x / y) : Atan(y / x);
    }

    /// <summary>The arctangent for |x| up to 1.</summary>
    private static Wide<TLimbs> Atan(Wide<TLimbs> x)
    {
        if (x.Exponent < Small)
            return x * Reciprocals.Sum(1, 2, -(x * x));

        // Turn the point (1, x) back through the guess.
        double guess = Math.Atan((double)x);
        Wide<TLimbs> sin = Sin(guess, 0), cos = Wide<TLimbs>.Sqrt(1 - sin * sin);
        return guess + Atan((x * cos - sin) / (cos + x * sin));
    }
}
