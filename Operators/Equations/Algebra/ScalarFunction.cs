using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>A function g that an equation applies to values, with its derivative if that is known.</summary>
internal sealed record ScalarFunction<T>(
    Func<ComplexNumber<T>, ComplexNumber<T>> Function, Func<ComplexNumber<T>, ComplexNumber<T>>? Derivative)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>g(u), with the error that it inherits.</summary>
    public Sample<T> Value(Sample<T> u) => u.Map(Function);

    /// <summary>g′(u), to two thirds of the digits if it has to come from differences.</summary>
    public Sample<T> Slope(Sample<T> u)
    {
        if (Derivative is not null)
            return u.Map(Derivative);
        T step = T.ScaleB(T.Max(u.Value.Magnitude, T.ScaleB(T.One, -4)), -Rounding<T>.Bits / 3);
        Sample<T> above = Value(u with { Value = u.Value + step }), below = Value(u with { Value = u.Value - step });
        return new((above.Value - below.Value) / (step + step), (above.Error + below.Error) / step);
    }
}
