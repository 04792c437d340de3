using FastFred.Precision.Transcendental;

namespace FastFred.Precision.Special;

/// <summary>
/// Bessel functions of x &gt; 0 and real order ν = μ + n, with n whole and |μ| ≤ ½. Each is found at the order μ, and
/// the three-term recurrence links that to ν, always run in the direction in which the function does not decay.
/// The formulas are those of DLMF chapter 10, and for K those of Temme, J. Comput. Phys. 19 (1975).
/// High orders, and those too high for Hankel's expansion at a large x, go to <see cref="Debye{TLimbs}"/>.
/// </summary>
internal static class Bessel<TLimbs>
    where TLimbs : unmanaged
{
    /// <summary>Up to here the series of K, with terms e²ˣ times their sum, cancels fewer than 32 bits.</summary>
    private const double SeriesReach = 10;

    /// <summary>The least term of Hankel's expansion is about e⁻²ˣ, which from here on is negligible.</summary>
    private static readonly double HankelReach = 0.4 * Wide<TLimbs>.Bits;

    /// <summary>J of any order but a negative integer.</summary>
    public static Wide<TLimbs> J(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        (Wide<TLimbs> mu, int n) = Split(order);
        double size = (double)x;
        if (size > HankelReach && (double)n * n <= 8 * size)
            return Hankel(order, x);
        if (Math.Max(Math.Abs(n), size) >= Debye<TLimbs>.Reach)
            return Debye<TLimbs>.J(order, x);

        // Above the order x, J decays. Below it, J oscillates down to −x and then grows.
        bool decays = size <= HankelReach || n >= size;
        if (decays && n >= 0)
            return Miller(mu, n, x).Value;
        int step = n < 0 ? -1 : 1;
        (Wide<TLimbs> value, Wide<TLimbs> last) = decays ? Miller(mu, 0, x) : (Hankel(mu, x), Hankel(mu - step, x));
        Wide<TLimbs> twoOverX = 2 / x;
        for (int k = 0; k != n; k += step)
            (value, last) = ((mu + k) * twoOverX * value - last, value);
        return value;
    }

    /// <summary>I of any order but a negative integer.</summary>
    public static Wide<TLimbs> I(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        if ((double)x > WideMath<TLimbs>.OutOfRange >> 2)
            return WideMath<TLimbs>.Exp(x);

        if ((double)x > HankelReach && (double)order * (double)order <= 8 * (double)x)
            return IFarOut(order, x);

        Wide<TLimbs> nu = Wide<TLimbs>.Abs(order);
        (Wide<TLimbs> value, Wide<TLimbs> k) = double.Hypot((double)nu, (double)x) >= Debye<TLimbs>.Reach
            ? Debye<TLimbs>.Modified(nu, x)
            : ByWronskian(nu, x);
        return order.IsNegative ? value + (WideMath<TLimbs>.SinPi(nu) * WideMath<TLimbs>.InversePi * k << 1) : value;
    }

    /// <summary>K of an order that is not negative.</summary>
    public static Wide<TLimbs> K(Wide<TLimbs> order, Wide<TLimbs> x) =>
        (double)order >= Debye<TLimbs>.Reach ? Debye<TLimbs>.Modified(order, x).K : KAndNext(order, x).Value;

    /// <summary>I, from its ratio to the next order and the Wronskian I_ν K_ν₊₁ + I_ν₊₁ K_ν = 1/x.</summary>
    private static (Wide<TLimbs> I, Wide<TLimbs> K) ByWronskian(Wide<TLimbs> nu, Wide<TLimbs> x)
    {
        (Wide<TLimbs> k, Wide<TLimbs> nextK) = KAndNext(nu, x);
        Wide<TLimbs> twoOverX = 2 / x, ratio = ContinuedFraction.Of((nu + 1) * twoOverX, twoOverX, static _ => 1);
        return (ratio / (x * (nextK * ratio + k)), k);
    }

    private static (Wide<TLimbs> Value, Wide<TLimbs> Next) KAndNext(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        (Wide<TLimbs> mu, int n) = Split(order);
        (Wide<TLimbs> value, Wide<TLimbs> next) = (double)x <= SeriesReach ? KNearZero(mu, x) : KFarOut(mu, x);
        Wide<TLimbs> twoOverX = 2 / x;
        for (int k = 1; k <= n; k++)
            (value, next) = (next, (mu + k) * twoOverX * next + value);
        return (value, next);
    }

    private static (Wide<TLimbs> Mu, int N) Split(Wide<TLimbs> order)
    {
        int n = (int)Math.Round((double)order);
        return (order - n, n);
    }

    /// <summary>J_ν(x) = √(2/πx) (P cos ω − Q sin ω), with ω = x − (ν/2 + ¼) π.</summary>
    private static Wide<TLimbs> Hankel(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        (Wide<TLimbs> p, Wide<TLimbs> q) = HankelSums(order, x, alternates: true);
        (Wide<TLimbs> angle, int quadrant) = AngleReduction<TLimbs>.Reduce(x);
        Wide<TLimbs> halfTurns = angle * WideMath<TLimbs>.InversePi - (order >> 1) - 0.25;
        return Wide<TLimbs>.Sqrt((WideMath<TLimbs>.InversePi << 1) / x)
            * (p * WideMath<TLimbs>.SinPi(halfTurns, quadrant + 1) - q * WideMath<TLimbs>.SinPi(halfTurns, quadrant));
    }

    /// <summary>Hankel's expansion of I. The continued fraction would take about √x terms for each digit.</summary>
    private static Wide<TLimbs> IFarOut(Wide<TLimbs> order, Wide<TLimbs> x)
    {
        (Wide<TLimbs> even, Wide<TLimbs> odd) = HankelSums(order, x, alternates: false);
        return (even - odd) * WideMath<TLimbs>.Exp(x) * Wide<TLimbs>.Sqrt((WideMath<TLimbs>.InversePi >> 1) / x);
    }

    /// <summary>The sums of the even and of the odd terms a_k(ν)/x^k, in which the signs may alternate.</summary>
    private static (Wide<TLimbs>, Wide<TLimbs>) HankelSums(Wide<TLimbs> order, Wide<TLimbs> x, bool alternates)
    {
        // A division costs as much as a term, so all are kept over one denominator.
        Wide<TLimbs> term = 1, even = term, odd = 0, denominator = term, square = order * order;
        for (int k = 1; !term.IsNegligibleBeside(denominator); k += 2)
        {
            Wide<TLimbs> last = (alternates ? -2 * (k + 1) : 2 * (k + 1)) * x, both = 2 * k * x * last;
            term *= square - (k - 0.5) * (k - 0.5);
            odd = odd * both + term * last;
            term *= square - (k + 0.5) * (k + 0.5);
            (even, denominator) = (even * both + term, denominator * both);
        }

        denominator = 1 / denominator;
        return (even * denominator, odd * denominator);
    }

    /// <summary>
    /// J of the order μ + n ≥ μ and of the next, by Miller's method: recur down from an order at which J is negligible,
    /// then scale by Neumann's sum (x/2)^μ / Γ(1 + μ) = J_μ + Σ (μ + 2m) (μ + 1)ₘ₋₁ J_μ₊₂ₘ / m!.
    /// </summary>
    private static (Wide<TLimbs> Value, Wide<TLimbs> Next) Miller(Wide<TLimbs> mu, int n, Wide<TLimbs> x)
    {
        int start = Horizon(
            Math.Max(n, (int)(double)x) + 1, Wide<TLimbs>.Bits, x, static (k, x) => x / (k + Math.Sqrt(k * k - x * x)));
        Wide<TLimbs> twoOverX = 2 / x, value = 1, next = 0, sum = 0, denominator = 1;
        (Wide<TLimbs> Value, Wide<TLimbs> Next) wanted = default;
        for (int k = start; k > 0; k--)
        {
            Wide<TLimbs> weighted = (mu + k) * value;
            if (k % 2 == 0)
            {
                denominator *= k / 2 + 1;
                sum = weighted * denominator + sum * (mu + k / 2);
            }

            (value, next) = (weighted * twoOverX - next, value);
            if (k - 1 == n)
                wanted = (value, next);
        }

        Wide<TLimbs> leading = mu.IsZero
            ? 1
            : WideMath<TLimbs>.Exp(mu * WideMath<TLimbs>.Log(x >> 1)) / WideGamma<TLimbs>.Of(1 + mu);
        Wide<TLimbs> scale = leading * denominator / (value * denominator + sum);
        return (wanted.Value * scale, wanted.Next * scale);
    }

    /// <summary>
    /// Temme's series K_μ = Σ f_k and K_μ₊₁ = (2/x) Σ (p_k − k f_k), in which p and q are the terms of I₋μ and I_μ, and
    /// f is their difference over μ, found without subtracting them.
    /// </summary>
    private static (Wide<TLimbs>, Wide<TLimbs>) KNearZero(Wide<TLimbs> mu, Wide<TLimbs> x)
    {
        Wide<TLimbs> log = WideMath<TLimbs>.Log(x >> 1), p = 0.5, q = p, f = -(WideGamma<TLimbs>.Euler + log);
        if (!mu.IsZero)
        {
            Wide<TLimbs> logP = WideGamma<TLimbs>.LogOfOnePlus(mu) - mu * log;
            Wide<TLimbs> logQ = WideGamma<TLimbs>.LogOfOnePlus(-mu) + mu * log;
            (p, q) = (WideMath<TLimbs>.Exp(logP) >> 1, WideMath<TLimbs>.Exp(logQ) >> 1);
            f = q * WideMath<TLimbs>.ExpM1(logP - logQ) / mu;
        }

        Wide<TLimbs> quarterSquare = x * x >> 2, value = f, next = p, denominator = 1;
        for (int k = 1; !f.IsNegligibleBeside(value) || !p.IsNegligibleBeside(next); k++)
        {
            Wide<TLimbs> above = k + mu, below = k - mu, divisor = above * below * k;
            (f, p, q) = ((k * f + p + q) * quarterSquare, p * above * quarterSquare, q * below * quarterSquare);
            (value, next) = (value * divisor + f, next * divisor + p - k * f);
            denominator *= divisor;
        }

        return (value / denominator, next / (denominator * x) << 1);
    }

    /// <summary>
    /// Miller's method on y_k = U(μ + ½ + k, 2μ + 1, 2x) / k!, of which the first is a multiple of K_μ. With
    /// a_k = (k − ½)² − μ², the scale comes from Σ a₁⋯a_k y_k = (2x)^(−μ−½).
    /// </summary>
    private static (Wide<TLimbs>, Wide<TLimbs>) KFarOut(Wide<TLimbs> mu, Wide<TLimbs> x)
    {
        int start = Horizon(1, Wide<TLimbs>.NeededBits, x, static (k, x) => k / (k + x + Math.Sqrt(x * (x + 2 * k))));
        Wide<TLimbs> y = 1, next = 0, sum = y, a = 0, square = mu * mu;
        for (int k = start; k > 0; k--)
        {
            (y, next) = (k * (((x + k) * y << 1) - a * (k + 1) * next), y);
            a = (k - 0.5) * (k - 0.5) - square;
            sum = y + a * sum;
        }

        Wide<TLimbs> scale = Wide<TLimbs>.Sqrt(WideMath<TLimbs>.Pi / (x << 1)) * WideMath<TLimbs>.Exp(-x) / sum;
        return (scale * y, scale * ((mu + 0.5 + x) * y - a * next) / x);
    }

    /// <summary>The index by which a sequence with about these ratios has fallen by so many bits.</summary>
    private static int Horizon(int k, int bits, Wide<TLimbs> x, Func<double, double, double> ratio)
    {
        double size = (double)x, negligible = Math.ScaleB(1, -bits);
        for (double fallen = 1; fallen > negligible; k++)
            fallen *= ratio(k, size);
        return k;
    }
}
