using System.Collections.Concurrent;

namespace FastFred.Tests;

/// <summary>
/// Exact polynomials in powers of x: the slow, obvious way, which shares no recurrence with the kernels.
/// </summary>
internal sealed class Polynomial(params Rational[] powers)
{
    private static readonly ConcurrentDictionary<int, Polynomial> Legendre = new();

    public static Polynomial X { get; } = new(0, 1);

    public int Length => powers.Length;

    public Rational this[int power] => power < powers.Length ? powers[power] : 0;

    public static implicit operator Polynomial(Rational constant) => new(constant);

    public static Polynomial operator +(Polynomial p, Polynomial q) =>
        From(Math.Max(p.Length, q.Length), i => p[i] + q[i]);

    public static Polynomial operator -(Polynomial p, Polynomial q) => p + (Rational)(-1) * q;

    public static Polynomial operator *(Polynomial p, Polynomial q) =>
        From(p.Length + q.Length - 1, k => Total(Math.Min(k + 1, p.Length), i => p[i] * q[k - i]));

    /// <summary>The Legendre polynomial, by Rodrigues' formula.</summary>
    public static Polynomial P(int degree) => Legendre.GetOrAdd(degree, n =>
    {
        Polynomial p = new Polynomial(-1, 0, 1).Power(n);
        for (int i = 1; i <= n; i++)
            p = new Rational(1, 2 * i) * p.Derivative();
        return p;
    });

    public static Polynomial Series(Rational[] legendre) =>
        legendre.Select((a, n) => a * P(n)).Aggregate((p, q) => p + q);

    public static Rational Total(int count, Func<int, Rational> term) =>
        Enumerable.Range(0, count).Aggregate(Rational.Zero, (sum, i) => sum + term(i));

    public Polynomial Power(int n) => Enumerable.Repeat(this, n).Aggregate(new Polynomial(1), (p, q) => p * q);

    public Polynomial Of(Polynomial inner) =>
        Enumerable.Reverse(powers).Aggregate(new Polynomial(0), (sum, a) => inner * sum + a).Trimmed();

    public Rational At(Rational x) => Of(x)[0];

    public Polynomial Derivative() => From(Math.Max(1, Length - 1), i => (i + 1) * this[i + 1]);

    /// <summary>The integral from −1 to x.</summary>
    public Polynomial Integral()
    {
        Polynomial fromZero = From(Length + 1, i => i == 0 ? 0 : this[i - 1] / i);
        return fromZero - fromZero.At(-1);
    }

    /// <summary>Peels off the leading Legendre polynomial until nothing is left.</summary>
    public Rational[] ToLegendre(int length)
    {
        Polynomial rest = Trimmed();
        Assert.True(rest.Length <= length, "the polynomial has a higher degree than expected");
        var legendre = new Rational[length];
        for (int n = length - 1; n >= 0; n--)
        {
            legendre[n] = Rational.IsZero(rest[n]) ? 0 : rest[n] / P(n)[n];
            rest -= legendre[n] * P(n);
        }

        return legendre;
    }

    /// <summary>
    /// ∫ f(x(y) − t) g(t) dt as a polynomial in y, for t from −1 to end(y), by Taylor's formula in t.
    /// </summary>
    public static Polynomial Convolve(Polynomial f, Polynomial x, Polynomial g, Polynomial end)
    {
        Polynomial sum = new(0);
        for (int i = 1, length = f.Length; i <= length; i++)
        {
            sum += f.Of(x) * g.Integral().Of(end);
            (f, g) = (new Rational(-1, i) * f.Derivative(), X * g);
        }

        return sum;
    }

    private static Polynomial From(int length, Func<int, Rational> power) =>
        new([.. Enumerable.Range(0, length).Select(power)]);

    private Polynomial Trimmed() => new(powers[..Math.Max(1, Array.FindLastIndex(powers, a => a != 0) + 1)]);
}
