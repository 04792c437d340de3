using static FastFred.Precision.Limbs;

namespace FastFred.Precision;

// The common cases of the operations, with no branch that depends on signs or on which operand is the larger.
// Whatever they cannot decide goes to the exact product and sum in Octuple.Fused.cs.
public readonly partial struct Octuple
{
    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple operator +(Octuple left, Octuple right) => Add(left, right, 0);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple operator -(Octuple left, Octuple right) => Add(left, right, 1);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Octuple operator *(Octuple left, Octuple right)
    {
        long sign = (left._head ^ right._head) & 1;
        if (!left.IsOrdinary || !right.IsOrdinary)
            return left.Kind * right.Kind;

        Significand product = Significand.UpperProduct(left.Significand, right.Significand);
        int shift = (int)(~product.L3 >> 63);
        product <<= shift;
        long exponent = left.BiasedExponent + right.BiasedExponent - Bias + 1 - shift;

        // The missing partial products matter only if they could reach a tie, or the threshold of underflow.
        if (TopBit - product.Guard <= 2 * Significand.ProductShortfall || exponent <= 0)
            return FusedMultiplyAdd(left, right, NegativeZero);
        return Round(sign, exponent, product);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Octuple operator /(Octuple left, Octuple right)
    {
        if (!left.IsOrdinary || !right.IsOrdinary)
            return left.Kind / right.Kind;

        // Halving the greater significand puts the quotient in [1/2, 1).
        int smaller = left._l3 < right._l3 ? 1 : 0;
        if (left._l3 == right._l3)
            smaller = CompareLowerLimbs(left, right) >>> 31;
        Significand dividend = left.Significand.ShiftRight(1) << smaller;

        var division = new LongDivision(dividend, right.Significand);
        var quotient = new Significand(
            division.Next(dividend.Guard), division.Next(0), division.Next(0), division.Next(0), division.Guard);
        return Round(
            (left._head ^ right._head) & 1, left.BiasedExponent - right.BiasedExponent + Bias - smaller, quotient);
    }

    /// <summary>
    /// The fastest way to compute <c>left * right + addend</c>. It rounds once, and beyond that errs by less than
    /// 2⁻³¹⁰ of the larger term.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Octuple MultiplyAddEstimate(Octuple left, Octuple right, Octuple addend)
    {
        if (!left.IsOrdinary || !right.IsOrdinary || !addend.IsOrdinary)
            return MultiplyAddSpecial(left, right, addend);

        long head = (left.BiasedExponent + right.BiasedExponent - Bias + 1) << 1 | (left._head ^ right._head) & 1;
        Significand product = Significand.UpperProduct(left.Significand, right.Significand);
        Significand sum = AlignedSum(product, head, addend.Significand, addend._head, out long sign, out long exponent);
        return HasCancelled(sum) ? FusedMultiplyAdd(left, right, addend) : NormalizeAndRound(sign, exponent, sum);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple Add(in Octuple left, in Octuple right, long negate)
    {
        long head = right._head ^ negate;
        if (!left.IsOrdinary || !right.IsOrdinary)
            return AddSpecial(left, right, head);

        Significand sum = AlignedSum(
            left.Significand, left._head, right.Significand, head, out long sign, out long exponent);
        return HasCancelled(sum) ? AddCancelling(left, right, head) : NormalizeAndRound(sign, exponent, sum);
    }

    /// <summary>
    /// Aligns two signed terms one bit below the top, which leaves room for a carry, and adds them. In a difference
    /// the term with the lesser top limb is the one negated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Significand AlignedSum(
        Significand a, long headA, Significand b, long headB, out long sign, out long exponent)
    {
        long gap = (headA >> 1) - (headB >> 1), deficit = gap & gap >> 63;
        exponent = (headA >> 1) - deficit + 1;
        a = a.ShiftRight(1 - deficit);
        b = b.ShiftRight(1 + gap - deficit);

        ulong differ = (ulong)(headA ^ headB) & 1, negateA = differ & (a.L3 - b.L3) >> 63;
        sign = (headA ^ (long)negateA) & 1;
        return Significand.Sum(a ^ (0 - negateA), b ^ (negateA - differ), differ);
    }

    /// <summary>Whether the top limb of a sum is 0 or −1, so that its size or sign rests on the lower ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasCancelled(Significand sum) => sum.L3 + 1 <= 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octuple NormalizeAndRound(long sign, long exponent, Significand value)
    {
        int shift = BitOperations.LeadingZeroCount(value.L3);
        return Round(sign, exponent - shift, value << shift);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple AddSpecial(in Octuple left, in Octuple right, long rightHead)
    {
        if (IsZero(left) && IsZero(right))
            return new(left._head & rightHead, 0);
        if (IsZero(left))
            return right.WithHead(rightHead);
        return IsZero(right) ? left : left.Kind + right.WithHead(rightHead).Kind;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple MultiplyAddSpecial(in Octuple left, in Octuple right, in Octuple addend)
    {
        if (left.IsOrdinary && right.IsOrdinary)
            return IsZero(addend) ? left * right : addend;
        return addend.IsOrdinary && IsFinite(left) && IsFinite(right) ? addend : left.Kind * right.Kind + addend.Kind;
    }
}
