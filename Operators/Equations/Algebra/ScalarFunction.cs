using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>A function g that an equation applies to values, with its derivative if that is known.</summary>
internal sealed record ScalarFunction<T>(
    Func<ComplexNumber<T>, ComplexNumber<T>> Function, Func<ComplexNumber<T>, ComplexNumber<T>>? Derivative)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The modulus of a complex number.</summary>
    public static ScalarFunction<T> Modulus { get; } = new(z => z.Magnitude, null)
    {
        PartialSlope = z => T.IsZero(z.Magnitude) ? z : z.Conjugate() / (z.Magnitude + z.Magnitude),
    };

    /// <summary>∂g/∂z, for a g that depends on the conjugate too. Newton's method then converges linearly.</summary>
    public Func<ComplexNumber<T>, ComplexNumber<T>>? PartialSlope { get; private init; }

    /// <summary>g(u), with the error that it inherits.</summary>
    public Sample<T> Value(Sample<T> u) => u.Map(Function);

    /// <summary>g′(u), to two thirds of the digits if it has to come from differences.</summary>
    public Sample<T> Slope(Sample<T> u)
    {
        if ((Derivative ?? PartialSlope) is { } slope)
            return u.Map(slope);
        T step = T.ScaleB(T.Max(u.Value.Magnitude, T.ScaleB(T.One, -4)), -Rounding<T>.Bits / 3);
        Sample<T> above = Value(u with { Value = u.Value + step }), below = Value(u with { Value = u.Value - step });
        return new((above.Value - below.Value) / (step + step), (above.Error + below.Error) / step);
    }
}
