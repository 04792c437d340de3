namespace FastFred.Operators;

/// <summary>A complex number whose parts have the precision of <typeparamref name="T"/>.</summary>
/// <typeparam name="T">The type of each part.</typeparam>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part.</param>
public readonly partial record struct ComplexNumber<T>(T Real, T Imaginary) : IFormattable
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The modulus, free of needless overflow and underflow.</summary>
    public T Magnitude => T.IsZero(Imaginary) ? T.Abs(Real) : T.Hypot(Real, Imaginary);

    /// <summary>Whether both parts are finite.</summary>
    public bool IsFinite => T.IsFinite(Real) && T.IsFinite(Imaginary);

    /// <summary>A real number as a complex one.</summary>
    public static implicit operator ComplexNumber<T>(T real) => new(real, T.Zero);

    /// <summary>Converts both parts, exactly unless <typeparamref name="T"/> is narrower than double.</summary>
    public static implicit operator ComplexNumber<T>(Complex z) =>
        new(T.CreateChecked(z.Real), T.CreateChecked(z.Imaginary));

    /// <summary>Rounds both parts to double.</summary>
    public static explicit operator Complex(ComplexNumber<T> z) =>
        new(double.CreateChecked(z.Real), double.CreateChecked(z.Imaginary));

    /// <summary>The negation.</summary>
    public static ComplexNumber<T> operator -(ComplexNumber<T> z) => new(-z.Real, -z.Imaginary);

    /// <summary>The sum.</summary>
    public static ComplexNumber<T> operator +(ComplexNumber<T> z, ComplexNumber<T> w) =>
        new(z.Real + w.Real, z.Imaginary + w.Imaginary);

    /// <summary>The difference.</summary>
    public static ComplexNumber<T> operator -(ComplexNumber<T> z, ComplexNumber<T> w) =>
        new(z.Real - w.Real, z.Imaginary - w.Imaginary);

    /// <summary>The product.</summary>
    public static ComplexNumber<T> operator *(ComplexNumber<T> z, ComplexNumber<T> w) =>
        new(z.Real * w.Real - z.Imaginary * w.Imaginary, z.Real * w.Imaginary + z.Imaginary * w.Real);

    /// <summary>The product with a real number.</summary>
    public static ComplexNumber<T> operator *(ComplexNumber<T> z, T x) => new(z.Real * x, z.Imaginary * x);

    /// <summary>The product with a real number.</summary>
    public static ComplexNumber<T> operator *(T x, ComplexNumber<T> z) => z * x;

    /// <summary>The quotient by a real number.</summary>
    public static ComplexNumber<T> operator /(ComplexNumber<T> z, T x) => new(z.Real / x, z.Imaginary / x);

    /// <summary>The quotient, by Smith's method, which never squares the divisor.</summary>
    public static ComplexNumber<T> operator /(ComplexNumber<T> z, ComplexNumber<T> w)
    {
        if (T.IsZero(w.Imaginary))
            return z / w.Real;
        if (T.Abs(w.Real) < T.Abs(w.Imaginary))
            (z, w) = (new(z.Imaginary, -z.Real), new(w.Imaginary, -w.Real));
        T slope = w.Imaginary / w.Real;
        return new ComplexNumber<T>(z.Real + z.Imaginary * slope, z.Imaginary - z.Real * slope)
            / (w.Real + w.Imaginary * slope);
    }

    /// <summary>The complex conjugate.</summary>
    public ComplexNumber<T> Conjugate() => new(Real, -Imaginary);

    /// <summary>The number as <c>1+2i</c>, the same in every culture.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Real}{(T.IsNegative(Imaginary) ? '-' : '+')}{T.Abs(Imaginary)}i");

    /// <summary>The number as <c>1.00+2.00i</c>, with both parts in a format of <typeparamref name="T"/>.</summary>
    /// <param name="format">Without one, the text is that of <see cref="ToString()"/> in every culture.</param>
    /// <param name="formatProvider">The culture, by default the current one.</param>
    public string ToString(string? format, IFormatProvider? formatProvider = null) => string.IsNullOrEmpty(format)
        ? ToString()
        : Real.ToString(format, formatProvider) + (T.IsNegative(Imaginary) ? '-' : '+')
            + T.Abs(Imaginary).ToString(format, formatProvider) + 'i';
}
