namespace FastFred.Precision.Transcendental;

/// <summary>
/// The elementary functions of both types. Each settles the special values as IEEE 754 does, evaluates a formula
/// without cancellation in the wide format, and rounds once.
/// </summary>
internal static partial class Elementary<T, TLimbs>
    where T : struct, IExtended<T, TLimbs>
    where TLimbs : unmanaged
{
    public static T Hypot(T x, T y)
    {
        if (T.IsInfinity(x) || T.IsInfinity(y))
            return T.PositiveInfinity;
        if (T.IsNaN(x) || T.IsNaN(y))
            return T.NaN;
        Wide<TLimbs> a = x.Widen(), b = y.Widen();
        return T.Narrow(Wide<TLimbs>.Sqrt(a * a + b * b));
    }

    public static T Erf(T x) =>
        x.ToDouble() * x.ToDouble() > (T.Bits + 4) * Math.Log(2) ? T.CopySign(T.One, x) : Odd(x, WideErf<TLimbs>.Of);

    /// <summary>An odd function, from its values for positive arguments.</summary>
    private static T Odd(T x, Func<Wide<TLimbs>, Wide<TLimbs>> function) =>
        T.IsZero(x) || T.IsNaN(x) ? x : Signed(function(Widen(T.Abs(x))), x);

    private static T Signed(Wide<TLimbs> magnitude, T sign) => T.CopySign(T.Narrow(magnitude), sign);

    /// <summary>Widens any number but NaN. An infinity becomes so large that formulas take their limits.</summary>
    private static Wide<TLimbs> Widen(T x) =>
        T.IsFinite(x) ? x.Widen() : (Wide<TLimbs>)T.Sign(x) << WideMath<TLimbs>.OutOfRange;

    /// <summary>x − 1. Near 1 it is exact in T, which keeps a low part too small to survive widening.</summary>
    private static Wide<TLimbs> MinusOne(T x) => IsNearOne(x) ? (x - T.One).Widen() : Widen(x) - 1;

    private static bool IsNearOne(T x) => x.ToDouble() is > 0.5 and < 2;
}
