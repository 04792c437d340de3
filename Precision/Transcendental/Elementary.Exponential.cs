namespace FastFred.Precision.Transcendental;

// Exponentials, logarithms, powers and the hyperbolic functions.
internal static partial class Elementary<T, TLimbs>
{
    /// <summary>Up to this exponent, repeated squaring is faster than a logarithm and no less accurate.</summary>
    private const int GreatestSquaredPower = 1024;

    public static T Exp(T x, Radix radix) => T.IsNaN(x) ? x : T.Narrow(WideMath<TLimbs>.Exp(TimesLog(x, radix)));

    public static T ExpM1(T x, Radix radix) =>
        T.IsNaN(x) || T.IsZero(x) ? x : Signed(WideMath<TLimbs>.ExpM1(TimesLog(x, radix)), x);

    public static T Log(T x, Radix radix) =>
        HasFiniteLog(x) ? T.Narrow(OverLog(WideLog(x), radix)) : T.FromDouble(Math.Log(Representative(x)));

    public static T LogP1(T x, Radix radix)
    {
        if (!T.IsFinite(x) || x.ToDouble() < -0.5)
            return Log(x + T.One, radix);
        return Signed(OverLog(WideMath<TLimbs>.LogP1(x.Widen()), radix), x);
    }

    public static T Log(T x, T radix) => HasFiniteLog(x) && HasFiniteLog(radix) && x != T.One && radix != T.One
        ? T.Narrow(WideLog(x) / WideLog(radix))
        : T.FromDouble(Math.Log(Representative(x), Representative(radix)));

    public static T Pow(T x, T y)
    {
        T size = T.Abs(x);
        if (!HasFiniteLog(size) || !HasFiniteLog(T.Abs(y)) || (T.IsNegative(x) && !T.IsInteger(y)))
        {
            double power = !HasFiniteLog(T.Abs(y)) ? y.ToDouble()
                : T.Sign(y) * (T.IsOddInteger(y) ? 1 : T.IsInteger(y) ? 2 : 0.5);
            return T.FromDouble(Math.Pow(Representative(x), power));
        }

        T magnitude = T.Narrow(Math.Abs(y.ToDouble()) <= GreatestSquaredPower && T.IsInteger(y)
            ? IntegerPower(size.Widen(), (int)y.ToDouble())
            : WideMath<TLimbs>.Exp(y.Widen() * WideLog(size)));
        return T.IsNegative(x) && T.IsOddInteger(y) ? -magnitude : magnitude;
    }

    public static T RootN(T x, int n)
    {
        if (n == 0 || !HasFiniteLog(T.Abs(x)) || (T.IsNegative(x) && n % 2 == 0))
            return T.FromDouble(double.RootN(Representative(x), n));
        return n == 1 ? x : Signed(WideMath<TLimbs>.Exp(WideLog(T.Abs(x)) / n), x);
    }

    public static T Sinh(T x) => Odd(x, static size =>
    {
        Wide<TLimbs> e = WideMath<TLimbs>.ExpM1(size);
        return e + e / (e + 1) >> 1;
    });

    public static T Cosh(T x)
    {
        if (T.IsNaN(x))
            return x;
        Wide<TLimbs> e = WideMath<TLimbs>.Exp(Widen(x));
        return T.Narrow(e + 1 / e >> 1);
    }

    public static T Tanh(T x) => Odd(x, static size =>
    {
        Wide<TLimbs> e = WideMath<TLimbs>.ExpM1(size << 1);
        return e / (e + 2);
    });

    public static T Asinh(T x) => T.IsInfinity(x) ? x : Odd(x, static size =>
        WideMath<TLimbs>.LogP1(size + size * size / (1 + Wide<TLimbs>.Sqrt(1 + size * size))));

    public static T Acosh(T x)
    {
        if (!T.IsFinite(x) || x < T.One)
            return T.IsPositiveInfinity(x) ? x : T.NaN;
        Wide<TLimbs> excess = MinusOne(x);
        return T.Narrow(WideMath<TLimbs>.LogP1(excess + Wide<TLimbs>.Sqrt(excess * (excess + 2))));
    }

    public static T Atanh(T x)
    {
        T size = T.Abs(x);
        return size < T.One
            ? Signed(WideMath<TLimbs>.LogP1((size.Widen() << 1) / -MinusOne(size)) >> 1, x)
            : T.FromDouble(Math.Atanh(Representative(x)));
    }

    private static bool HasFiniteLog(T x) => T.IsFinite(x) && !T.IsZero(x) && !T.IsNegative(x);

    /// <summary>
    /// A double with the sign of x and its place relative to 0, 1 and ∞. Those decide every result that is 0, ±1, ±∞ or
    /// NaN by definition, so the function of double can supply it.
    /// </summary>
    private static double Representative(T x) =>
        HasFiniteLog(T.Abs(x)) ? Math.ScaleB(T.Sign(x), Math.Sign(T.Abs(x).CompareTo(T.One))) : x.ToDouble();

    private static Wide<TLimbs> WideLog(T x) =>
        IsNearOne(x) ? WideMath<TLimbs>.LogP1(MinusOne(x)) : WideMath<TLimbs>.Log(x.Widen());

    private static Wide<TLimbs> LogOf(Radix radix) => radix == Radix.Two ? WideMath<TLimbs>.Ln2 : WideMath<TLimbs>.Ln10;

    private static Wide<TLimbs> TimesLog(T x, Radix radix) => radix == Radix.E ? Widen(x) : Widen(x) * LogOf(radix);

    private static Wide<TLimbs> OverLog(Wide<TLimbs> x, Radix radix) => radix == Radix.E ? x : x / LogOf(radix);

    private static Wide<TLimbs> IntegerPower(Wide<TLimbs> x, int n)
    {
        if (n < 0)
            return 1 / IntegerPower(x, -n);
        if (n == 1)
            return x;
        Wide<TLimbs> even = IntegerPower(x * x, n / 2);
        return n % 2 == 0 ? even : even * x;
    }
}

/// <summary>The base of an exponential or a logarithm.</summary>
internal enum Radix
{
    E,
    Two,
    Ten,
}
