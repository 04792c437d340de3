using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Formulas;

/// <summary>How one smooth function of a formula is computed, with the error that it passes on.</summary>
/// <param name="Real">Its value at a real argument.</param>
/// <param name="Complex">Its value at a complex one.</param>
/// <param name="Slope">|f′(z)|, given z and w = f(z), so that it mostly costs no second evaluation.</param>
internal sealed record FunctionRule<T>(
    Func<T, T> Real, Func<ComplexNumber<T>, ComplexNumber<T>> Complex, Func<Sample<T>, ComplexNumber<T>, T> Slope)
    where T : struct, IFloatingPointIeee754<T>
{
    // The switch has no default, so a function without a rule does not compile. At the branch points of the square
    // root and the inverse sine, an error δ moves the value by about √δ.
#pragma warning disable CS8524
    public static FunctionRule<T> Of(Function function) => function switch
    {
        Function.Exp => new(T.Exp, ComplexMath.Exp, (_, w) => w.Magnitude),
        Function.Log => new(T.Log, ComplexMath.Log, (z, _) => T.One / z.Value.Magnitude),
        Function.Sqrt => new(T.Sqrt, ComplexMath.Sqrt, (z, w) => T.One / T.Max((w + w).Magnitude, T.Sqrt(z.Error))),
        Function.Sin => new(T.Sin, ComplexMath.Sin, SineSlope),
        Function.Cos => new(T.Cos, ComplexMath.Cos, SineSlope),
        Function.Tan => new(T.Tan, ComplexMath.Tan, (_, w) => (T.One + w * w).Magnitude),
        Function.Asin => new(T.Asin, ComplexMath.Asin, InverseSineSlope),
        Function.Acos => new(T.Acos, ComplexMath.Acos, InverseSineSlope),
        Function.Atan => new(T.Atan, ComplexMath.Atan, (z, _) => T.One / (T.One + z.Value * z.Value).Magnitude),
        Function.Sinh => new(T.Sinh, ComplexMath.Sinh, (_, w) => T.Hypot(T.One, w.Magnitude)),
        Function.Cosh => new(T.Cosh, ComplexMath.Cosh, SineSlope),
        Function.Tanh => new(T.Tanh, ComplexMath.Tanh, (_, w) => (T.One - w * w).Magnitude),
        Function.Sech => new(Sech, ComplexMath.Sech, (_, w) => w.Magnitude * T.Sqrt((T.One - w * w).Magnitude)),
        Function.Erf => new(SpecialFunctions.Erf, ComplexMath.Erf, (z, _) =>
            T.Exp(-(z.Value * z.Value).Real) / (Roundoff<T>.Half * T.Sqrt(T.Pi))),
    };
#pragma warning restore CS8524

    public Sample<T> Apply(Node node, Sample<T> argument)
    {
        ComplexNumber<T> value = node.HasComplexOperand ? Complex(argument.Value) : Real(argument.Value.Real);
        T inherited = T.IsZero(argument.Error) ? T.Zero : argument.Error * Slope(argument, value);

        // Once the phase is lost, the slope at one point says nothing of the error.
        bool oscillates = node.Function is Function.Sin or Function.Cos or Function.Tan
            || (node.HasComplexOperand && node.Function is Function.Exp or Function.Sinh or Function.Cosh);
        bool isLost = oscillates && argument.Error > T.ScaleB(T.One, -3) && !T.IsZero(value.Magnitude);
        return Roundoff<T>.Rounded(value, isLost ? T.PositiveInfinity : inherited);
    }

    // In terms of exp(−|x|), which underflows gradually where cosh would overflow.
    private static T Sech(T x)
    {
        T decay = T.Exp(-T.Abs(x));
        return (decay + decay) / (T.One + decay * decay);
    }

    private static T SineSlope(Sample<T> z, ComplexNumber<T> w) =>
        T.Sqrt((T.One - w).Magnitude) * T.Sqrt((T.One + w).Magnitude);

    private static T InverseSineSlope(Sample<T> z, ComplexNumber<T> w) =>
        T.One / T.Sqrt(T.Max((T.One - z.Value * z.Value).Magnitude, z.Error));
}
