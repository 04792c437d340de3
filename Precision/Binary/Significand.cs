using static FastFred.Precision.Limbs;

namespace FastFred.Precision;

/// <summary>
/// Four limbs and a guard limb below them. Everything here is unrolled and inlined, so that the common cases of
/// Octuple arithmetic run in registers.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Significand(ulong l3, ulong l2, ulong l1, ulong l0, ulong guard)
{
    /// <summary>How far <see cref="UpperProduct"/> can fall short, in units of the guard limb.</summary>
    public const ulong ProductShortfall = 64;

    public readonly ulong L3 = l3, L2 = l2, L1 = l1, L0 = l0, Guard = guard;

    /// <summary>The five leading limbs, with the last bit set if any limb below them is not zero.</summary>
    public static Significand Leading(ReadOnlySpan<ulong> limbs) =>
        new(limbs[^1], limbs[^2], limbs[^3], limbs[^4], limbs[^5] | Bit(limbs[..^5].ContainsAnyExcept(0UL)));

    /// <summary>The top of the product of two four-limb numbers, from 13 of its 16 partial products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Significand UpperProduct(in Significand a, in Significand b)
    {
        // The guard column gives up three bits so that its seven terms add without carries.
        ulong eighth = (High(a.L0, b.L2) >> 3) + (High(a.L1, b.L1) >> 3) + (High(a.L2, b.L0) >> 3)
            + (a.L0 * b.L3 >> 3) + (a.L1 * b.L2 >> 3) + (a.L2 * b.L1 >> 3) + (a.L3 * b.L0 >> 3);

        ulong l0 = eighth >> 61, carry = 0;
        Accumulate(ref l0, ref carry, High(a.L0, b.L3));
        Accumulate(ref l0, ref carry, High(a.L1, b.L2));
        Accumulate(ref l0, ref carry, High(a.L2, b.L1));
        Accumulate(ref l0, ref carry, High(a.L3, b.L0));
        Accumulate(ref l0, ref carry, a.L1 * b.L3);
        Accumulate(ref l0, ref carry, a.L2 * b.L2);
        Accumulate(ref l0, ref carry, a.L3 * b.L1);

        ulong l1 = carry;
        carry = 0;
        Accumulate(ref l1, ref carry, High(a.L1, b.L3));
        Accumulate(ref l1, ref carry, High(a.L2, b.L2));
        Accumulate(ref l1, ref carry, High(a.L3, b.L1));
        Accumulate(ref l1, ref carry, a.L2 * b.L3);
        Accumulate(ref l1, ref carry, a.L3 * b.L2);

        ulong l2 = carry, l3 = High(a.L3, b.L3);
        Accumulate(ref l2, ref l3, High(a.L2, b.L3));
        Accumulate(ref l2, ref l3, High(a.L3, b.L2));
        Accumulate(ref l2, ref l3, a.L3 * b.L3);
        return new(l3, l2, l1, l0, eighth << 3);
    }

    /// <summary>The sum of a, b and a carry, modulo 2³²⁰.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Significand Sum(Significand a, Significand b, ulong carry)
    {
        ulong guard = Add(a.Guard, b.Guard, ref carry);
        ulong l0 = Add(a.L0, b.L0, ref carry), l1 = Add(a.L1, b.L1, ref carry), l2 = Add(a.L2, b.L2, ref carry);
        return new(a.L3 + b.L3 + carry, l2, l1, l0, guard);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Significand operator ^(Significand a, ulong mask) =>
        new(a.L3 ^ mask, a.L2 ^ mask, a.L1 ^ mask, a.L0 ^ mask, a.Guard ^ mask);

    /// <summary>Shifts left by 0 to 63 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Significand operator <<(Significand a, int bits)
    {
        int rest = ~bits;
        return new(a.L3 << bits | a.L2 >> 1 >> rest, a.L2 << bits | a.L1 >> 1 >> rest,
            a.L1 << bits | a.L0 >> 1 >> rest, a.L0 << bits | a.Guard >> 1 >> rest, a.Guard << bits);
    }

    /// <summary>Shifts right by any positive count. The last bit is sticky: it is set if a set bit fell off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Significand ShiftRight(long count)
    {
        ulong l3 = L3, l2 = L2, l1 = L1, l0 = L0, guard = Guard;
        if (count > 63)
        {
            for (count = Math.Min(count, 321); count > 63; count -= 64)
                (l3, l2, l1, l0, guard) = (0, l3, l2, l1, l0 | Bit(guard != 0));
            if (count == 0)
                return new(l3, l2, l1, l0, guard);
        }

        int bits = (int)count, rest = -bits;
        return new(l3 >> bits, l2 >> bits | l3 << rest, l1 >> bits | l2 << rest, l0 >> bits | l1 << rest,
            guard >> bits | l0 << rest | Bit(guard << rest != 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref ulong sum, ref ulong carries, ulong term)
    {
        sum += term;
        carries += Bit(sum < term);
    }
}
