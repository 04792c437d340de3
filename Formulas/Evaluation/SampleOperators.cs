using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>Arithmetic on values with errors as operators, so that rules read as formulas.</summary>
internal static class SampleOperators
{
    extension<T>(Sample<T>)
        where T : struct, IFloatingPointIeee754<T>
    {
        public static Sample<T> operator -(Sample<T> a) => new(-a.Value, a.Error);

        public static Sample<T> operator +(Sample<T> a, Sample<T> b) => SampleArithmetic<T>.Add(a, b);

        public static Sample<T> operator -(Sample<T> a, Sample<T> b) => SampleArithmetic<T>.Subtract(a, b);

        public static Sample<T> operator *(Sample<T> a, Sample<T> b) =>
            SampleArithmetic<T>.Multiply(a, b, IsComplex(a, b));

        public static Sample<T> operator /(Sample<T> a, Sample<T> b) =>
            SampleArithmetic<T>.Divide(a, b, IsComplex(a, b));
    }

    private static bool IsComplex<T>(Sample<T> a, Sample<T> b)
        where T : struct, IFloatingPointIeee754<T> => !T.IsZero(a.Value.Imaginary) || !T.IsZero(b.Value.Imaginary);
}
