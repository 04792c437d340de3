namespace FastFred.Precision;

/// <summary>Writes x as angle + quadrant·π/2, with |angle| at most about π/4 and accurate however small it is.</summary>
internal static class AngleReduction<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>The greatest exponent of an argument. It takes as many bits of π, about a second's work.</summary>
    public const int GreatestExponent = 1 << 20;

    /// <summary>The trailing zeros of <see cref="Head"/>, which make its product with a shorter integer exact.</summary>
    private const int SpareBits = 32;

    private static readonly Wide<TLimbs> Head = HalfPiBits(0, Wide<TLimbs>.Bits - SpareBits);
    private static readonly Wide<TLimbs> Tail = HalfPiBits(Wide<TLimbs>.Bits - SpareBits, Wide<TLimbs>.Bits);

    public static (Wide<TLimbs> Angle, int Quadrant) Reduce<T>(T x)
        where T : struct, IExtended<T, TLimbs>
    {
        double quarterTurns = Math.Round(x.ToDouble() * (2 / Math.PI));
        if (quarterTurns == 0)
            return (x.Widen(), 0);

        // Cody and Waite: the first difference is exact, and the second is good unless it cancels too.
        if (Math.Abs(quarterTurns) < 1 << SpareBits - 2 && x.WidensExactly)
        {
            Wide<TLimbs> tail = quarterTurns * Tail, angle = x.Widen() - quarterTurns * Head - tail;
            if (angle.Exponent >= tail.Exponent - 4)
                return (angle, (int)quarterTurns);
        }

        return Reduce(x.Exact);
    }

    /// <summary>Divides by π/2 in fixed point, with more bits until enough of them survive in the remainder.</summary>
    private static (Wide<TLimbs> Angle, int Quadrant) Reduce(Dyadic x)
    {
        for (int spare = 3 * Wide<TLimbs>.Bits; ; spare *= 2)
        {
            int places = (int)x.Magnitude + spare;
            BigInteger halfPi = PiDigits.Scaled(places - 1), scaled = x.Truncate(-places);
            BigInteger turns = (scaled + scaled.Sign * (halfPi >> 1)) / halfPi;
            var angle = new Dyadic(scaled - turns * halfPi, -places);
            if (angle.Magnitude > Wide<TLimbs>.Bits + 4 - spare)
                return (Wide<TLimbs>.Of(angle), (int)(turns & 3));
        }
    }

    /// <summary>The part of π/2 made of <paramref name="count"/> bits after the first <paramref name="skip"/>.</summary>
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
