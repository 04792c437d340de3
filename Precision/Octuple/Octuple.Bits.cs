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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Limb(long index) => index switch { 0 => _l0, 1 => _l1, 2 => _l2, 3 => _l3, _ => 0 };
}
