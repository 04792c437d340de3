using FastFred.Precision.Binary;
using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision;

// The common cases of the operations, with no branch that depends on signs or on which operand is the larger.
// Whatever they cannot decide goes to Octuple.Exact.cs.
public readonly partial struct Octuple
{
    // Unoptimized, as the runtime would first compile them, these bodies are a hundred calls each.
    private const MethodImplOptions Hot = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple operator +(Octuple left, Octuple right) => Add(right, 0, left);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octuple operator -(Octuple left, Octuple right) => Add(right, -1, left);

    /// <inheritdoc/>
    [MethodImpl(Hot)]
    public static Octuple operator *(Octuple left, Octuple right)
    {
        if (!left.IsOrdinary || !right.IsOrdinary)
            return left.Kind * right.Kind;

        Significand product = Significand.UpperProduct(left.Significand, right.Significand);
        ulong shift = ~product.L3 >> 63;
        product = product.DoubleIf(shift);
        long exponent = left.BiasedExponent + right.BiasedExponent - Bias + 1 - (long)shift;

        // The missing partial products matter only if they could reach a tie, or the threshold of underflow.
        if (TopBit - product.Guard <= 2 * Significand.ProductShortfall || exponent <= 0)
            return FusedMultiplyAdd(left, right, NegativeZero);
        return Round(left.SignMask ^ right.SignMask, exponent, product);
    }

    /// <inheritdoc/>
    [MethodImpl(Hot)]
    public static Octuple operator /(Octuple left, Octuple right)
    {
        if (!left.IsOrdinary || !right.IsOrdinary)
            return left.Kind / right.Kind;

        // Halving the greater significand puts the quotient in [1/2, 1).
        ulong smaller = Bit(left._l3 < right._l3);
        if (left._l3 == right._l3)
            smaller = Bit(CompareLowerLimbs(left, right) < 0);
        long exponent = left.BiasedExponent - right.BiasedExponent + Bias - (long)smaller;
        Significand dividend = left.Significand.ShiftRight(1).DoubleIf(smaller);

        // At the threshold of underflow it matters whether the quotient is exact, which the guard limb does not say.
        if (!LongDivision.TryDivide(dividend, right.Significand, out Significand quotient) || exponent <= 0)
            quotient = RoundedQuotient(left, right);
        return Round(left.SignMask ^ right.SignMask, exponent, quotient);
    }

    /// <summary>
    /// The fastest way to compute <c>left * right + addend</c>. It rounds once, and beyond that errs by less than
    /// 2⁻³¹⁰ of the larger term.
    /// </summary>
    [MethodImpl(Hot)]
    public static Octuple MultiplyAddEstimate(Octuple left, Octuple right, Octuple addend)
    {
        if (!left.IsOrdinary || !right.IsOrdinary || !addend.IsOrdinary)
            return MultiplyAddSpecial(left, right, addend);

        Significand product = Significand.UpperProduct(left.Significand, right.Significand);
        long sign = left.SignMask ^ right.SignMask, exponent = left.BiasedExponent + right.BiasedExponent - Bias + 1;
        Significand sum = AlignedSum(ref sign, ref exponent, product, addend);
        return HasCancelled(sum) ? FusedMultiplyAdd(left, right, addend) : NormalizeAndRound(sign, exponent, sum);
    }

    /// <summary>±a + b, where <paramref name="flip"/> is a mask for the sign of a.</summary>
    [MethodImpl(Hot)]
    private static Octuple Add(in Octuple a, long flip, in Octuple b)
    {
        long sign = a.SignMask ^ flip, exponent = a.BiasedExponent;
        if (!a.IsOrdinary || !b.IsOrdinary)
            return AddSpecial(a.WithSign(sign), b);

        Significand sum = AlignedSum(ref sign, ref exponent, a.Significand, b);
        return HasCancelled(sum) ? AddCancelling(a, flip, b) : NormalizeAndRound(sign, exponent, sum);
    }

    /// <summary>
    /// Adds a term to the number with the given sign, exponent and significand. Both are aligned two bits below the
    /// top, which leaves room for a carry and a sign. In a difference, the one with the lesser top limb is negated.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Significand AlignedSum(ref long sign, ref long exponent, Significand a, in Octuple term)
    {
        long gap = exponent - term.BiasedExponent, shift = 2 - (gap & gap >> 63);
        exponent += shift;
        a = a.ShiftRight(shift);
        Significand b = term.Significand.ShiftRight(shift + gap);

        long differ = sign ^ term.SignMask, negateA = differ & (long)(a.L3 - b.L3) >> 63;
        sign ^= negateA;
        return Significand.Sum(a ^ (ulong)negateA, b ^ (ulong)(differ ^ negateA), (ulong)-differ);
    }

    /// <summary>
    /// Whether the top limb of a sum has cancelled, so that its size or sign rests on the lower ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasCancelled(Significand sum) => (long)sum.L3 <= 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octuple NormalizeAndRound(long sign, long exponent, Significand value)
    {
        int shift = BitOperations.LeadingZeroCount(value.L3);
        return Round(sign, exponent - shift, value << shift);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple AddSpecial(in Octuple a, in Octuple b)
    {
        if (IsZero(a))
            return IsZero(b) ? a.WithSign(a.SignMask & b.SignMask) : b;
        return IsZero(b) ? a : a.Kind + b.Kind;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple MultiplyAddSpecial(in Octuple left, in Octuple right, in Octuple addend)
    {
        if (left.IsOrdinary && right.IsOrdinary)
            return IsZero(addend) ? left * right : addend;
        return addend.IsOrdinary && IsFinite(left) && IsFinite(right) ? addend : left.Kind * right.Kind + addend.Kind;
    }
}
