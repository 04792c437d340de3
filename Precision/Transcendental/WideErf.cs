namespace FastFred.Precision.Transcendental;

/// <summary>erf x = (2/√π) e^(−x²) Σ x (2x²)ⁿ / (2n+1)!!. The terms all have one sign, so nothing cancels.</summary>
internal static class WideErf<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>2/3, 2/5, 2/7, …: enough for any x whose erf does not round to 1.</summary>
    private static readonly Wide<TLimbs>[] Ratios =
        [.. Enumerable.Range(1, 2 * Wide<TLimbs>.Bits).Select(n => (Wide<TLimbs>)2 / (2 * n + 1))];

    private static readonly Wide<TLimbs> Factor = Wide<TLimbs>.Sqrt(WideMath<TLimbs>.InversePi) << 1;

    public static Wide<TLimbs> Of(Wide<TLimbs> x)
    {
        Wide<TLimbs> square = x * x, term = x, sum = x;
        for (int n = 0; term.Exponent > sum.Exponent - Wide<TLimbs>.Bits; n++)
        {
            term *= square * Ratios[n];
            sum += term;
        }

        return Factor * sum * WideMath<TLimbs>.Exp(-square);
    }
}
