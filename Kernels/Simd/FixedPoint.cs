using FastFred.Precision;

namespace FastFred.Kernels.Simd;

/// <summary>The limbs of one number in <see cref="FixedPointLanes{T}"/>.</summary>
internal static class FixedPoint
{
    public const int Limbs = 7;

    /// <summary>1.5·2⁵² units of limb k. Whatever is added to it is rounded to whole units.</summary>
    public const double Offset0 = 3L << 52, Offset1 = Offset0 / Base, Offset2 = Offset1 / Base,
        Offset3 = Offset2 / Base, Offset4 = Offset3 / Base, Offset5 = Offset4 / Base;

    private const int Bits = 48;
    private const double Base = 1L << Bits, LastUnit = 2 / Base / Base / Base / Base / Base / Base;

    /// <summary>Writes the limbs, each at most half a unit of the one before.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Split(Octuple x, ref double limbs, int stride)
    {
        double unit = Octuple.IsNegative(x) ? -LastUnit : LastUnit;
        long carry = 0;
        for (int k = Limbs - 1; k >= 0; k--, unit *= Base)
        {
            long digit = Octuple.IsZero(x) ? 0 : (long)(x.BitsFrom(1 - Bits * k) & ((1L << Bits) - 1)) + carry;
            carry = (digit + (1L << (Bits - 1))) >> Bits;
            Unsafe.Add(ref limbs, k * stride) = (digit - (carry << Bits)) * unit;
        }
    }

    /// <summary>The sum of the limbs, rounded once.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Octuple Join(ref double limbs, int stride)
    {
        // The last limb holds fractions of its unit, and so may another whose sum fell below its offset's binade.
        const int Guard = 8;
        Span<ulong> d = stackalloc ulong[Limbs];
        long sum = 0;
        double perUnit = (1 << Guard) / LastUnit;
        for (int k = Limbs - 1; k >= 0; k--, perUnit /= Base)
        {
            sum = (sum >> Bits) + double.ConvertToIntegerNative<long>(Unsafe.Add(ref limbs, k * stride) * perUnit);
            d[k] = (ulong)sum & ((1UL << Bits) - 1);
        }

        // Four digits fill three words. The first digit keeps its sign and its carries.
        Span<ulong> words =
        [
            d[6] | d[5] << 48, d[5] >> 16 | d[4] << 32, d[4] >> 32 | d[3] << 16,
            d[2] | d[1] << 48, d[1] >> 16 | (ulong)sum << 32, (ulong)(sum >> 32),
        ];
        return Octuple.FromTwosComplement(words, 1 - Guard - Bits * (Limbs - 1));
    }
}
