using FastFred.Precision.Exact;
using FastFred.Precision.Transcendental;

namespace FastFred.Precision;

/// <summary>What the code common to both number types needs from each of them.</summary>
internal interface IExtended<T> : IFloatingPointIeee754<T>
    where T : struct, IExtended<T>
{
    /// <summary>The nominal length of the significand.</summary>
    static abstract int Bits { get; }

    /// <summary>The exact value of a finite number.</summary>
    Dyadic Exact { get; }

    /// <summary>The magnitudes that round to that of this finite, nonzero number.</summary>
    (Dyadic Least, Dyadic Greatest, bool IncludesEnds) RoundingInterval { get; }

    /// <summary>The number nearest to an exact value.</summary>
    static abstract T Nearest(Dyadic value);

    /// <summary>
    /// A power of two that divides every rounding boundary near 2^<paramref name="magnitude"/>: of the bits of a value
    /// below it, rounding asks only whether any is set.
    /// </summary>
    static abstract long StickyExponent(long magnitude);

    static abstract T FromDouble(double value);

    double ToDouble();
}

/// <summary>A number type together with the wider format in which its elementary functions are evaluated.</summary>
internal interface IExtended<T, TLimbs> : IExtended<T>
    where T : struct, IExtended<T, TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>Whether <see cref="Widen"/> keeps every bit of this number.</summary>
    bool WidensExactly { get; }

    /// <summary>Widens a finite number.</summary>
    Wide<TLimbs> Widen();

    static abstract T Narrow(Wide<TLimbs> value);
}
