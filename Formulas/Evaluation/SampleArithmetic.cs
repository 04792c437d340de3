using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>The operators of a formula, with the errors they pass on. Real operands stay in real arithmetic.</summary>
internal static class SampleArithmetic<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly Sample<T> Two = Roundoff<T>.Exact(T.One + T.One);

    public static Sample<T> Add(Sample<T> a, Sample<T> b) => Roundoff<T>.Rounded(a.Value + b.Value, a.Error + b.Error);

    public static Sample<T> Subtract(Sample<T> a, Sample<T> b) =>
        Roundoff<T>.Rounded(a.Value - b.Value, a.Error + b.Error);

    public static Sample<T> Multiply(Sample<T> a, Sample<T> b, bool isComplex) => Roundoff<T>.Rounded(
        isComplex ? a.Value * b.Value : a.Value.Real * b.Value.Real,
        a.Error * (b.Value.Magnitude + b.Error) + b.Error * a.Value.Magnitude);

    public static Sample<T> Divide(Sample<T> a, Sample<T> b, bool isComplex)
    {
        ComplexNumber<T> quotient = isComplex ? a.Value / b.Value : a.Value.Real / b.Value.Real;
        if (!b.Value.IsFinite)
            return Roundoff<T>.Rounded(quotient, a.Value.Magnitude / Roundoff<T>.Overflow);
        T leastDivisor = T.Max(b.Value.Magnitude - b.Error, T.Zero);
        return Roundoff<T>.Rounded(quotient, (a.Error + b.Error * quotient.Magnitude) / leastDivisor);
    }

    public static Sample<T> Power(Sample<T> a, Sample<T> b, bool isComplex)
    {
        if (T.IsZero(b.Error) && b.Value.Real == Two.Value.Real && T.IsZero(b.Value.Imaginary))
            return Multiply(a, a, isComplex);

        ComplexNumber<T> power = isComplex ? ComplexMath.Pow(a.Value, b.Value) : T.Pow(a.Value.Real, b.Value.Real);
        T size = a.Value.Magnitude;
        if (T.IsInfinity(size))
            return Roundoff<T>.Rounded(power, T.Pow(Roundoff<T>.Overflow, b.Value.Real));
        if (size <= a.Error)
            return Roundoff<T>.Rounded(power, T.IsZero(a.Error) ? T.Zero : T.Pow(size + a.Error, b.Value.Real));

        T relative = b.Value.Magnitude * (a.Error / size + (isComplex ? Roundoff<T>.Epsilon : T.Zero));
        if (!T.IsZero(b.Error))
            relative += b.Error * (T.Abs(T.Log(size)) + (isComplex ? T.Pi : T.Zero));
        return Roundoff<T>.Rounded(power, relative * power.Magnitude);
    }
}
