using FastFred.Precision.Binary;
using FastFred.Precision.Exact;

namespace FastFred.Precision.Transcendental;

/// <summary>
/// Writes x as angle + quadrant·π/2, with |angle| at most about π/4 and accurate however small it is.
/// </summary>
internal static class AngleReduction<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>
    /// Exponents stay below this. An argument takes as many bits of 2/π: here, a second or two, once.
    /// </summary>
    public const int ExponentLimit = 1 << 20;

    /// <summary>
    /// The trailing zeros of <see cref="Head"/>, which make its product with a shorter integer exact.
    /// </summary>
    private const int SpareBits = 32;

    private static readonly Wide<TLimbs> Head = HalfPiBits(0, Wide<TLimbs>.Bits - SpareBits);
    private static readonly Wide<TLimbs> Tail = HalfPiBits(Wide<TLimbs>.Bits - SpareBits, Wide<TLimbs>.Bits);

    public static (Wide<TLimbs> Angle, int Quadrant) Reduce<T>(T x)
        where T : struct, IExtended<T, TLimbs> =>
        x.WidensExactly || Math.Abs(x.ToDouble()) < Math.PI / 4 ? Reduce(x.Widen()) : Reduce(x.Exact);

    public static (Wide<TLimbs> Angle, int Quadrant) Reduce(Wide<TLimbs> x)
    {
        double quarterTurns = Math.Round((double)x * (2 / Math.PI));
        if (quarterTurns == 0)
            return (x, 0);

        // Cody and Waite: the first difference is exact, and the second is good unless it cancels too.
        if (Math.Abs(quarterTurns) < 1 << SpareBits - 2)
        {
            Wide<TLimbs> tail = quarterTurns * Tail, angle = x - quarterTurns * Head - tail;
            if (angle.Exponent >= tail.Exponent - 4)
                return (angle, (int)quarterTurns);
        }

        return Reduce(x.Exact);
    }

    /// <summary>
    /// Payne and Hanek: multiplies by only those bits of 2/π that neither give whole turns nor are negligible, and
    /// takes more of them until enough survive in the fraction.
    /// </summary>
    private static (Wide<TLimbs> Angle, int Quadrant) Reduce(Dyadic x)
    {
        for (int spare = 3 * Wide<TLimbs>.Bits; ; spare *= 2)
        {
            int places = (int)x.Magnitude + spare, point = places - (int)x.Exponent;
            BigInteger product = x.Mantissa * (TwoOverPi.Scaled(places) & (BigInteger.One << point + 2) - 1);
            BigInteger quarterTurns = (product >> point - 1) + 1 >> 1;
            var fraction = new Dyadic(product - (quarterTurns << point), -point);
            if (fraction.Magnitude > Wide<TLimbs>.Bits + 4 - spare)
                return (Wide<TLimbs>.Of(fraction) * WideMath<TLimbs>.Pi >> 1, (int)(quarterTurns & 3));
        }
    }

    /// <summary>
    /// The part of π/2 made of <paramref name="count"/> bits after the first <paramref name="skip"/>.
    /// </summary>
    private static Wide<TLimbs> HalfPiBits(int skip, int count)
    {
        Span<ulong> limbs = [.. WideMath<TLimbs>.PiLimbs];
        for (int bit = 0; bit < 64 * limbs.Length; bit++)
        {
            if (bit < skip || bit >= skip + count)
                limbs[bit / 64] &= ~(Limbs.TopBit >> bit);
        }

        // A run that starts inside a limb spills into one limb more than a wide number holds.
        int start = skip / 64, end = start + Wide<TLimbs>.Bits / 64;
        return new Wide<TLimbs>(false, -64 * start, limbs[start..]) + new Wide<TLimbs>(false, -64 * end, limbs[end..]);
    }
}
