using FastFred.Precision.Binary;
using FastFred.Precision.Transcendental;
using static FastFred.Precision.Binary.Limbs;

namespace FastFred.Precision;

// Operations, and rare cases of others, that round from all the bits of an exact product or sum.
public readonly partial struct Octuple
{
    /// <summary>Computes <c>left * right + addend</c> exactly and rounds once.</summary>
    public static Octuple FusedMultiplyAdd(Octuple left, Octuple right, Octuple addend)
    {
        if (!left.IsOrdinary || !right.IsOrdinary || !IsFinite(addend))
            return MultiplyAddSpecial(left, right, addend);

        Span<ulong> product = [0, 0, 0, 0, 0, 0, 0, 0, 0];
        Multiply([left._l0, left._l1, left._l2, left._l3], [right._l0, right._l1, right._l2, right._l3], product[1..]);
        long sign = left.SignMask ^ right.SignMask;
        long exponent = left.BiasedExponent + right.BiasedExponent - Bias + 1 - Normalize(product);
        if (IsZero(addend))
            return Round(sign, exponent, Significand.Leading(product));

        Span<ulong> term = [0, 0, 0, 0, 0, addend._l0, addend._l1, addend._l2, addend._l3];
        return RoundedSum(sign, exponent, product, addend.SignMask, addend.BiasedExponent, term);
    }

    /// <inheritdoc/>
    public static Octuple Sqrt(Octuple x)
    {
        if (!x.IsOrdinary || IsNegative(x))
            return Math.Sqrt(x.Kind);

        Wide<FiveLimbs> root = Wide<FiveLimbs>.Sqrt(x.Widen());
        return Round(0, root.Exponent + Bias, SettleRounding(root, null, x));
    }

    /// <summary>The significand of a quotient, already rounded.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Significand RoundedQuotient(in Octuple left, in Octuple right) =>
        Round(0, Bias, SettleRounding(left.Widen() / right.Widen(), right, left)).Significand;

    /// <summary>
    /// Gives a wide solution y of y·factor = product, or of y² = product, a guard limb that rounds it correctly. Its
    /// own does, unless it is nearer to a tie than its error; then the tie is put into the equation.
    /// </summary>
    private static Significand SettleRounding(Wide<FiveLimbs> y, in Octuple? factor, in Octuple product)
    {
        const ulong doubt = 1 << 20;
        ReadOnlySpan<ulong> limbs = y.Significand;
        ulong guard = limbs[0];
        if (guard - (TopBit - doubt) <= 2 * doubt)
        {
            ReadOnlySpan<ulong> tie = [TopBit, limbs[1], limbs[2], limbs[3], limbs[4]];
            Span<ulong> trial = stackalloc ulong[10];
            Multiply(tie, factor is { } f ? [0, f._l0, f._l1, f._l2, f._l3] : tie, trial);

            // The trial has too many bits to equal the product, so if their leading limbs agree it is the greater.
            long exponent = y.Exponent + (factor is null ? y.Exponent : ILogB(factor.Value)) + 1 - Normalize(trial);
            long order = exponent != ILogB(product)
                ? exponent - ILogB(product)
                : Compare(trial[6..], [product._l0, product._l1, product._l2, product._l3]);
            guard = order < 0 ? ulong.MaxValue : 0;
        }

        return new(limbs[4], limbs[3], limbs[2], limbs[1], guard);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Octuple AddCancelling(in Octuple a, long flip, in Octuple b) => RoundedSum(
        a.SignMask ^ flip, a.BiasedExponent, [0, a._l0, a._l1, a._l2, a._l3],
        b.SignMask, b.BiasedExponent, [0, b._l0, b._l1, b._l2, b._l3]);

    /// <summary>Adds two normalized terms of equal length whose last limbs are zero. It overwrites both.</summary>
    private static Octuple RoundedSum(
        long signA, long exponentA, Span<ulong> a, long signB, long exponentB, Span<ulong> b)
    {
        long gap = exponentA - exponentB, order = gap != 0 ? gap : Compare(a, b);
        if (order < 0)
            return RoundedSum(signB, exponentB, b, signA, exponentA, a);
        if (order == 0 && signA != signB)
            return Zero;

        ShiftRight(a, 1);
        ulong sticky = Bit(ShiftRight(b, gap + 1));
        b[0] |= sticky;
        Limbs.Add(a, b, subtract: signA != signB, a);
        long exponent = exponentA + 1 - Normalize(a);
        return Round(signA, exponent, Significand.Leading(a));
    }
}
