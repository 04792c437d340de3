using FastFred.Precision.Transcendental;

namespace FastFred.Precision.Special;

/// <summary>
/// The gamma function, from Stirling's series log Γ(z) = (z − ½) log z − z + ½ log 2π + S(1/z). A small argument is
/// raised by Γ(x + 1) = x Γ(x), and a negative one reflected by Γ(x) Γ(1 − x) = π / sin πx.
/// </summary>
internal static class WideGamma<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>From here on, the terms of <see cref="Stirling"/> fall below the last wide bit.</summary>
    private static readonly int Large = Wide<TLimbs>.Bits / 4;

    /// <summary>The coefficients of S(u) = Σ B₂ₖ u²ᵏ⁻¹ / (2k (2k − 1)).</summary>
    private static readonly Wide<TLimbs>[] Stirling = StirlingCoefficients(Wide<TLimbs>.Bits / 8);

    private static readonly Wide<TLimbs> HalfLogTwoPi = WideMath<TLimbs>.Log(WideMath<TLimbs>.Pi << 1) >> 1;

    /// <summary>Euler's constant −Γ′(1), as a difference quotient over a step far below the last wide bit.</summary>
    public static readonly Wide<TLimbs> Euler = -LogOfOnePlus((Wide<TLimbs>)1 >> 1000) << 1000;

    public static Wide<TLimbs> Of(Wide<TLimbs> x)
    {
        if (x.IsNegative)
            return WideMath<TLimbs>.Pi / (WideMath<TLimbs>.SinPi(x) * Of(1 - x));
        Wide<TLimbs> product = Raise(ref x);
        return WideMath<TLimbs>.Exp(LogOfLarge(x)) / product;
    }

    /// <summary>log |Γ(x)|.</summary>
    public static Wide<TLimbs> Log(Wide<TLimbs> x)
    {
        if (x.IsNegative)
            return WideMath<TLimbs>.Log(WideMath<TLimbs>.Pi / Wide<TLimbs>.Abs(WideMath<TLimbs>.SinPi(x))) - Log(1 - x);
        if ((double)x is > 0.5 and <= 1.5)
            return LogOfOnePlus(x - 1);
        if ((double)x is > 1.5 and < 2.5)
            return LogOfOnePlus(x - 2) + WideMath<TLimbs>.LogP1(x - 2);
        Wide<TLimbs> product = Raise(ref x);
        return LogOfLarge(x) - WideMath<TLimbs>.Log(product);
    }

    /// <summary>
    /// log Γ(1 + ε) for |ε| ≤ ½, accurate however small ε is. It is log Γ(z + ε) − log Γ(z) − log Π (1 + ε/k) over
    /// k &lt; z, with every difference taken by hand.
    /// </summary>
    public static Wide<TLimbs> LogOfOnePlus(Wide<TLimbs> epsilon)
    {
        // Π (k + ε) = factorial + excess.
        Wide<TLimbs> factorial = 1, excess = 0;
        for (int k = 1; k < Large; k++)
            (excess, factorial) = (excess * k + (factorial + excess) * epsilon, factorial * k);

        // With S(u) = u P(u²), Horner's rule gives P(u²) and the divided difference of P at u² and v².
        Wide<TLimbs> z = Large, u = 1 / (z + epsilon), v = 1 / z, uu = u * u, vv = v * v, value = 0, slope = 0;
        for (int k = Stirling.Length - 1; k >= 0; k--)
            (slope, value) = (slope * vv + value, value * uu + Stirling[k]);
        Wide<TLimbs> seriesSlope = -(u * v) * (value + v * (u + v) * slope);

        return (z - 0.5) * WideMath<TLimbs>.LogP1(epsilon * v) - WideMath<TLimbs>.LogP1(excess / factorial)
            + epsilon * (WideMath<TLimbs>.Log(z + epsilon) - 1 + seriesSlope);
    }

    /// <summary>Steps x up until it is large, and returns the product of the values that it left behind.</summary>
    private static Wide<TLimbs> Raise(ref Wide<TLimbs> x)
    {
        Wide<TLimbs> product = 1, one = 1;
        for (double steps = Large - (double)x; steps > 0; steps--, x += one)
            product *= x;
        return product;
    }

    private static Wide<TLimbs> LogOfLarge(Wide<TLimbs> z)
    {
        Wide<TLimbs> u = 1 / z, square = u * u, series = 0;
        for (int k = Stirling.Length - 1; k >= 0; k--)
            series = series * square + Stirling[k];
        return (z - 0.5) * WideMath<TLimbs>.Log(z) - z + HalfLogTwoPi + series * u;
    }

    /// <summary>
    /// B₂ₖ = (−1)ᵏ⁻¹ 2k Tₖ / (4ᵏ (4ᵏ − 1)), with the tangent numbers Tₖ from Knuth and Buckholtz's triangle, in which
    /// nothing is subtracted.
    /// </summary>
    private static Wide<TLimbs>[] StirlingCoefficients(int count)
    {
        var tangent = new Wide<TLimbs>[count];
        tangent[0] = 1;
        for (int k = 1; k < count; k++)
            tangent[k] = k * tangent[k - 1];
        for (int k = 1; k < count; k++)
        {
            for (int j = k; j < count; j++)
                tangent[j] = (j - k) * tangent[j - 1] + (j - k + 2) * tangent[j];
        }

        for (int k = 1; k <= count; k++)
        {
            Wide<TLimbs> power = (Wide<TLimbs>)1 << 2 * k;
            tangent[k - 1] /= power * (power - 1) * (k % 2 == 1 ? 2 * k - 1 : 1 - 2 * k);
        }

        return tangent;
    }
}
