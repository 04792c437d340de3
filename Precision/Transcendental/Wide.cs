using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using FastFred.Precision.Binary;
using FastFred.Precision.Exact;

namespace FastFred.Precision.Transcendental;

/// <summary>The 128 bits in which the functions of <see cref="DoubleDouble"/> are evaluated.</summary>
[InlineArray(2)]
internal struct TwoLimbs
{
    private ulong _limb;
}

/// <summary>The 192 bits in which the special functions of <see cref="DoubleDouble"/> are evaluated.</summary>
[InlineArray(3)]
internal struct ThreeLimbs
{
    private ulong _limb;
}

/// <summary>The 320 bits in which the functions of <see cref="Octuple"/> are evaluated.</summary>
[InlineArray(5)]
internal struct FiveLimbs
{
    private ulong _limb;
}

/// <summary>
/// A scratch floating-point number with more bits and more range than the type it serves, so that plain formulas give
/// results good to that type's last bit and never overflow on the way. It truncates, and has no infinities or NaN.
/// </summary>
internal struct Wide<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>Below that of any other number, so that zero needs no special case in a sum.</summary>
    private const long ZeroExponent = -1L << 50;

    private TLimbs _limbs;

    // A whole word: copying a struct just after one byte of it was written stalls the processor.
    private long _sign;

    /// <summary>Creates a number from the leading limbs of its significand, the most significant first.</summary>
    public Wide(bool isNegative, long exponent, ReadOnlySpan<ulong> leading)
    {
        for (int i = 0; i < Math.Min(Length, leading.Length); i++)
            Significand[Length - 1 - i] = leading[i];
        (IsNegative, Exponent) = (isNegative, exponent);
        Normalize();
    }

    public static int Bits => 64 * Length;

    /// <summary>Enough bits for a special function's last place, where nothing cancels afterwards.</summary>
    public static int NeededBits => Bits - 44;

    /// <summary>⌊log₂|x|⌋.</summary>
    public long Exponent { readonly get; private set; }

    public bool IsNegative { readonly get => _sign != 0; private set => _sign = value ? 1 : 0; }

    public readonly bool IsZero => Exponent == ZeroExponent;

    /// <summary>The limbs, least significant first.</summary>
    [UnscopedRef]
    public Span<ulong> Significand
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<TLimbs, ulong>(ref _limbs), Length);
    }

    public Dyadic Exact
    {
        get
        {
            BigInteger magnitude = 0;
            for (int i = Length - 1; i >= 0; i--)
                magnitude = magnitude << 64 | Significand[i];
            return new(IsNegative ? -magnitude : magnitude, Exponent + 1 - Bits);
        }
    }

    private static int Length => Unsafe.SizeOf<TLimbs>() / sizeof(ulong);

    public static implicit operator Wide<TLimbs>(double value)
    {
        (ulong mantissa, int exponent) = Dyadic.Split(value);
        int shift = BitOperations.LeadingZeroCount(mantissa);
        long leading = value == 0 ? ZeroExponent : exponent + 63 - shift;
        Wide<TLimbs> result = new() { IsNegative = value < 0, Exponent = leading };
        result.Significand[^1] = mantissa << shift;
        return result;
    }

    /// <summary>The leading bits, to choose a reduction or start an iteration.</summary>
    public static explicit operator double(Wide<TLimbs> value)
    {
        double magnitude = Math.ScaleB((long)(value.Significand[^1] >> 1), int.CreateSaturating(value.Exponent - 62));
        return value.IsNegative ? -magnitude : magnitude;
    }

    public static Wide<TLimbs> Of(Dyadic value)
    {
        Wide<TLimbs> result = new() { IsNegative = value.Mantissa.Sign < 0, Exponent = value.Magnitude };
        value.CopyLeadingBits(result.Significand);
        result.Normalize();
        return result;
    }

    public static Wide<TLimbs> operator -(Wide<TLimbs> a) => a with { IsNegative = !a.IsNegative && !a.IsZero };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Wide<TLimbs> operator +(Wide<TLimbs> a, Wide<TLimbs> b)
    {
        if (a.Exponent < b.Exponent || (a.Exponent == b.Exponent && Limbs.Compare(a.Significand, b.Significand) < 0))
            (a, b) = (b, a);

        Limbs.ShiftRight(b.Significand, a.Exponent - b.Exponent);
        bool subtract = a.IsNegative != b.IsNegative;
        ulong carry = Limbs.Add(a.Significand, b.Significand, subtract, a.Significand);
        if (subtract)
        {
            a.Normalize();
        }
        else if (carry != 0)
        {
            Limbs.ShiftRight(a.Significand, 1);
            a.Significand[^1] |= Limbs.TopBit;
            a.Exponent++;
        }

        return a;
    }

    public static Wide<TLimbs> operator -(Wide<TLimbs> a, Wide<TLimbs> b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Wide<TLimbs> operator *(Wide<TLimbs> a, Wide<TLimbs> b)
    {
        if (a.IsZero || b.IsZero)
            return 0;

        Unsafe.SkipInit(out InlineArray6<ulong> product);
        Limbs.MultiplyUpper(a.Significand, b.Significand, product);
        int shift = (int)(~product[Length] >> 63);
        for (int i = 0; i < Length; i++)
            a.Significand[i] = product[i + 1] << shift | product[i] >> 63 & (uint)shift;
        a.Exponent += b.Exponent + 1 - shift;
        a.IsNegative ^= b.IsNegative;
        return a;
    }

    /// <summary>Divides by a number that is not zero, through Newton's iteration for its reciprocal.</summary>
    public static Wide<TLimbs> operator /(Wide<TLimbs> a, Wide<TLimbs> b)
    {
        Wide<TLimbs> one = 1, divisor = b >> b.Exponent, reciprocal = 1 / (double)divisor;
        for (int bits = 50; bits < Bits; bits *= 2)
            reciprocal += reciprocal * (one - divisor * reciprocal);
        return a * reciprocal >> b.Exponent;
    }

    /// <summary>Multiplies by a power of two.</summary>
    public static Wide<TLimbs> operator <<(Wide<TLimbs> a, long power) =>
        a.IsZero ? a : a with { Exponent = a.Exponent + power };

    /// <summary>Divides by a power of two.</summary>
    public static Wide<TLimbs> operator >>(Wide<TLimbs> a, long power) => a << -power;

    /// <summary>The root of a number that is not negative, through Newton's iteration for its reciprocal.</summary>
    public static Wide<TLimbs> Sqrt(Wide<TLimbs> a)
    {
        if (a.IsZero)
            return a;
        long half = a.Exponent >> 1;
        Wide<TLimbs> one = 1, square = a >> 2 * half, reciprocal = 1 / Math.Sqrt((double)square);
        for (int bits = 50; bits < Bits; bits *= 2)
            reciprocal += reciprocal * (one - square * reciprocal * reciprocal) >> 1;
        return square * reciprocal << half;
    }

    public static Wide<TLimbs> Abs(Wide<TLimbs> a) => a with { IsNegative = false };

    /// <summary>This number with more limbs or fewer.</summary>
    public Wide<TOther> Resize<TOther>()
        where TOther : unmanaged
    {
        Wide<TLimbs> leading = this;
        leading.Significand.Reverse();
        return new(IsNegative, Exponent, leading.Significand);
    }

    /// <summary>Whether adding this number to another would change none of its bits.</summary>
    public readonly bool IsNegligibleBeside(Wide<TLimbs> other) => IsZero || Exponent < other.Exponent - Bits;

    private void Normalize()
    {
        Exponent -= Limbs.Normalize(Significand);
        if (Significand[^1] == 0)
            (IsNegative, Exponent) = (false, ZeroExponent);
    }
}
