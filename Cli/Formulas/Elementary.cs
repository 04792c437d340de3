using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli;

/// <summary>The smooth functions of a formula, with the errors they pass on.</summary>
internal static class Elementary<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> Apply(Operation function, Sample<T> argument, bool isComplex)
    {
        ComplexNumber<T> value = isComplex
            ? OfComplex(function, argument.Value)
            : OfReal(function, argument.Value.Real);
        T inherited = T.IsZero(argument.Error) ? T.Zero : argument.Error * Slope(function, argument, value, isComplex);

        // Once the phase is lost, the slope at one point says nothing of the error.
        bool oscillates = function is Operation.Sin or Operation.Cos or Operation.Tan
            || (isComplex && function is Operation.Exp or Operation.Sinh or Operation.Cosh);
        bool isLost = oscillates && argument.Error > T.ScaleB(T.One, -3) && !T.IsZero(value.Magnitude);
        return Roundoff<T>.Rounded(value, isLost ? T.PositiveInfinity : inherited);
    }

    private static T OfReal(Operation function, T x) => function switch
    {
        Operation.Exp => T.Exp(x),
        Operation.Log => T.Log(x),
        Operation.Sqrt => T.Sqrt(x),
        Operation.Sin => T.Sin(x),
        Operation.Cos => T.Cos(x),
        Operation.Tan => T.Tan(x),
        Operation.Asin => T.Asin(x),
        Operation.Acos => T.Acos(x),
        Operation.Atan => T.Atan(x),
        Operation.Sinh => T.Sinh(x),
        Operation.Cosh => T.Cosh(x),
        Operation.Tanh => T.Tanh(x),
        Operation.Sech => Sech(T.Exp(-T.Abs(x))),
        _ => SpecialFunctions.Erf(x),
    };

    // In terms of exp(−|x|), which underflows gradually where cosh would overflow.
    private static T Sech(T decay) => (decay + decay) / (T.One + decay * decay);

    private static ComplexNumber<T> OfComplex(Operation function, ComplexNumber<T> z) => function switch
    {
        Operation.Exp => ComplexMath.Exp(z),
        Operation.Log => ComplexMath.Log(z),
        Operation.Sqrt => ComplexMath.Sqrt(z),
        Operation.Sin => ComplexMath.Sin(z),
        Operation.Cos => ComplexMath.Cos(z),
        Operation.Tan => ComplexMath.Tan(z),
        Operation.Asin => ComplexMath.Asin(z),
        Operation.Acos => ComplexMath.Acos(z),
        Operation.Atan => ComplexMath.Atan(z),
        Operation.Sinh => ComplexMath.Sinh(z),
        Operation.Cosh => ComplexMath.Cosh(z),
        Operation.Tanh => ComplexMath.Tanh(z),
        Operation.Sech => ComplexMath.Sech(z),
        _ => ComplexMath.Erf(z),
    };

    // |f′(z)|, mostly in terms of w = f(z) so that it costs no second evaluation. At the branch points of the
    // square root and the inverse sine, an error δ moves the value by about √δ.
    private static T Slope(Operation function, Sample<T> argument, ComplexNumber<T> w, bool isComplex)
    {
        ComplexNumber<T> z = argument.Value;
        return function switch
        {
            Operation.Exp => w.Magnitude,
            Operation.Log => T.One / z.Magnitude,
            Operation.Sqrt => T.One / T.Max((w + w).Magnitude, T.Sqrt(argument.Error)),
            Operation.Sin or Operation.Cos or Operation.Cosh =>
                T.Sqrt((T.One - w).Magnitude) * T.Sqrt((T.One + w).Magnitude),
            Operation.Sinh => T.Hypot(T.One, w.Magnitude),
            Operation.Tan => (T.One + w * w).Magnitude,
            Operation.Tanh => (T.One - w * w).Magnitude,
            Operation.Sech => w.Magnitude * T.Sqrt((T.One - w * w).Magnitude),
            Operation.Atan => T.One / (T.One + z * z).Magnitude,
            Operation.Asin or Operation.Acos => T.One / T.Sqrt(T.Max((T.One - z * z).Magnitude, argument.Error)),
            _ => T.Exp(isComplex ? -(z * z).Real : -z.Real * z.Real) / (Roundoff<T>.Half * T.Sqrt(T.Pi)),
        };
    }
}
