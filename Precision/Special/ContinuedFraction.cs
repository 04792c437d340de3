using FastFred.Precision.Transcendental;

namespace FastFred.Precision.Special;

internal static class ContinuedFraction
{
    /// <summary>
    /// b₀ + a₁/(b₁ + a₂/(b₂ + …)) with b_k = b₀ + k·step, and numerators a_k that are exact in double.
    /// Wide numbers do not overflow, so the convergents are kept undivided (Wallis).
    /// </summary>
    public static Wide<TLimbs> Of<TLimbs>(Wide<TLimbs> b, Wide<TLimbs> step, Func<int, double> numerator)
        where TLimbs : unmanaged
    {
        // Two successive convergents differ by the product of the numerators over that of their denominators.
        Wide<TLimbs> above = b, below = 1, lastAbove = 1, lastBelow = 0, gap = 1;
        for (int k = 1; k == 1 || gap.Exponent > above.Exponent + lastBelow.Exponent - Wide<TLimbs>.NeededBits; k++)
        {
            Wide<TLimbs> a = numerator(k);
            b += step;
            (above, lastAbove) = (b * above + a * lastAbove, above);
            (below, lastBelow) = (b * below + a * lastBelow, below);
            gap *= a;
        }

        return above / below;
    }
}
