using FastFred.Precision.Exact;
using FastFred.Precision.Transcendental;

namespace FastFred.Precision;

public readonly partial struct DoubleDouble
{
    private Dyadic Exact => Dyadic.Of(High) + Dyadic.Of(Low);

    /// <summary>A bound on the number of bits from the first of the high part to the last of the low part.</summary>
    private int Span => Low == 0 ? 53 : Math.ILogB(High) - Math.ILogB(Low) + 53;

    (Dyadic, Dyadic, bool) IExtended<DoubleDouble>.RoundingInterval
    {
        get
        {
            // Half the lesser gap around the low part: where the gaps differ, the wider may reach another high part.
            double low = Math.Abs(Low);
            var radius = new Dyadic(1, Math.ILogB(low - Math.BitDecrement(low)) - 1);
            Dyadic center = Abs(this).Exact;
            return (center - radius, center + radius, double.IsNormal(low) && Dyadic.Split(low).Mantissa % 2 == 0);
        }
    }

    bool IExtended<DoubleDouble, TwoLimbs>.WidensExactly => Span < Wide<TwoLimbs>.Bits;

    /// <summary>Converts exactly.</summary>
    public static implicit operator DoubleDouble(double value) => new((value, 0));

    /// <summary>Converts exactly.</summary>
    public static implicit operator DoubleDouble(long value) => OrderedSum(value & ~0xFFFFFFFFL, value & 0xFFFFFFFFL);

    /// <summary>Converts exactly.</summary>
    public static implicit operator DoubleDouble(ulong value) =>
        OrderedSum(value & ~0xFFFFFFFFUL, value & 0xFFFFFFFFUL);

    /// <summary>Rounds to nearest.</summary>
    public static explicit operator double(DoubleDouble value) => value.High;

    // The low part can be as small as the least double, however large the high part is.
    static long IExtended<DoubleDouble>.StickyExponent(long magnitude) => Math.Max(magnitude - 2100, -1076);

    private static DoubleDouble Nearest(Dyadic value)
    {
        double high = value.ToDouble();
        return double.IsNormal(high) ? new DoubleDouble(high, (value - Dyadic.Of(high)).ToDouble()) : high;
    }

    Wide<TwoLimbs> IExtended<DoubleDouble, TwoLimbs>.Widen() => (Wide<TwoLimbs>)High + Low;

    static DoubleDouble IExtended<DoubleDouble, TwoLimbs>.Narrow(Wide<TwoLimbs> value)
    {
        // The last 16 bits hold the rounding errors of the wide evaluation. Left in, they would give an exact result,
        // such as the cube root of 27, a spurious low part.
        ulong upper = value.Significand[1], lower = value.Significand[0];
        long tail = (long)((upper & 0x7FF) << 48 | lower >> 16) + (long)(lower >> 15 & 1);
        DoubleDouble leading = OrderedSum((long)(upper >> 11) * (double)(1L << 59), tail & ~0xFFL);
        DoubleDouble magnitude = OrderedSum(leading.High, leading.Low + (tail & 0xFF));
        return ScaleB(value.IsNegative ? -magnitude : magnitude, int.CreateSaturating(value.Exponent - 111));
    }
}
