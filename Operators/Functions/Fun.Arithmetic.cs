using FastFred.Operators.Functions;
using FastFred.Operators.Pieces;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The negation.</summary>
    public static Fun<T> operator -(Fun<T> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Scale(static series => -series, T.One, isExact: true);
    }

    /// <summary>The sum of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator +(Fun<T> f, Fun<T> g) => Pointwise<T>.Sum(f, g).OrThrow();

    /// <summary>The difference of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator -(Fun<T> f, Fun<T> g) => f + -g;

    /// <summary>The pointwise product of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator *(Fun<T> f, Fun<T> g) => Pointwise<T>.Product(f, g).OrThrow();

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(Fun<T> f, ComplexNumber<T> constant)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f + Fun.Constant(Finite(constant), f.Domain);
    }

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(ComplexNumber<T> constant, Fun<T> f) => f + constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(Fun<T> f, ComplexNumber<T> constant) => f + -constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(ComplexNumber<T> constant, Fun<T> f) => -f + constant;

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(Fun<T> f, ComplexNumber<T> factor)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Scale(series => series * factor, Finite(factor).Magnitude, isExact: false);
    }

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(ComplexNumber<T> factor, Fun<T> f) => f * factor;

    /// <summary>The quotient by a constant.</summary>
    /// <exception cref="DivideByZeroException">The constant is zero.</exception>
    public static Fun<T> operator /(Fun<T> f, ComplexNumber<T> divisor)
    {
        ArgumentNullException.ThrowIfNull(f);
        if (T.IsZero(Finite(divisor).Magnitude))
            throw new DivideByZeroException("A function cannot be divided by zero.");
        return f.Scale(
            series => Series<T>.From([.. Enumerable.Range(0, series.Length).Select(k => series[k] / divisor)]),
            T.One / divisor.Magnitude,
            isExact: false);
    }

    /// <summary>The complex conjugate.</summary>
    public Fun<T> Conjugate() => IsReal ? this : Scale(static series => series.Conjugate(), T.One, isExact: true);

    private static ComplexNumber<T> Finite(ComplexNumber<T> constant) =>
        constant.IsFinite ? constant : throw new ArgumentException("The constant is NaN or infinite.");

    private Fun<T> Scale(Func<Series<T>, Series<T>> map, T factor, bool isExact) =>
        Representation.Scale(new(map, factor, isExact));
}
