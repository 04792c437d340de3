using static FastFred.Precision.Limbs;

namespace FastFred.Precision;

// Operations that round from all the bits of an exact product or sum.
public readonly partial struct Octuple
{
    /// <summary>Computes <c>left * right + addend</c> exactly and rounds once.</summary>
    public static Octuple FusedMultiplyAdd(Octuple left, Octuple right, Octuple addend)
    {
        if (!left.IsOrdinary || !right.IsOrdinary || !IsFinite(addend))
            return MultiplyAddSpecial(left, right, addend);

        Span<ulong> product = [0, 0, 0, 0, 0, 0, 0, 0, 0];
        Multiply([left._l0, left._l1, left._l2, left._l3], [right._l0, right._l1, right._l2, right._l3], product[1..]);
        long sign = (left._head ^ right._head) & 1;
        long exponent = left.BiasedExponent + right.BiasedExponent - Bias + 1 - Normalize(product);
        if (IsZero(addend))
            return Round(sign, exponent, Significand.Leading(product));

        Span<ulong> term = [0, 0, 0, 0, 0, addend._l0, addend._l1, addend._l2, addend._l3];
        return RoundedSum(product, exponent << 1 | sign, term, addend._head);
    }

    /// <inheritdoc/>
    public static Octuple Sqrt(Octuple x)
    {
        if (!x.IsOrdinary || IsNegative(x))
            return Math.Sqrt(x.Kind);

        // The wide root errs by a few units of its guard limb, so it decides the rounding unless it is this near a tie.
        const ulong doubt = 1 << 10;
        Wide<FiveLimbs> root = Wide<FiveLimbs>.Sqrt(x.Widen());
        ReadOnlySpan<ulong> limbs = root.Significand;
        ulong guard = limbs[0];
        if (guard - (TopBit - doubt) <= 2 * doubt)
        {
            ReadOnlySpan<ulong> tie = [TopBit, limbs[1], limbs[2], limbs[3], limbs[4]];
            Span<ulong> square = stackalloc ulong[10];
            Multiply(tie, tie, square);
            Normalize(square);

            // The square of a tie has too many bits to equal x, and is too near x to have another exponent.
            guard = Compare(square[6..], [x._l0, x._l1, x._l2, x._l3]) < 0 ? ulong.MaxValue : 0;
        }

        return Round(0, root.Exponent + Bias, new(limbs[4], limbs[3], limbs[2], limbs[1], guard));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple AddCancelling(in Octuple left, in Octuple right, long rightHead) => RoundedSum(
        [0, left._l0, left._l1, left._l2, left._l3], left._head,
        [0, right._l0, right._l1, right._l2, right._l3], rightHead);

    /// <summary>Adds two normalized terms of equal length whose last limbs are zero. It overwrites both.</summary>
    private static Octuple RoundedSum(Span<ulong> a, long headA, Span<ulong> b, long headB)
    {
        long gap = (headA >> 1) - (headB >> 1), order = gap != 0 ? gap : Compare(a, b);
        if (order < 0)
            return RoundedSum(b, headB, a, headA);
        bool subtract = ((headA ^ headB) & 1) != 0;
        if (order == 0 && subtract)
            return Zero;

        ShiftRight(a, 1);
        ulong sticky = Bit(ShiftRight(b, gap + 1));
        b[0] |= sticky;
        Limbs.Add(a, b, subtract);
        long exponent = (headA >> 1) + 1 - Normalize(a);
        return Round(headA & 1, exponent, Significand.Leading(a));
    }
}
