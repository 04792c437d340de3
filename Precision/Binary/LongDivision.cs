using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision.Binary;

/// <summary>
/// Schoolbook division by a normalized four-limb divisor. Each quotient limb comes from the three leading limbs of the
/// remainder and a precomputed reciprocal (Möller and Granlund, "Improved division by invariant integers", 2011).
/// The last two steps leave out the limbs of the divisor that reach only the end of the guard limb.
/// </summary>
internal struct LongDivision
{
    private readonly ulong _d3, _d2, _reciprocal;
    private ulong _r3, _r2, _doubts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LongDivision(Significand dividend, Significand divisor)
    {
        (_r3, _r2, _d3, _d2) = (dividend.L3, dividend.L2, divisor.L3, divisor.L2);
        _reciprocal = Reciprocal(_d3, _d2);
    }

    /// <summary>
    /// Divides by a greater number, to four limbs and a guard limb that says only which way to round. It gives up where
    /// a step would need correcting or the result is near a tie; for random operands that is one time in 2⁵⁸.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryDivide(Significand dividend, Significand divisor, out Significand quotient)
    {
        var division = new LongDivision(dividend, divisor);
        ulong r1 = dividend.L0, r0 = dividend.Guard;

        ulong q3 = division.Step(dividend.L1), borrow = 0;
        r0 = SubtractProduct(r0, q3, divisor.L0, ref borrow);
        r1 = SubtractProduct(r1, q3, divisor.L1, ref borrow);
        division.Subtract(borrow);

        ulong q2 = division.Step(r1);
        borrow = High(q2, divisor.L0);
        r0 = SubtractProduct(r0, q2, divisor.L1, ref borrow);
        division.Subtract(borrow);

        ulong q1 = division.Step(r0);
        division.Subtract(High(q1, divisor.L1));
        ulong q0 = division.Step(0);

        // Each of the three products that were cut short leaves the top limb of the remainder up to a unit too large.
        ulong half = divisor.L3 >> 1;
        quotient = new(q3, q2, q1, q0, 0 - Bit(division._r3 > half));
        return division._doubts == 0 && division._r3 - half + 8 > 16;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong SubtractProduct(ulong a, ulong b, ulong c, ref ulong borrow) =>
        ~AddProduct(~a, b, c, ref borrow);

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

    /// <summary>Brings down a limb, and divides the three that then lead the remainder by two of the divisor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Step(ulong limb)
    {
        // The method needs a quotient that fits one limb.
        _doubts |= Bit(_r3 >= _d3);
        ulong fraction = _reciprocal * _r3 + _r2;
        ulong quotient = High(_reciprocal, _r3) + _r3 + Bit(fraction < _r2);

        // The remainder for quotient + 1, which is right or one too large.
        ulong product = _d2 * quotient, partial = limb - _d2, low = partial - product;
        ulong high = _r2 - _d3 - Bit(limb < _d2) - quotient * _d3 - High(_d2, quotient) - Bit(partial < product);
        ulong tooLarge = 0 - Bit(high >= fraction), restored = _d2 & tooLarge;
        _r2 = low + restored;
        _r3 = high + (_d3 & tooLarge) + Bit(_r2 < restored);
        quotient += 1 + tooLarge;

        if (_r3 >= _d3 && (_r3 > _d3 || _r2 >= _d2))
            (_r3, _r2, quotient) = (_r3 - _d3 - Bit(_r2 < _d2), _r2 - _d2, quotient + 1);
        return quotient;
    }

    /// <summary>
    /// Takes a borrow from the two leading limbs of the remainder, and notes if that makes it negative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Subtract(ulong borrow)
    {
        ulong fromTop = Bit(_r2 < borrow);
        _doubts |= Bit(_r3 < fromTop);
        (_r3, _r2) = (_r3 - fromTop, _r2 - borrow);
    }
}
