using FastFred.Precision.Special;
using FastFred.Precision.Transcendental;

namespace FastFred.Precision;

/// <summary>Functions that the generic math interfaces lack, of real arguments.</summary>
/// <remarks>
/// For the built-in types, <see cref="DoubleDouble"/> and <see cref="Octuple"/>, each is good to about the last place
/// of its own value. Where the value is not real, the result is NaN.
/// </remarks>
public static class SpecialFunctions
{
    /// <summary>A Bessel function's phase or exponent grows with its order, and takes up the spare bits.</summary>
    private const int GreatestOrder = 1_000_000;

    private enum Function
    {
        Erfc,
        Erfcx,
        E1,
        Gamma,
        LogGamma,
        BesselJ,
        BesselI,
        BesselK,
    }

    /// <summary>The error function, (2/√π) ∫₀ˣ exp(−t²) dt.</summary>
    /// <remarks>
    /// It is good to the last place for the built-in types, <see cref="DoubleDouble"/> and <see cref="Octuple"/>. Any
    /// other type sums a series in its own arithmetic, and errs by up to about as many units as it has bits.
    /// </remarks>
    public static T Erf<T>(T x)
        where T : IFloatingPointIeee754<T> => x switch
        {
            Octuple octuple => (T)(object)Octuple.Erf(octuple),
            DoubleDouble or double or float or Half => T.CreateChecked(DoubleDouble.Erf(DoubleDouble.CreateChecked(x))),
            _ => ErfInOwnArithmetic(x),
        };

    /// <summary>The complementary error function, 1 − erf x.</summary>
    public static T Erfc<T>(T x)
        where T : IFloatingPointIeee754<T> => T.IsFinite(x) ? Evaluate(Function.Erfc, x) : T.One - Erf(x);

    /// <summary>The scaled complementary error function, exp(x²) erfc x.</summary>
    public static T Erfcx<T>(T x)
        where T : IFloatingPointIeee754<T> => T.IsFinite(x) ? Evaluate(Function.Erfcx, x) : T.Exp(-x);

    /// <summary>The exponential integral E₁(x), the integral of exp(−t)/t from x to ∞, for x ≥ 0.</summary>
    public static T E1<T>(T x)
        where T : IFloatingPointIeee754<T> =>
        IsOrdinaryPositive(x) ? Evaluate(Function.E1, x) : T.Max(-T.Log(x), T.Zero);

    /// <summary>The gamma function. It is ±∞ at ±0, and NaN at the negative integers.</summary>
    public static T Gamma<T>(T x)
        where T : IFloatingPointIeee754<T>
    {
        if (T.IsZero(x))
            return T.One / x;
        if (!T.IsFinite(x) || IsPoleOfGamma(x))
            return T.IsPositiveInfinity(x) ? x : T.NaN;
        return Evaluate(Function.Gamma, x);
    }

    /// <summary>The logarithm of the magnitude of the gamma function, log |Γ(x)|.</summary>
    public static T LogGamma<T>(T x)
        where T : IFloatingPointIeee754<T> =>
        !T.IsFinite(x) ? T.Abs(x) : IsPoleOfGamma(x) ? T.PositiveInfinity : Evaluate(Function.LogGamma, x);

    /// <summary>The Bessel function of the first kind. A negative x needs a whole order.</summary>
    /// <param name="order">Any real number up to a million in size. A greater one gives NaN.</param>
    /// <param name="x">The argument.</param>
    public static T BesselJ<T>(T order, T x)
        where T : IFloatingPointIeee754<T> => BesselOfFirstKind(Function.BesselJ, order, x);

    /// <summary>The modified Bessel function of the first kind. A negative x needs a whole order.</summary>
    /// <inheritdoc cref="BesselJ" path="/param"/>
    public static T BesselI<T>(T order, T x)
        where T : IFloatingPointIeee754<T> => BesselOfFirstKind(Function.BesselI, order, x);

    /// <summary>The modified Bessel function of the second kind, for x ≥ 0.</summary>
    /// <inheritdoc cref="BesselJ" path="/param"/>
    public static T BesselK<T>(T order, T x)
        where T : IFloatingPointIeee754<T>
    {
        if (!IsOrder(order))
            return T.NaN;
        return IsOrdinaryPositive(x) ? Evaluate(Function.BesselK, x, T.Abs(order)) : T.Max(-T.Log(x), T.Zero);
    }

    /// <summary>sin(x)/x, which is 1 at 0.</summary>
    public static T Sinc<T>(T x)
        where T : IFloatingPointIeee754<T> => T.IsZero(x) ? T.One : T.IsInfinity(x) ? T.Zero : T.Sin(x) / x;

    /// <summary>exp(x) − 1. Unlike <see cref="double.ExpM1"/>, it keeps its digits near 0.</summary>
    public static T ExpM1<T>(T x)
        where T : IFloatingPointIeee754<T> =>
        IsBuiltIn(x) ? T.CreateChecked(DoubleDouble.ExpM1(DoubleDouble.CreateChecked(x))) : T.ExpM1(x);

    /// <summary>log(1 + x). Unlike <see cref="double.LogP1"/>, it keeps its digits near 0.</summary>
    public static T LogP1<T>(T x)
        where T : IFloatingPointIeee754<T> =>
        IsBuiltIn(x) ? T.CreateChecked(DoubleDouble.LogP1(DoubleDouble.CreateChecked(x))) : T.LogP1(x);

    /// <summary>The series of <see cref="WideErf{TLimbs}"/>, for a type that has no wider companion.</summary>
    internal static T ErfInOwnArithmetic<T>(T x)
        where T : IFloatingPointIeee754<T>
    {
        if (T.IsNaN(x))
            return x;

        // 1 - erf x is less than this Gaussian.
        T two = T.One + T.One, square = x * x, gaussian = T.Exp(-square);
        if (T.One - gaussian == T.One)
            return T.CopySign(T.One, x);

        T sum = x, term = x, previous = T.Zero;
        for (T odd = two + T.One; sum != previous; odd += two)
        {
            term *= two * square / odd;
            (previous, sum) = (sum, sum + term);
        }

        return T.Clamp(two * gaussian * sum / T.Sqrt(T.Pi), -T.One, T.One);
    }

    private static bool IsBuiltIn<T>(T x) => x is double or float or Half;

    private static bool IsOrdinaryPositive<T>(T x)
        where T : IFloatingPointIeee754<T> => T.IsFinite(x) && x > T.Zero;

    private static bool IsPoleOfGamma<T>(T x)
        where T : IFloatingPointIeee754<T> => x <= T.Zero && T.IsInteger(x);

    private static bool IsOrder<T>(T order)
        where T : IFloatingPointIeee754<T> => T.IsFinite(order) && T.Abs(order) <= T.CreateSaturating(GreatestOrder);

    private static T BesselOfFirstKind<T>(Function function, T order, T x)
        where T : IFloatingPointIeee754<T>
    {
        bool isJ = function == Function.BesselJ;
        if (!IsOrder(order) || T.IsNaN(x) || (x < T.Zero && !T.IsInteger(order)))
            return T.NaN;
        if (T.IsInteger(order) && (order < T.Zero || x < T.Zero))
        {
            T mirrored = BesselOfFirstKind(function, T.Abs(order), T.Abs(x));
            return T.IsOddInteger(order) && (x < T.Zero) != (isJ && order < T.Zero) ? -mirrored : mirrored;
        }

        // Near 0 both are (x/2)^order / Γ(order + 1).
        if (T.IsZero(x))
            return order < T.Zero ? T.CopySign(T.PositiveInfinity, Gamma(order + T.One)) : T.Pow(T.Zero, order);
        if (T.IsInfinity(x))
            return isJ ? T.Zero : x;
        return isJ && T.ILogB(x) >= AngleReduction<FiveLimbs>.ExponentLimit ? T.NaN : Evaluate(function, x, order);
    }

    private static T Evaluate<T>(Function function, T x)
        where T : IFloatingPointIeee754<T> => Evaluate(function, x, T.Zero);

    /// <summary>Works with at least 64 bits more than the type has, of which the formulas may cancel half.</summary>
    private static T Evaluate<T>(Function function, T x, T order)
        where T : IFloatingPointIeee754<T>
    {
        Wide<FiveLimbs> a = Widen(Octuple.CreateChecked(x)), nu = Widen(Octuple.CreateChecked(order));
        if (IsBuiltIn(x))
            return Narrow<DoubleDouble, TwoLimbs>(Of(function, a.Resize<TwoLimbs>(), nu.Resize<TwoLimbs>()));
        if (x is not DoubleDouble)
            return Narrow<Octuple, FiveLimbs>(Of(function, a, nu));
        Wide<ThreeLimbs> value = Of(function, a.Resize<ThreeLimbs>(), nu.Resize<ThreeLimbs>());
        return Narrow<DoubleDouble, TwoLimbs>(value.Resize<TwoLimbs>());

        static Wide<FiveLimbs> Widen<TFrom>(TFrom x)
            where TFrom : struct, IExtended<TFrom, FiveLimbs> => x.Widen();

        static T Narrow<TTo, TLimbs>(Wide<TLimbs> value)
            where TTo : struct, IExtended<TTo, TLimbs>
            where TLimbs : unmanaged => T.CreateChecked(TTo.Narrow(value));
    }

    private static Wide<TLimbs> Of<TLimbs>(Function function, Wide<TLimbs> x, Wide<TLimbs> order)
        where TLimbs : unmanaged => function switch
        {
            Function.Erfc => IncompleteGamma<TLimbs>.Erfc(x),
            Function.Erfcx => IncompleteGamma<TLimbs>.Erfcx(x),
            Function.E1 => IncompleteGamma<TLimbs>.E1(x),
            Function.Gamma => WideGamma<TLimbs>.Of(x),
            Function.LogGamma => WideGamma<TLimbs>.Log(x),
            Function.BesselJ => Bessel<TLimbs>.J(order, x),
            Function.BesselI => Bessel<TLimbs>.I(order, x),
            _ => Bessel<TLimbs>.K(order, x),
        };
}
