using System.Runtime.Intrinsics.X86;

[module: SkipLocalsInit]

namespace FastFred.Precision.Binary;

/// <summary>Unsigned integers as spans of 64-bit limbs, least significant first.</summary>
internal static class Limbs
{
    public const ulong TopBit = 1UL << 63;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bit(bool condition) => condition ? 1UL : 0UL;

    /// <summary>The upper half of a product. Unlike Math.BigMul on x86, it stays in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong High(ulong a, ulong b) =>
        Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(a, b) : Math.BigMul(a, b, out _);

    /// <summary>One column of an addition; <paramref name="carry"/> comes in and goes out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ulong a, ulong b, ref ulong carry)
    {
        ulong partial = a + b, sum = partial + carry;
        carry = Bit(partial < a) | Bit(sum < partial);
        return sum;
    }

    /// <summary>One column of a + b·c; <paramref name="carry"/> is a whole limb.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AddProduct(ulong a, ulong b, ulong c, ref ulong carry)
    {
        ulong partial = a + b * c, sum = partial + carry;
        carry = High(b, c) + Bit(partial < a) + Bit(sum < partial);
        return sum;
    }

    /// <summary>Adds or subtracts, in place if wanted, and returns the carry of the sum in two's complement.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, bool subtract, Span<ulong> sum)
    {
        ulong carry = Bit(subtract), complement = 0 - carry;
        for (int i = 0; i < sum.Length; i++)
            sum[i] = Add(a[i], b[i] ^ complement, ref carry);
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> product)
    {
        product[..b.Length].Clear();
        for (int i = 0; i < a.Length; i++)
        {
            Span<ulong> row = product.Slice(i, b.Length);
            ulong carry = 0, factor = a[i];
            for (int j = 0; j < b.Length; j++)
                row[j] = AddProduct(row[j], factor, b[j], ref carry);
            product[i + b.Length] = carry;
        }
    }

    /// <summary>
    /// The upper half of the product of two numbers of equal length, and one limb more. The partial products wholly
    /// below that limb are left out, so the upper half can fall short by as many units as it has limbs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyUpper(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b, Span<ulong> product)
    {
        (product[0], product[1]) = (a[0] * b[^1], High(a[0], b[^1]));
        for (int i = 1; i < a.Length; i++)
        {
            ReadOnlySpan<ulong> leading = b[^(i + 1)..];
            ulong carry = 0, factor = a[i];
            for (int j = 0; j < leading.Length; j++)
                product[j] = AddProduct(product[j], factor, leading[j], ref carry);
            product[i + 1] = carry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Compare(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        for (int i = a.Length - 1; i >= 0; i--)
        {
            if (a[i] != b[i])
                return a[i] < b[i] ? -1 : 1;
        }

        return 0;
    }

    /// <summary>Shifts right in place, and tells whether a set bit fell off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool ShiftRight(Span<ulong> value, long count)
    {
        ulong lost = 0;
        for (long whole = Math.Min(count >> 6, value.Length); whole > 0; whole--)
        {
            lost |= value[0];
            for (int i = 1; i < value.Length; i++)
                value[i - 1] = value[i];
            value[^1] = 0;
        }

        int bits = (int)count & 63;
        ulong fromAbove = 0;
        for (int i = value.Length - 1; i >= 0; i--)
            (value[i], fromAbove) = (value[i] >> bits | fromAbove, value[i] << 1 << ~bits);
        return (lost | fromAbove) != 0;
    }

    /// <summary>Shifts left until the top bit is set, and returns by how much. Zero stays zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Normalize(Span<ulong> value)
    {
        int whole = 0;
        for (; whole < value.Length && value[^1] == 0; whole++)
        {
            for (int i = value.Length - 1; i > 0; i--)
                value[i] = value[i - 1];
            value[0] = 0;
        }

        int bits = BitOperations.LeadingZeroCount(value[^1]);
        ulong fromBelow = 0;
        for (int i = 0; i < value.Length; i++)
            (value[i], fromBelow) = (value[i] << bits | fromBelow, value[i] >> 1 >> ~bits);
        return 64 * whole + bits;
    }
}
