using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>
/// Elementary functions of a complex argument, accurate to a few roundings relative to the modulus of the result.
/// Each is the principal branch. On a cut the sign of a zero part is ignored, so that √−1 is always i.
/// </summary>
public static partial class ComplexMath
{
    /// <summary>The exponential.</summary>
    public static ComplexNumber<T> Exp<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        (T sin, T cos) = T.SinCos(z.Imaginary);
        return new ComplexNumber<T>(cos, sin) * T.Exp(z.Real);
    }

    /// <summary>The natural logarithm, with imaginary part in (−π, π].</summary>
    public static ComplexNumber<T> Log<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        T large = T.Max(T.Abs(z.Real), T.Abs(z.Imaginary)), small = T.Min(T.Abs(z.Real), T.Abs(z.Imaginary));
        T two = T.One + T.One;

        // Near the unit circle, rounding the modulus would lose its small distance from 1.
        T logModulus = large > T.One / two && large < two
            ? SpecialFunctions.LogP1((large - T.One) * (large + T.One) + small * small) / two
            : T.Log(z.Magnitude);
        return new(logModulus, T.Atan2(T.IsZero(z.Imaginary) ? T.Zero : z.Imaginary, z.Real));
    }

    /// <summary>The square root in the right half plane.</summary>
    public static ComplexNumber<T> Sqrt<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (T.IsZero(z.Imaginary))
            return z.Real < T.Zero ? new(T.Zero, T.Sqrt(-z.Real)) : new(T.Sqrt(z.Real), T.Zero);

        // The larger part comes from a sum of positive terms and the smaller from 2 Re w Im w = Im z: nothing cancels.
        T two = T.One + T.One;
        T large = T.Sqrt(T.Abs(z.Real) / two + (z / two).Magnitude), small = T.Abs(z.Imaginary) / large / two;
        return z.Real < T.Zero
            ? new(small, T.CopySign(large, z.Imaginary))
            : new(large, T.CopySign(small, z.Imaginary));
    }

    /// <summary>
    /// The power exp(w log z). Small whole exponents use multiplication alone, so that i² is exactly −1.
    /// </summary>
    public static ComplexNumber<T> Pow<T>(ComplexNumber<T> z, ComplexNumber<T> w)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (T.IsZero(w.Imaginary) && T.IsInteger(w.Real) && T.Abs(w.Real) < T.CreateChecked(int.MaxValue))
            return WholePower(z, int.CreateChecked(w.Real));
        return T.IsZero(z.Magnitude) && w.Real > T.Zero ? T.Zero : Exp(w * Log(z));
    }

    /// <summary>The sine.</summary>
    public static ComplexNumber<T> Sin<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> => -TimesI(Sinh(TimesI(z)));

    /// <summary>The cosine.</summary>
    public static ComplexNumber<T> Cos<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> => Cosh(TimesI(z));

    /// <summary>The tangent.</summary>
    public static ComplexNumber<T> Tan<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> => -TimesI(Tanh(TimesI(z)));

    /// <summary>The hyperbolic sine.</summary>
    public static ComplexNumber<T> Sinh<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        (T sin, T cos) = T.SinCos(z.Imaginary);
        return new(T.Sinh(z.Real) * cos, T.Cosh(z.Real) * sin);
    }

    /// <summary>The hyperbolic cosine.</summary>
    public static ComplexNumber<T> Cosh<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        (T sin, T cos) = T.SinCos(z.Imaginary);
        return new(T.Cosh(z.Real) * cos, T.Sinh(z.Real) * sin);
    }

    /// <summary>The hyperbolic tangent.</summary>
    public static ComplexNumber<T> Tanh<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        // The addition formula, whose terms stay finite where sinh and cosh overflow.
        T tanh = T.Tanh(z.Real), tan = T.Tan(z.Imaginary);
        return new ComplexNumber<T>(tanh, tan) / new ComplexNumber<T>(T.One, tanh * tan);
    }

    /// <summary>The hyperbolic secant.</summary>
    public static ComplexNumber<T> Sech<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        (T sin, T cos) = T.SinCos(z.Imaginary);
        return T.One / T.Cosh(z.Real) / new ComplexNumber<T>(cos, T.Tanh(z.Real) * sin);
    }

    /// <summary>The inverse sine, with real part in [−π/2, π/2].</summary>
    public static ComplexNumber<T> Asin<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        // Kahan's form, in terms of √(1 − z) and √(1 + z), which loses nothing near 0 or ±1.
        ComplexNumber<T> minus = Sqrt(T.One - z), plus = Sqrt(T.One + z);
        return new(T.Atan2(z.Real, (minus * plus).Real), T.Asinh((minus.Conjugate() * plus).Imaginary));
    }

    /// <summary>The inverse cosine, with real part in [0, π].</summary>
    public static ComplexNumber<T> Acos<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        ComplexNumber<T> minus = Sqrt(T.One - z), plus = Sqrt(T.One + z);
        T half = T.Atan2(minus.Real, plus.Real);
        return new(half + half, T.Asinh((plus.Conjugate() * minus).Imaginary));
    }

    /// <summary>The inverse tangent, with real part in [−π/2, π/2].</summary>
    public static ComplexNumber<T> Atan<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        // Im atan z = log(|z + i|² / |z − i|²) / 4, taken in the upper half plane, where the ratio exceeds 1.
        T two = T.One + T.One, x = T.IsZero(z.Real) ? T.CopySign(T.Zero, z.Imaginary) : z.Real, y = T.Abs(z.Imaginary);
        T angle = T.Atan2(two * x, (T.One - y) * (T.One + y) - x * x);
        T distance = T.Hypot(x, T.One - y);
        T logRatio = SpecialFunctions.LogP1(y / distance / distance * two * two);
        return new(angle / two, T.CopySign(logRatio / two / two, z.Imaginary));
    }

    private static ComplexNumber<T> TimesI<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> => new(-z.Imaginary, z.Real);

    private static ComplexNumber<T> WholePower<T>(ComplexNumber<T> z, int exponent)
        where T : struct, IFloatingPointIeee754<T>
    {
        ComplexNumber<T> power = T.One, square = exponent < 0 ? T.One / z : z;
        for (int bits = Math.Abs(exponent); bits > 0; bits >>= 1, square *= square)
        {
            if ((bits & 1) == 1)
                power *= square;
        }

        return power;
    }
}
