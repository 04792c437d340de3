global using OctupleMath = FastFred.Precision.Transcendental.Elementary<
    FastFred.Precision.Octuple, FastFred.Precision.Transcendental.FiveLimbs>;
using FastFred.Precision.Binary;
using FastFred.Precision.Transcendental;
using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision;

/// <summary>
/// A binary floating-point number with a 256-bit significand (77 decimal digits) and a 32-bit exponent.
/// </summary>
/// <remarks>
/// Addition, subtraction, multiplication, division, square root, fused multiply-add, parsing and conversions are
/// correctly rounded to nearest, ties to even. There are signed zeros, infinities and NaN, but no subnormal numbers.
/// </remarks>
public readonly partial struct Octuple
    : IFloatingPointIeee754<Octuple>, IMinMaxValue<Octuple>, IUtf8SpanFormattable, IExtended<Octuple, FiveLimbs>
{
    private const int Bits = 256;
    private const long Bias = 1L << 31;

    /// <summary>The biased exponent of the infinities and NaN. That of zero is 0.</summary>
    private const long NotFinite = uint.MaxValue;

    // The top bit of _l3 is the leading one. All limbs of zero and infinity are 0; those of NaN are not.
    private readonly ulong _l0, _l1, _l2, _l3;

    // The sign in the top bit and the biased exponent in the lower half.
    private readonly long _head;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Octuple(long sign, long exponent, ulong l3, ulong l2 = 0, ulong l1 = 0, ulong l0 = 0)
    {
        _l0 = l0;
        _l1 = l1;
        _l2 = l2;
        _l3 = l3;
        _head = sign << 63 | exponent;
    }

    /// <inheritdoc/>
    public static Octuple One => new(0, Bias, TopBit);

    /// <inheritdoc/>
    public static Octuple E =>
        new(0, Bias + 1, 0xADF85458A2BB4A9A, 0xAFDC5620273D3CF1, 0xD8B9C583CE2D3695, 0xA9E13641146433FC);

    /// <inheritdoc/>
    public static Octuple Pi =>
        new(0, Bias + 1, 0xC90FDAA22168C234, 0xC4C6628B80DC1CD1, 0x29024E088A67CC74, 0x020BBEA63B139B22);

    /// <summary>The least positive number, 2^−2147483647. It is not the gap between 1 and the next number.</summary>
    public static Octuple Epsilon => new(0, 1, TopBit);

    /// <summary>The greatest finite number, just below 2^2147483647.</summary>
    public static Octuple MaxValue => new(0, NotFinite - 1, ~0UL, ~0UL, ~0UL, ~0UL);

    private long BiasedExponent => (uint)_head;

    /// <summary>−1 if the sign bit is set, and otherwise 0.</summary>
    private long SignMask => _head >> 63;

    /// <summary>Whether the number is finite and not zero.</summary>
    private bool IsOrdinary => (uint)_head - 1 < uint.MaxValue - 1;

    private Significand Significand
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_l3, _l2, _l1, _l0, 0);
    }

    /// <summary>±1 for an ordinary number and otherwise the number itself: all that special cases depend on.</summary>
    private double Kind =>
        double.CopySign(IsOrdinary ? 1 : IsZero(this) ? 0 : _l3 == 0 ? double.PositiveInfinity : double.NaN, SignMask);

    /// <inheritdoc/>
    public static bool IsFinite(Octuple value) => value.BiasedExponent != NotFinite;

    /// <inheritdoc/>
    public static bool IsNaN(Octuple value) => value.BiasedExponent == NotFinite && value._l3 != 0;

    /// <inheritdoc/>
    public static bool IsNegative(Octuple value) => value.SignMask != 0;

    /// <inheritdoc/>
    public static bool IsZero(Octuple value) => value.BiasedExponent == 0;

    /// <summary>Always false: there are no subnormal numbers.</summary>
    public static bool IsSubnormal(Octuple value) => false;

    /// <inheritdoc/>
    public static Octuple Abs(Octuple value) => value.WithSign(0);

    /// <inheritdoc/>
    public static Octuple operator -(Octuple value) => value.WithSign(~value.SignMask);

    /// <inheritdoc/>
    public static bool operator ==(Octuple left, Octuple right) => Order(left, right) == 0;

    /// <inheritdoc/>
    public static bool operator <(Octuple left, Octuple right) => Order(left, right) < 0;

    /// <inheritdoc/>
    public static bool operator <=(Octuple left, Octuple right) => Order(left, right) <= 0;

    /// <inheritdoc/>
    public static int ILogB(Octuple x) => (int)(x.BiasedExponent - Bias);

    /// <inheritdoc/>
    public static Octuple ScaleB(Octuple x, int n) =>
        x.IsOrdinary ? Round(x.SignMask, x.BiasedExponent + n, x.Significand) : x;

    /// <inheritdoc/>
    public static Octuple BitIncrement(Octuple x)
    {
        if (!x.IsOrdinary)
            return IsZero(x) ? Epsilon : IsNegativeInfinity(x) ? MinValue : x;
        if (!IsNegative(x))
            return Round(0, x.BiasedExponent, new(x._l3, x._l2, x._l1, x._l0, ulong.MaxValue));

        Significand less = Significand.Sum(x.Significand, new(~0UL, ~0UL, ~0UL, ~0UL, 0), 0);
        if (less.L3 >= TopBit)
            return Round(-1, x.BiasedExponent, less);
        return x.BiasedExponent == 1 ? NegativeZero : new(-1, x.BiasedExponent - 1, ~0UL, ~0UL, ~0UL, ~0UL);
    }

    /// <inheritdoc/>
    public static Octuple Truncate(Octuple x)
    {
        long kept = x.BiasedExponent - Bias + 1;
        if (kept <= 0)
            return new(x.SignMask, 0, 0);
        return new(x.SignMask, x.BiasedExponent,
            Keep(x._l3, kept), Keep(x._l2, kept - 64), Keep(x._l1, kept - 128), Keep(x._l0, kept - 192));

        static ulong Keep(ulong limb, long bits) => bits <= 0 ? 0 : bits >= 64 ? limb : limb & ~(~0UL >> (int)bits);
    }

    /// <inheritdoc/>
    public override int GetHashCode() =>
        IsOrdinary ? HashCode.Combine(_head, _l3, _l2, _l1, _l0) : Kind.GetHashCode();

    /// <summary>A number with the sign of left − right, or NaN if they are unordered.</summary>
    private static double Order(in Octuple left, in Octuple right)
    {
        if (IsNaN(left) || IsNaN(right))
            return double.NaN;
        if (left.SignMask != right.SignMask)
            return IsZero(left) && IsZero(right) ? 0 : left.SignMask - right.SignMask;

        long order = left._head != right._head ? left._head - right._head
            : left._l3 != right._l3 ? left._l3.CompareTo(right._l3)
            : CompareLowerLimbs(left, right);
        return IsNegative(left) ? -order : order;
    }

    private static int CompareLowerLimbs(in Octuple left, in Octuple right) =>
        Compare([left._l0, left._l1, left._l2], [right._l0, right._l1, right._l2]);

    /// <summary>Rounds a significand whose top bit is set, to nearest with ties to even.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octuple Round(long sign, long exponent, Significand value)
    {
        if (value.L0 == ulong.MaxValue || (ulong)(exponent - 1) >= NotFinite - 1)
            return RoundWithCarry(sign, exponent, value.L3, value.L2, value.L1, value.L0, value.Guard);
        return new(sign, exponent, value.L3, value.L2, value.L1, value.L0 + RoundsUp(value.L0, value.Guard));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong RoundsUp(ulong last, ulong guard) => Bit((guard | last & 1) > TopBit);

    /// <summary>The rare cases of rounding: a carry out of the last limb, overflow and underflow.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple RoundWithCarry(long sign, long exponent, ulong l3, ulong l2, ulong l1, ulong l0, ulong guard)
    {
        if (exponent <= 0)
        {
            bool aboveHalfEpsilon = exponent == 0 && (l3 << 1 | l2 | l1 | l0 | guard) != 0;
            return aboveHalfEpsilon ? new(sign, 1, TopBit) : new(sign, 0, 0);
        }

        Significand rounded = Significand.Sum(new(l3, l2, l1, l0, 0), new(0, 0, 0, RoundsUp(l0, guard), 0), 0);
        if (rounded.L3 == 0)
            exponent++;
        return exponent >= NotFinite
            ? new(sign, NotFinite, 0)
            : new(sign, exponent, rounded.L3 | TopBit, rounded.L2, rounded.L1, rounded.L0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Octuple WithSign(long sign) => new(sign, BiasedExponent, _l3, _l2, _l1, _l0);
}
