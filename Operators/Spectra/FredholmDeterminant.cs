namespace FastFred.Operators;

/// <summary>
/// det(I − λF) for a smooth kernel, whose operator has finite rank: the determinant of the leading block. A change δ in
/// the operator changes each factor f of it by about |λ| δ, so the relative error is |λ| δ (Σ 1/|f|²)^½.
/// </summary>
internal static class FredholmDeterminant<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Determinant<T> Of(Truncation<T> truncation, ComplexNumber<T> lambda, CancellationToken cancellation)
    {
        if (lambda == default)
            return new(T.One, T.Zero);

        // det(I − λF) = 2^(n shift) det(a − μB), where neither a = 2^−shift nor μ is large.
        int shift = Math.Max(0, truncation.Exponent + Exponent(lambda));
        T a = T.ScaleB(T.One, -shift);
        ComplexNumber<T> mu = ScaleB(lambda, truncation.Exponent - shift);

        // The factor a stands for the degrees left out, where an eigenvalue as large as the noise could be hiding.
        ComplexNumber<T>[] factors =
            [a, .. truncation.Blocks.SelectMany(block => block.DeterminantFactors(a, mu, cancellation))];
        T noise = mu.Magnitude * truncation.Resolution + a * Rounding<T>.Epsilon;
        T relativeError =
            Vectors<RealNumber<T>, T>.Norm([.. factors.Select(f => (RealNumber<T>)(noise / f.Magnitude))]);

        if (!(relativeError < T.ScaleB(T.One, -1)))
            return Vanishing(Product(factors.Select(f => (ComplexNumber<T>)(f.Magnitude + noise)), shift));

        (ComplexNumber<T> mantissa, int exponent) = Product(factors, shift);
        if (truncation.IsReal && T.IsZero(lambda.Imaginary))
            mantissa = mantissa.Real;
        ComplexNumber<T> value = ScaleB(mantissa, exponent) + default(ComplexNumber<T>);
        return T.IsNormal(value.Magnitude)
            ? new(value, relativeError * value.Magnitude)
            : throw OutOfRange(mantissa, exponent);
    }

    private static Determinant<T> Vanishing((ComplexNumber<T> Mantissa, int Exponent) bound) => bound.Exponent < 0
        ? new(default, T.Max(T.Epsilon, T.ScaleB(bound.Mantissa.Real, bound.Exponent)))
        : throw new NumericalException(
            "Rounding errors leave no correct digit in the determinant: lambda is too large, "
            + "or too near the reciprocal of an eigenvalue. Use a higher precision.");

    private static NumericalException OutOfRange(ComplexNumber<T> mantissa, int exponent)
    {
        T logarithm = T.Log10(mantissa.Magnitude) + T.CreateChecked(exponent) * T.Log10(T.CreateChecked(2));
        string fault = exponent > 0 ? "overflows" : "underflows";
        return new(FormattableString.Invariant($"The determinant {fault}: its modulus is 10^{logarithm:F6}. ")
            + "Use octuple precision, whose range is wider, or a smaller lambda or interval.");
    }

    // The exponent is kept apart, so that a partial product cannot leave the range.
    private static (ComplexNumber<T> Mantissa, int Exponent) Product(IEnumerable<ComplexNumber<T>> factors, int shift)
    {
        (ComplexNumber<T> mantissa, int exponent) = (T.One, 0);
        foreach (ComplexNumber<T> factor in factors)
        {
            mantissa *= factor;
            int size = Exponent(mantissa);
            (mantissa, exponent) = (ScaleB(mantissa, -size), checked(exponent + size + shift));
        }

        return (mantissa, exponent);
    }

    private static int Exponent(ComplexNumber<T> z) => T.ILogB(T.MaxMagnitude(z.Real, z.Imaginary));

    private static ComplexNumber<T> ScaleB(ComplexNumber<T> z, int exponent) =>
        new(T.ScaleB(z.Real, exponent), T.ScaleB(z.Imaginary, exponent));
}
