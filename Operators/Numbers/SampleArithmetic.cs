namespace FastFred.Operators.Numbers;

/// <summary>
/// The one arithmetic of values with errors. Each operation passes on its operands' errors, with no safety factor, and
/// adds its own rounding. Real operands stay in real arithmetic, where an infinity breeds no NaN.
/// </summary>
internal static class SampleArithmetic
{
    extension<T>(Sample<T> sample)
        where T : struct, IFloatingPointIeee754<T>
    {
        public static Sample<T> operator -(Sample<T> a) => new(-a.Value, a.Error);

        public static Sample<T> operator +(Sample<T> a, Sample<T> b) =>
            Sample<T>.Rounded(a.Value + b.Value, a.Error + b.Error);

        public static Sample<T> operator -(Sample<T> a, Sample<T> b) =>
            Sample<T>.Rounded(a.Value - b.Value, a.Error + b.Error);

        public static Sample<T> operator *(Sample<T> a, Sample<T> b) => Sample<T>.Rounded(
            a.IsReal && b.IsReal ? a.Value.Real * b.Value.Real : a.Value * b.Value,
            a.Error * (b.Value.Magnitude + b.Error) + b.Error * a.Value.Magnitude);

        public static Sample<T> operator /(Sample<T> a, Sample<T> b)
        {
            ComplexNumber<T> quotient = a.IsReal && b.IsReal ? a.Value.Real / b.Value.Real : a.Value / b.Value;
            if (!b.Value.IsFinite)
                return Sample<T>.Rounded(quotient, a.Value.Magnitude / Rounding<T>.Overflow);
            T leastDivisor = T.Max(b.Value.Magnitude - b.Error, T.Zero);
            return Sample<T>.Rounded(quotient, (a.Error + b.Error * quotient.Magnitude) / leastDivisor);
        }

        /// <summary>The power. Unless <paramref name="isComplex"/>, a negative number has no fractional one.</summary>
        public Sample<T> Power(Sample<T> exponent, bool isComplex)
        {
            (Sample<T> a, Sample<T> b) = (sample, exponent);
            if (b == T.One + T.One)
                return a * a;
            ComplexNumber<T> power = isComplex ? ComplexMath.Pow(a.Value, b.Value) : T.Pow(a.Value.Real, b.Value.Real);
            T size = a.Value.Magnitude;
            if (T.IsInfinity(size))
                return Sample<T>.Rounded(power, T.Pow(Rounding<T>.Overflow, b.Value.Real));
            if (size <= a.Error)
                return Sample<T>.Rounded(power, T.IsZero(a.Error) ? T.Zero : T.Pow(size + a.Error, b.Value.Real));

            T relative = b.Value.Magnitude * (a.Error / size + (isComplex ? Rounding<T>.Epsilon : T.Zero));
            if (!T.IsZero(b.Error))
                relative += b.Error * (T.Abs(T.Log(size)) + (isComplex ? T.Pi : T.Zero));
            return Sample<T>.Rounded(power, relative * power.Magnitude);
        }

        /// <summary>A function whose slope is not known, which is evaluated again one error away.</summary>
        public Sample<T> Map(Func<ComplexNumber<T>, ComplexNumber<T>> g)
        {
            ComplexNumber<T> value = g(sample.Value);
            T change = T.IsZero(sample.Error) ? T.Zero : (g(sample.Value + sample.Error) - value).Magnitude;

            // At the edge of g's domain only one side has a value, and at 0 it may jump on either.
            if (T.IsNaN(change) || (sample.Error > T.Zero && sample.IsOn(T.Zero)))
                change = T.MaxNumber(change, (g(sample.Value - sample.Error) - value).Magnitude);
            return new(value, change + Rounding<T>.Epsilon * value.Magnitude);
        }
    }
}
