using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using static FastFred.Formulas.Syntax.Function;

namespace FastFred.Formulas.Offsets;

/// <summary>
/// f(a + δ) − f(a) in forms that do not cancel, so that a tiny δ keeps its digits. Where a form does not hold it gives
/// a value that is not finite, and the caller takes the plain difference.
/// </summary>
internal static class Increments<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static readonly Sample<T> Unknown = T.NaN;

    private static readonly Sample<T> One = T.One, Two = T.One + T.One;

    /// <summary>Of a real function with w = f(a).</summary>
    /// <param name="function">The function.</param>
    /// <param name="a">The base.</param>
    /// <param name="d">The increment of the argument.</param>
    /// <param name="w">The function's value at the base.</param>
    /// <param name="isTurning">Whether a sine or cosine is to be taken as turning exactly at the base.</param>
    public static Sample<T> Of(Function function, Sample<T> a, Sample<T> d, Sample<T> w, bool isTurning) =>
        function switch
        {
            Exp or ExpM1 => F(Exp, a) * F(ExpM1, d),
            Log => F(Log1P, d / a),
            Log2 => F(Log1P, d / a) / F(Log, Two),
            Log10 => F(Log1P, d / a) / F(Log, T.CreateChecked(10)),
            Log1P => F(Log1P, d / (One + a)),
            Sqrt => d / (F(Sqrt, a + d) + w),
            Sin => (isTurning ? default : F(Cos, a) * F(Sin, d)) - w * Versine(Sin, d),
            Cos => (isTurning ? default : -F(Sin, a) * F(Sin, d)) - w * Versine(Sin, d),
            Sinh => F(Cosh, a) * F(Sinh, d) + w * Versine(Sinh, d),
            Cosh => F(Sinh, a) * F(Sinh, d) + w * Versine(Sinh, d),
            Tan => F(Sin, d) / (F(Cos, a) * F(Cos, a + d)),
            Tanh => F(Sinh, d) * F(Sech, a) * F(Sech, a + d),
            Sech => -Of(Cosh, a, d, F(Cosh, a), false) * w * F(Sech, a + d),
            Atan when (a * (a + d)).Value.Real > -T.One => F(Atan, d / (One + a * (a + d))),
            Erfc when a.IsOn(T.Zero) => -F(Erf, d),
            _ => Unknown,
        };

    /// <summary>
    /// Of a real function whose base is on an end of its domain or on a pole. An infinite f(a) counts as 0.
    /// </summary>
    public static Sample<T> FromSingularity(Function function, T a, Sample<T> d)
    {
        Sample<T> sign = T.CopySign(T.One, a), u = new(T.Abs(d.Value.Real), d.Error);
        return function switch
        {
            Log1P => F(Log, u),
            Asin => -sign * Two * F(Asin, F(Sqrt, u / Two)),
            Acos => sign * Two * F(Asin, F(Sqrt, u / Two)),
            Acosh => F(Log1P, u + F(Sqrt, u * (Two + u))),
            Atanh => sign * F(Log, (Two - u) / u) / Two,
            Tan => -One / F(Tan, d),
            Gamma => (T.IsEvenInteger(a) ? One : -One) * Cosecant(d) / F(Gamma, (Sample<T>)(T.One - a) - d),
            LogGamma => F(Log, Cosecant(u)) - F(LogGamma, (Sample<T>)(T.One - a) - d),
            _ => Unknown,
        };
    }

    /// <summary>Of the power w = aᵇ, whose base and exponent change by d and e.</summary>
    public static Sample<T> OfPower(Sample<T> a, Sample<T> d, Sample<T> b, Sample<T> e, Sample<T> w) =>
        w * F(ExpM1, (b + e) * F(Log1P, d / a) + (e == default ? e : e * F(Log, a)));

    /// <summary>
    /// Of any function, from a secant of half-width √ε. That keeps half the digits, which is all the digits of a
    /// narrower precision. The second difference bounds what the curvature adds.
    /// </summary>
    public static Sample<T> BySecant(FunctionRule<T> rule, Sample<T> a, Sample<T> d, Sample<T> w, bool isComplex)
    {
        T size = a.Value.Magnitude;
        Sample<T> h = T.Sqrt(Rounding<T>.Epsilon) * (T.IsZero(size) ? T.One : size);
        if (!(d.Value.Magnitude < h.Value.Real))
            return Unknown;
        Sample<T> above = rule.Apply(a + h, isComplex), below = rule.Apply(a - h, isComplex);
        Sample<T> rise = above - below;
        return d * (new Sample<T>(rise.Value, rise.Error + (above - w + (below - w)).Value.Magnitude) / (h + h));
    }

    private static Sample<T> F(Function function, Sample<T> argument) => FunctionRules<T>.Of(function).Apply(argument);

    /// <summary>1 − cos d or cosh d − 1.</summary>
    private static Sample<T> Versine(Function sine, Sample<T> d)
    {
        Sample<T> half = F(sine, d / Two);
        return Two * half * half;
    }

    /// <summary>π / sin πd, of the reflection formula.</summary>
    private static Sample<T> Cosecant(Sample<T> d)
    {
        Sample<T> pi = Sample<T>.Rounded(T.Pi, T.Zero);
        return pi / F(Sin, pi * d);
    }
}
