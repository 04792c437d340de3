using FastFred.Precision.Transcendental;

namespace FastFred.Precision.Special;

/// <summary>
/// Debye's expansions of the Bessel functions (DLMF 10.19 and 10.41), whose cost does not grow with the order ν. Each
/// is a sum of U_k(ν/s)/ν^k, with s² = ν² + x² for I and K, and ν² − x² for J.
/// </summary>
internal static class Debye<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>Where ν or x is this large, a sum has fewer terms than a third of the bits.</summary>
    public static double Reach => 4 * Wide<TLimbs>.Bits;

    /// <summary>I and K, of an order that is not negative.</summary>
    public static (Wide<TLimbs> I, Wide<TLimbs> K) Modified(Wide<TLimbs> order, Wide<TLimbs> x) =>
        Monotone(order, x, order * order + x * x);

    /// <summary>J of any order but a negative integer.</summary>
    public static Wide<TLimbs> J(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        // The expansion fails where |ν| is near x. The recurrence crosses that band from above, in O(∛ν) steps.
        (double nu, double size) = ((double)order, (double)x);
        int steps = 0;
        while (IsTurning(Math.Abs(nu + steps), size))
            steps += (int)Math.Cbrt(Math.Abs(nu));
        Wide<TLimbs> value = Expansion(order + steps, x);
        if (steps == 0)
            return value;
        Wide<TLimbs> next = Expansion(order + (steps + 1), x), twoOverX = 2 / x;
        for (int k = steps; k > 0; k--)
            (value, next) = ((order + k) * twoOverX * value - next, value);
        return value;
    }

    // Term k is about k!/(2ξ)^k, where ξ is the exponent or the phase, measured from |ν| = x.
    private static bool IsTurning(double nu, double x)
    {
        double s = Math.Sqrt(Math.Abs(nu * nu - x * x));
        return (x > nu ? s - nu * Math.Acos(nu / x) : nu * Math.Acosh(nu / x) - s) < Wide<TLimbs>.Bits;
    }

    private static Wide<TLimbs> Expansion(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        Wide<TLimbs> nu = Wide<TLimbs>.Abs(order), square = (nu - x) * (nu + x);
        if (square.IsNegative)
            return Oscillating(order, x, square);

        // J₋ν = J cos νπ − Y sin νπ, and −Y has the expansion of 2K/π.
        (Wide<TLimbs> j, Wide<TLimbs> k) = Monotone(nu, x, square);
        return order.IsNegative
            ? WideMath<TLimbs>.SinPi(nu, 1) * j + (WideMath<TLimbs>.SinPi(nu) * WideMath<TLimbs>.InversePi * k << 1)
            : j;
    }

    /// <summary>e^η Σ/√(2πs), and π e^(−η) Σ/√(2πs) with alternating terms, for η = s + ν log(x/(ν + s)).</summary>
    private static (Wide<TLimbs>, Wide<TLimbs>) Monotone(Wide<TLimbs> nu, Wide<TLimbs> x, Wide<TLimbs> square)
    {
        Wide<TLimbs> s = Wide<TLimbs>.Sqrt(square), growth = WideMath<TLimbs>.Exp(
            s + nu * WideMath<TLimbs>.Log(x / (nu + s)));
        Wide<TLimbs> envelope = Wide<TLimbs>.Sqrt((WideMath<TLimbs>.InversePi >> 1) / s);
        (Wide<TLimbs> even, Wide<TLimbs> odd) = Sums(nu, square, s);
        return (envelope * growth * (even + odd), WideMath<TLimbs>.Pi * envelope / growth * (even - odd));
    }

    /// <summary>
    /// The phase is |s| − ν arccos(ν/x) − π/4. Its part x is reduced on its own, and the rest is no larger than ν.
    /// </summary>
    private static Wide<TLimbs> Oscillating(Wide<TLimbs> order, Wide<TLimbs> x, Wide<TLimbs> square)
    {
        Wide<TLimbs> nu = Wide<TLimbs>.Abs(order), s = Wide<TLimbs>.Sqrt(-square);
        (Wide<TLimbs> angle, int quadrant) = AngleReduction<TLimbs>.Reduce(x);
        angle += nu * (WideMath<TLimbs>.Angle(nu, s) - nu / (x + s));
        Wide<TLimbs> halfTurns = angle * WideMath<TLimbs>.InversePi - (order >> 1) - 0.25;
        (Wide<TLimbs> even, Wide<TLimbs> odd) = Sums(nu, square, s);
        return Wide<TLimbs>.Sqrt((WideMath<TLimbs>.InversePi << 1) / s) * (
            even * WideMath<TLimbs>.SinPi(halfTurns, quadrant + 1) + odd * WideMath<TLimbs>.SinPi(halfTurns, quadrant));
    }

    /// <summary>The even and the odd terms. If s is imaginary, so are the odd ones, and i is left out.</summary>
    private static (Wide<TLimbs> Even, Wide<TLimbs> Odd) Sums(Wide<TLimbs> nu, Wide<TLimbs> square, Wide<TLimbs> size)
    {
        Wide<TLimbs> one = 1, inverse = one / square, pSquared = nu * nu * inverse, even = one, odd = 0, power = one;

        // A polynomial may be at one of its zeros, but not two in a row.
        for (int k = 1; ; k += 2)
        {
            Wide<TLimbs> oddTerm = power * Polynomials.At(k, pSquared) * inverse * size;
            power *= inverse;
            Wide<TLimbs> evenTerm = power * Polynomials.At(k + 1, pSquared);
            (even, odd) = (even + evenTerm, odd + oddTerm);
            if (oddTerm.IsNegligibleBeside(one) && evenTerm.IsNegligibleBeside(one))
                return (even, square.IsNegative ? -odd : odd);
        }
    }

    /// <summary>U_k(p)/p^k, of degree k in p², from U_{k+1} = ½ p² (1 − p²) U_k′ + ⅛ ∫ (1 − 5p²) U_k dp.</summary>
    private static class Polynomials
    {
        private static readonly Wide<TLimbs>[][] Coefficients = Tabulate(Wide<TLimbs>.Bits / 3);

        public static Wide<TLimbs> At(int k, Wide<TLimbs> pSquared)
        {
            Wide<TLimbs> sum = 0;
            for (int j = k; j >= 0; j--)
                sum = sum * pSquared + Coefficients[k][j];
            return sum;
        }

        private static Wide<TLimbs>[][] Tabulate(int count)
        {
            var rows = new Wide<TLimbs>[count + 1][];
            rows[0] = [1];
            for (int k = 0; k < count; k++)
            {
                rows[k + 1] = new Wide<TLimbs>[k + 2];
                for (int j = 0, m = k; j <= k + 1; j++, m += 2)
                {
                    Wide<TLimbs> same = j <= k ? rows[k][j] : 0, lower = j > 0 ? rows[k][j - 1] : 0;
                    rows[k + 1][j] = (2 * m + 1) * ((2 * m + 1) * same - (2 * m - 3) * lower) / (8 * (m + 1));
                }
            }

            return rows;
        }
    }
}
