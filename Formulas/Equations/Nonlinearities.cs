using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Equations.Algebra;

namespace FastFred.Formulas.Equations;

/// <summary>The functions of a formula as they apply to an expression in y, with their derivatives.</summary>
/// <param name="isComplex">Whether the equation has i in it. If not, the root of −1 has no value.</param>
internal sealed class Nonlinearities<T>(bool isComplex)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int LargestProduct = 8;

    private static readonly ComplexNumber<T> One = T.One, Two = T.One + T.One;

    public OperatorExpression<T> Abs(OperatorExpression<T> u) => isComplex
        ? new(Expression<T>.Map(ScalarFunction<T>.Modulus, u.Tree))
        : u.Map(T.Abs, x => T.CopySign(T.One, x));

    public static OperatorExpression<T> Extreme(
        Operation operation, OperatorExpression<T> u, OperatorExpression<T> v) =>
        operation == Operation.Max
            ? v + (u - v).Map(x => T.Max(x, T.Zero), x => x > T.Zero ? T.One : T.Zero)
            : v + (u - v).Map(x => T.Min(x, T.Zero), x => x < T.Zero ? T.One : T.Zero);

    public OperatorExpression<T> Power(OperatorExpression<T> u, Sample<T> exponent)
    {
        T whole = T.Round(exponent.Value.Real);
        ComplexNumber<T> p = exponent.IsOn(whole) ? whole : exponent.Value;
        if (p == whole && whole >= T.Zero && whole <= T.CreateChecked(LargestProduct))
            return T.IsZero(whole) ? 1 : Enumerable.Repeat(u, int.CreateChecked(whole)).Aggregate((v, w) => v * w);

        ComplexNumber<T> Raise(ComplexNumber<T> z, ComplexNumber<T> power) =>
            isComplex || !T.IsZero(z.Imaginary) ? ComplexMath.Pow(z, power) : T.Pow(z.Real, power.Real);
        return u.MapComplex(z => Raise(z, p), z => p * Raise(z, p - One));
    }

    public OperatorExpression<T> Call(Function function, OperatorExpression<T> u, Sample<T> order = default) =>
        u.MapComplex(z => Value(function, z, order), Derivative(function, order));

    private ComplexNumber<T> Value(Function function, ComplexNumber<T> z, Sample<T> order = default)
    {
        FunctionRule<T> rule = FunctionRules<T>.Of(function, order);
        return rule.Complex is not null && (isComplex || !T.IsZero(z.Imaginary)) ? rule.Complex(z)
            : T.IsZero(z.Imaginary) ? rule.Real(z.Real)
            : throw new ArgumentException(
                $"'{function.ToString().ToLowerInvariant()}' needs a real argument, but the solution is complex.");
    }

    /// <summary>The derivative, or null where it needs a function that formulas lack.</summary>
    private Func<ComplexNumber<T>, ComplexNumber<T>>? Derivative(Function function, Sample<T> order)
    {
        static ComplexNumber<T> Square(ComplexNumber<T> z) => z * z;
        ComplexNumber<T> Root(ComplexNumber<T> z) => Value(Function.Sqrt, z);
        ComplexNumber<T> Bessel(ComplexNumber<T> z, ComplexNumber<T> shift) =>
            Value(function, z, order with { Value = order.Value + shift }) / Two;
        T peak = Two.Real / T.Sqrt(T.Pi);
        return function switch
        {
            Function.Exp or Function.ExpM1 => z => Value(Function.Exp, z),
            Function.Log => z => One / z,
            Function.Log2 => z => One / (z * T.Log(Two.Real)),
            Function.Log10 => z => One / (z * T.Log(T.CreateChecked(10))),
            Function.Log1P => z => One / (One + z),
            Function.Sqrt => z => One / (Two * Root(z)),
            Function.Sin => z => Value(Function.Cos, z),
            Function.Cos => z => -Value(Function.Sin, z),
            Function.Tan => z => One + Square(Value(Function.Tan, z)),
            Function.Asin => z => One / Root((One - z) * (One + z)),
            Function.Acos => z => -One / Root((One - z) * (One + z)),
            Function.Atan => z => One / (One + z * z),
            Function.Sinh => z => Value(Function.Cosh, z),
            Function.Cosh => z => Value(Function.Sinh, z),
            Function.Tanh => z => Square(Value(Function.Sech, z)),
            Function.Sech => z => -Value(Function.Sech, z) * Value(Function.Tanh, z),
            Function.Asinh => z => One / Root(z * z + One),
            Function.Acosh => z => One / Root((z - One) * (z + One)),
            Function.Atanh => z => One / ((One - z) * (One + z)),
            Function.Erf => z => peak * Value(Function.Exp, -z * z),
            Function.Erfc => z => -peak * Value(Function.Exp, -z * z),
            Function.Erfcx => z => Two * z * Value(function, z) - peak,
            Function.E1 => z => -Value(Function.Exp, -z) / z,
            Function.BesselJ => z => Bessel(z, -One) - Bessel(z, One),
            Function.BesselI => z => Bessel(z, -One) + Bessel(z, One),
            Function.BesselK => z => -Bessel(z, -One) - Bessel(z, One),
            _ => null,
        };
    }
}
