using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Formulas.Evaluation;

/// <summary>The table of the smooth functions.</summary>
internal static class FunctionRules<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T One = T.One, Two = One + One, Half = Rounding<T>.Half;
    private static readonly FunctionRule<T>?[] Known = new FunctionRule<T>?[(int)Function.BesselJ];

    /// <summary>The rule for a function. Only Bessel functions look at the order.</summary>
    public static FunctionRule<T> Of(Function function, Sample<T> order = default) =>
        function < Function.BesselJ ? Known[(int)function] ??= Create(function, order) : Create(function, order);

    // The switch has no default, so a function without a rule does not compile.
#pragma warning disable CS8524
    private static FunctionRule<T> Create(Function function, Sample<T> order) => function switch
    {
        Function.Exp => new(T.Exp, ComplexMath.Exp, (_, w) => w.Magnitude) { Oscillates = (false, true) },
        Function.ExpM1 => new(SpecialFunctions.ExpM1, null, (z, _) => T.Exp(z.Value.Real)),
        Function.Log => new(T.Log, ComplexMath.Log, (z, _) => One / z.Value.Magnitude) { Least = T.Zero },
        Function.Log2 => new(T.Log2, null, (z, _) => Two / z.Value.Real) { Least = T.Zero },
        Function.Log10 => new(T.Log10, null, (z, _) => Half / z.Value.Real) { Least = T.Zero },
        Function.Log1P => new(SpecialFunctions.LogP1, null, (z, _) => One / (One + z.Value.Real)) { Least = -One },
        Function.Sqrt => new(T.Sqrt, ComplexMath.Sqrt, (z, w) => RootSlope((w + w).Magnitude, z)) { Least = T.Zero },
        Function.Sin => new(T.Sin, ComplexMath.Sin, SineSlope) { Oscillates = (true, false) },
        Function.Cos => new(T.Cos, ComplexMath.Cos, SineSlope) { Oscillates = (true, false) },
        Function.Tan => new(T.Tan, ComplexMath.Tan, (_, w) => (One + w * w).Magnitude)
        {
            Oscillates = (true, false),
            PoleIndex = z => z / Sample<T>.Rounded(T.Pi, T.Zero) - Sample<T>.Exact(Half),
        },
        Function.Sinc => new(SpecialFunctions.Sinc, null, (z, _) => T.Min(Half, Two / z.Value.Magnitude)),
        Function.Asin => new(T.Asin, ComplexMath.Asin, InverseSineSlope) { Least = -One, Most = One },
        Function.Acos => new(T.Acos, ComplexMath.Acos, InverseSineSlope) { Least = -One, Most = One },
        Function.Atan => new(T.Atan, ComplexMath.Atan, (z, _) => One / (One + z.Value * z.Value).Magnitude),
        Function.Sinh => new(T.Sinh, ComplexMath.Sinh, (_, w) => T.Hypot(One, w.Magnitude))
        {
            Oscillates = (false, true),
        },
        Function.Cosh => new(T.Cosh, ComplexMath.Cosh, SineSlope) { Oscillates = (false, true) },
        Function.Tanh => new(T.Tanh, ComplexMath.Tanh, (_, w) => (One - w * w).Magnitude),
        Function.Sech => new(Sech, ComplexMath.Sech, (_, w) => w.Magnitude * T.Sqrt((One - w * w).Magnitude)),
        Function.Asinh => new(T.Asinh, null, (z, _) => One / T.Hypot(One, z.Value.Real)),
        Function.Acosh => new(T.Acosh, null, InverseSineSlope) { Least = One },
        Function.Atanh => new(T.Atanh, null, (z, _) => One / (One - z.Value * z.Value).Real)
        {
            Least = -One,
            Most = One,
        },
        Function.Erf => new(SpecialFunctions.Erf, ComplexMath.Erf, ErfSlope),
        Function.Erfc => new(SpecialFunctions.Erfc, null, ErfSlope),
        Function.Erfcx => new(SpecialFunctions.Erfcx, null, (z, w) => w.Real * ErfcxRate(z.Value.Real)),
        Function.Gamma => new(SpecialFunctions.Gamma, null, (z, w) => w.Magnitude * DigammaBound(z.Value.Real))
        {
            PoleIndex = GammaPoleIndex,
        },
        Function.LogGamma => new(SpecialFunctions.LogGamma, null, (z, _) => DigammaBound(z.Value.Real))
        {
            PoleIndex = GammaPoleIndex,
        },
        Function.E1 => new(SpecialFunctions.E1, null, (z, _) => T.Exp(-z.Value.Real) / z.Value.Real) { Least = T.Zero },
        Function.BesselJ => Bessel(SpecialFunctions.BesselJ, order, oscillates: true, isEntire: true),
        Function.BesselI => Bessel(SpecialFunctions.BesselI, order, oscillates: false, isEntire: true),
        Function.BesselK => Bessel(SpecialFunctions.BesselK, order, oscillates: false, isEntire: false),
    };
#pragma warning restore CS8524

    // In terms of exp(−|x|), which underflows gradually where cosh would overflow.
    private static T Sech(T x)
    {
        T decay = T.Exp(-T.Abs(x));
        return (decay + decay) / (One + decay * decay);
    }

    // At a branch point like the square root's, an error δ moves the value by about √δ.
    private static T RootSlope(T inverse, Sample<T> z) => One / T.Max(inverse, T.Sqrt(z.Error));

    private static T SineSlope(Sample<T> z, ComplexNumber<T> w) =>
        T.Sqrt((One - w).Magnitude) * T.Sqrt((One + w).Magnitude);

    private static T InverseSineSlope(Sample<T> z, ComplexNumber<T> w) => RootSlope(SineSlope(z, z.Value), z);

    private static T ErfSlope(Sample<T> z, ComplexNumber<T> w) =>
        Two * T.Exp(-(z.Value * z.Value).Real) / T.Sqrt(T.Pi);

    // The logarithmic derivative is about 2x on the left and −1/x on the right.
    private static T ErfcxRate(T x) => x < T.Zero ? Two * (One - x) : Two / (One + x);

    private static T DigammaBound(T x) =>
        T.Abs(T.Log(T.Abs(x))) + One / T.Abs(x) + (x < T.Zero ? T.Pi / T.Abs(T.TanPi(x)) : T.Zero);

    // The poles are 0, −1, −2, …, so to the right of them the index stops at ½.
    private static Sample<T> GammaPoleIndex(Sample<T> z) =>
        z.Value.Real > T.Zero ? new(T.Min(z.Value.Real, Half), z.Value.Real > Half ? T.Zero : z.Error) : z;

    /// <summary>
    /// Slopes are bounded without a second evaluation. I and K change at a relative rate of at most 1 + (|ν| + 1)/x.
    /// So does J, but where it oscillates the rate is relative to its envelope, which is below x^(−1/3).
    /// </summary>
    private static FunctionRule<T> Bessel(Func<T, T, T> function, Sample<T> order, bool oscillates, bool isEntire)
    {
        T whole = T.Round(order.Value.Real);
        bool isWhole = order.IsOn(whole);
        (T nu, T orderError) = isWhole ? (whole, T.Zero) : (order.Value.Real, order.Error);
        T Envelope(T x, T w) => oscillates && T.Abs(x) > T.Abs(nu) + One ? One / T.Cbrt(T.Abs(x)) : T.Abs(w);
        T Rate(T x) => T.IsZero(x) ? One : One + (T.Abs(nu) + One) / T.Abs(x);
        return new(x => function(nu, x), null, (z, w) => Envelope(z.Value.Real, w.Real) * Rate(z.Value.Real))
        {
            Least = isWhole && isEntire ? T.NegativeInfinity : T.Zero,
            Oscillates = (oscillates, false),
            OwnError = (x, w) => Envelope(x, w) * (Half * Rounding<T>.Epsilon + orderError * (Two + T.Log(Rate(x)))),
        };
    }
}
