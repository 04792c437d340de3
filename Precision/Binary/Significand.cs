using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision.Binary;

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

        Column l0 = new Column(eighth >> 61) + High(a.L0, b.L3) + High(a.L1, b.L2) + High(a.L2, b.L1) + High(a.L3, b.L0)
            + a.L1 * b.L3 + a.L2 * b.L2 + a.L3 * b.L1;
        Column l1 = new Column(l0.Carry) + High(a.L1, b.L3) + High(a.L2, b.L2) + High(a.L3, b.L1)
            + a.L2 * b.L3 + a.L3 * b.L2;
        Column l2 = new Column(l1.Carry) + High(a.L2, b.L3) + High(a.L3, b.L2) + a.L3 * b.L3;
        return new(High(a.L3, b.L3) + l2.Carry, l2.Sum, l1.Sum, l0.Sum, eighth << 3);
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

    /// <summary>Shifts left by 1 to 63 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Significand operator <<(Significand a, int bits)
    {
        int rest = -bits;
        return new(a.L3 << bits | a.L2 >> rest, a.L2 << bits | a.L1 >> rest, a.L1 << bits | a.L0 >> rest,
            a.L0 << bits | a.Guard >> rest, a.Guard << bits);
    }

    /// <summary>Shifts left by one bit or none, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Significand DoubleIf(ulong bit) => new(L3 << (int)bit | L2 >> 63 & bit, L2 << (int)bit | L1 >> 63 & bit,
        L1 << (int)bit | L0 >> 63 & bit, L0 << (int)bit | Guard >> 63 & bit, Guard << (int)bit);

    /// <summary>
    /// Shifts right by any positive count. The last bit is sticky: it is set if a set bit of the four limbs fell off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Significand ShiftRight(long count)
    {
        if (count < 64)
            return ShiftRightWithinLimb((int)count);

        ulong l3 = L3, l2 = L2, l1 = L1, l0 = L0, guard = Guard;
        for (count = Math.Min(count, 321); count >= 64; count -= 64)
            (l3, l2, l1, l0, guard) = (0, l3, l2, l1, l0 | Bit(guard != 0));
        if (count == 0)
            return new(l3, l2, l1, l0, guard);
        guard |= Bit(guard << -(int)count != 0) << (int)count;
        return new Significand(l3, l2, l1, l0, guard).ShiftRightWithinLimb((int)count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Significand ShiftRightWithinLimb(int bits)
    {
        int rest = -bits;
        return new(L3 >> bits, L2 >> bits | L3 << rest, L1 >> bits | L2 << rest, L0 >> bits | L1 << rest,
            Guard >> bits | L0 << rest);
    }

    /// <summary>
    /// A sum of a small carry and up to seven limbs. .NET cannot add with carry, so the carry out is recovered from a
    /// second sum, of the limbs without their last three bits: half the instructions of testing each addition.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Column(ulong sum, ulong eighths = 7)
    {
        public readonly ulong Sum = sum;
        private readonly ulong _eighths = eighths;

        public ulong Carry => _eighths - (Sum >> 3) >> 61;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Column operator +(Column column, ulong limb) =>
            new(column.Sum + limb, column._eighths + (limb >> 3));
    }
}
