using FastFred.Precision.Binary;

namespace FastFred.Precision;

public readonly partial struct Octuple
{
    /// <summary>The 64 bits of a finite magnitude from the one worth 2^exponent up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ulong BitsFrom(int exponent)
    {
        long position = exponent - (BiasedExponent - Bias - (Bits - 1));
        return Limb(position >> 6) >> (int)position | Limb((position >> 6) + 1) << 1 << ~(int)position;
    }

    /// <summary>The number nearest to 2^exponent times an integer of five limbs or more, which it overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Octuple FromTwosComplement(Span<ulong> limbs, int exponent)
    {
        long sign = (long)limbs[^1] >> 63;
        ulong carry = (ulong)-sign, any = 0;
        foreach (ref ulong limb in limbs)
            any |= limb = Limbs.Add(limb ^ (ulong)sign, 0, ref carry);
        if (any == 0)
            return Zero;
        long leading = exponent + 64L * limbs.Length - 1 - Limbs.Normalize(limbs);
        return Round(sign, leading + Bias, Significand.Leading(limbs));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Limb(long index) => index switch { 0 => _l0, 1 => _l1, 2 => _l2, 3 => _l3, _ => 0 };
}
