using FastFred.Precision.Binary;
using FastFred.Precision.Exact;
using FastFred.Precision.Transcendental;
using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision;

public readonly partial struct Octuple
{
    private Dyadic Exact
    {
        get
        {
            BigInteger magnitude = (BigInteger)new UInt128(_l3, _l2) << 128 | new UInt128(_l1, _l0);
            return new(IsNegative(this) ? -magnitude : magnitude, IsZero(this) ? 0 : ILogB(this) - (Bits - 1L));
        }
    }

    (Dyadic, Dyadic, bool) IExtended<Octuple>.RoundingInterval
    {
        get
        {
            (BigInteger mantissa, long exponent) = Abs(this).Exact;
            int quartersBelow = mantissa.IsPowerOfTwo ? 1 : 2;
            return (new(4 * mantissa - quartersBelow, exponent - 2), new(4 * mantissa + 2, exponent - 2),
                mantissa.IsEven);
        }
    }

    bool IExtended<Octuple, FiveLimbs>.WidensExactly => true;

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(double value)
    {
        long sign = BitConverter.DoubleToInt64Bits(value) >> 63;
        if (!double.IsFinite(value))
            return new(sign, NotFinite, double.IsNaN(value) ? TopBit : 0);
        (ulong mantissa, int exponent) = Dyadic.Split(value);
        return FromInteger(sign, mantissa, exponent);
    }

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(long value) =>
        FromInteger(value >> 63, (ulong)(value < 0 ? -value : value), 0);

    /// <summary>Converts exactly.</summary>
    public static implicit operator Octuple(ulong value) => FromInteger(0, value, 0);

    /// <summary>Rounds to nearest. It is exact unless the two parts together span more than 256 bits.</summary>
    public static implicit operator Octuple(DoubleDouble value) =>
        value.Low == 0 ? value.High : (Octuple)value.High + value.Low;

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator double(Octuple value)
    {
        if (!value.IsOrdinary)
            return value.Kind;

        // The unit in the last place stops falling at that of the subnormal doubles.
        long exponent = ILogB(value), unit = Math.Max(exponent - 52, -1074);
        Significand aligned = value.Significand.ShiftRight(unit + 63 - exponent);
        ulong guard = aligned.L2 | Bit((aligned.L1 | aligned.L0 | aligned.Guard) != 0);
        return value.Kind * Math.ScaleB((long)(aligned.L3 + RoundsUp(aligned.L3, guard)), (int)unit);
    }

    /// <summary>Rounds to the nearest double, and what remains to the nearest double again.</summary>
    public static explicit operator DoubleDouble(Octuple value)
    {
        double high = (double)value;
        return double.IsFinite(high) ? new DoubleDouble(high, (double)(value - high)) : high;
    }

    static long IExtended<Octuple>.StickyExponent(long magnitude) => magnitude - Bits - 2;

    private static Octuple Nearest(Dyadic value)
    {
        if (value.Mantissa.IsZero)
            return Zero;
        Span<ulong> limbs = stackalloc ulong[5];
        value.CopyLeadingBits(limbs);
        return Round(value.Mantissa.Sign >> 1, value.Magnitude + Bias, Significand.Leading(limbs));
    }

    private static Octuple Narrow(Wide<FiveLimbs> value) => value.IsZero
        ? Zero
        : Round(value.IsNegative ? -1 : 0, value.Exponent + Bias, Significand.Leading(value.Significand));

    private static Octuple FromInteger(long sign, ulong magnitude, int scale)
    {
        int shift = BitOperations.LeadingZeroCount(magnitude);
        return magnitude == 0 ? new(sign, 0, 0) : new(sign, Bias + scale + 63 - shift, magnitude << shift);
    }

    private Wide<FiveLimbs> Widen() => new(IsNegative(this), ILogB(this), [_l3, _l2, _l1, _l0]);

    Wide<FiveLimbs> IExtended<Octuple, FiveLimbs>.Widen() => Widen();

    static Octuple IExtended<Octuple, FiveLimbs>.Narrow(Wide<FiveLimbs> value) => Narrow(value);
}
