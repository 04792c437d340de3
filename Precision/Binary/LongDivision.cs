using static FastFred.Precision.Limbs;

namespace FastFred.Precision;

/// <summary>
/// Schoolbook division by a normalized four-limb divisor. Each quotient limb comes from the three leading limbs of the
/// remainder and a precomputed reciprocal (Möller and Granlund, "Improved division by invariant integers", 2011), and
/// is one too large with a probability near 2⁻⁶³.
/// </summary>
internal struct LongDivision
{
    private readonly ulong _d3, _d2, _d1, _d0, _reciprocal;
    private ulong _r3, _r2, _r1, _r0;

    /// <summary>Starts with the four upper limbs of the dividend, which must be less than the divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LongDivision(Significand dividend, Significand divisor)
    {
        (_r3, _r2, _r1, _r0) = (dividend.L3, dividend.L2, dividend.L1, dividend.L0);
        (_d3, _d2, _d1, _d0) = (divisor.L3, divisor.L2, divisor.L1, divisor.L0);
        _reciprocal = Reciprocal(_d3, _d2);
    }

    /// <summary>
    /// A guard limb that rounds the quotient as the remainder does. There are no ties: a quotient of two 256-bit
    /// numbers never has exactly 257 bits.
    /// </summary>
    public readonly ulong Guard
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // The carry out of remainder + ~(divisor / 2) is set when the remainder is the greater.
            ulong carry = 0;
            Add(_r0, ~(_d0 >> 1 | _d1 << 63), ref carry);
            Add(_r1, ~(_d1 >> 1 | _d2 << 63), ref carry);
            Add(_r2, ~(_d2 >> 1 | _d3 << 63), ref carry);
            Add(_r3, ~(_d3 >> 1), ref carry);
            return carry << 63 | Bit((_r3 | _r2 | _r1 | _r0) != 0);
        }
    }

    /// <summary>Brings down one limb of the dividend and returns one of the quotient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next(ulong limb)
    {
        ulong quotient = ((_r3 ^ _d3) | (_r2 ^ _d2)) == 0 ? ulong.MaxValue : Estimate();

        // r - q·d = ~(~r + q·d).
        ulong carry = 0, top = _r3;
        ulong r0 = ~AddProduct(~limb, quotient, _d0, ref carry), r1 = ~AddProduct(~_r0, quotient, _d1, ref carry);
        ulong r2 = ~AddProduct(~_r1, quotient, _d2, ref carry), r3 = ~AddProduct(~_r2, quotient, _d3, ref carry);
        if (carry > top)
        {
            quotient--;
            carry = 0;
            (r0, r1) = (Add(r0, _d0, ref carry), Add(r1, _d1, ref carry));
            (r2, r3) = (Add(r2, _d2, ref carry), Add(r3, _d3, ref carry));
        }

        (_r3, _r2, _r1, _r0) = (r3, r2, r1, r0);
        return quotient;
    }

    /// <summary>⌊(2¹⁹² − 1) / (high·2⁶⁴ + low)⌋ − 2⁶⁴.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reciprocal(ulong high, ulong low)
    {
        // Start from the reciprocal of the high limb. Each of the two terms that the low limb adds to
        // reciprocal × divisor can overflow it, and is paid for by up to two units.
        ulong reciprocal = (ulong)(new UInt128(~high, ulong.MaxValue) / high);
        ulong middle = high * reciprocal + low;
        ulong once = Bit(middle < low), twice = once & Bit(middle >= high);
        reciprocal -= once + twice;
        middle -= (once + twice) * high;

        ulong term = High(reciprocal, low);
        middle += term;
        once = Bit(middle < term);
        twice = once & (Bit(middle > high) | Bit(middle == high) & Bit(reciprocal * low >= low));
        return reciprocal - once - twice;
    }

    /// <summary>The quotient of the three leading limbs of the remainder by the two of the divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong Estimate()
    {
        ulong fraction = _reciprocal * _r3 + _r2;
        ulong quotient = High(_reciprocal, _r3) + _r3 + Bit(fraction < _r2);

        // The two low limbs of the remainder for quotient + 1.
        ulong product = _d2 * quotient, partial = _r1 - _d2, low = partial - product;
        ulong high = _r2 - quotient * _d3 - _d3 - Bit(_r1 < _d2) - High(_d2, quotient) - Bit(partial < product);

        ulong tooLarge = 0 - Bit(high >= fraction), restored = _d2 & tooLarge;
        low += restored;
        high += (_d3 & tooLarge) + Bit(low < restored);
        quotient += 1 + tooLarge;
        return high >= _d3 && (high > _d3 || low >= _d2) ? quotient + 1 : quotient;
    }
}
