using FastFred.Precision.Transcendental;

namespace FastFred.Precision.Special;

/// <summary>
/// erfc x = Γ(½, x²)/√π and E₁(x) = Γ(0, x): by a power series near 0, and beyond by Legendre's continued fraction.
/// </summary>
internal static class IncompleteGamma<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>Up to this second argument of Γ, the series cancel fewer than 32 bits.</summary>
    private const double SeriesReach = 10;

    private static readonly Wide<TLimbs> InverseRootPi = Wide<TLimbs>.Sqrt(WideMath<TLimbs>.InversePi);

    public static Wide<TLimbs> Erfc(Wide<TLimbs> x)
    {
        if (x.IsNegative)
            return 2 - Erfc(-x);
        if (x.IsZero)
            return 1;
        return (double)(x * x) <= SeriesReach ? 1 - WideErf<TLimbs>.Of(x) : Erfcx(x) * WideMath<TLimbs>.Exp(-(x * x));
    }

    public static Wide<TLimbs> Erfcx(Wide<TLimbs> x) => x.IsNegative || (double)(x * x) <= SeriesReach
        ? Erfc(x) * WideMath<TLimbs>.Exp(x * x)
        : InverseRootPi * x / ContinuedFraction.Of<TLimbs>(x * x + 0.5, 2, static k => k * (0.5 - k));

    public static Wide<TLimbs> E1(Wide<TLimbs> x)
    {
        if ((double)x > SeriesReach)
            return WideMath<TLimbs>.Exp(-x) / ContinuedFraction.Of<TLimbs>(x + 1, 2, static k => -k * k);

        // E₁(x) = −γ − log x + Σ (−1)ᵏ⁺¹ xᵏ / (k·k!), summed over a common denominator.
        Wide<TLimbs> term = x, sum = x, denominator = 1;
        for (double k = 2; !term.IsNegligibleBeside(sum); k++)
        {
            term *= x * (1 - k);
            sum = sum * (k * k) + term;
            denominator *= k * k;
        }

        return sum / denominator - WideGamma<TLimbs>.Euler - WideMath<TLimbs>.Log(x);
    }
}
