using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Determinants;

/// <summary>det(I − λF) as a product of factors, one for each eigenvalue, with the errors that they give it.</summary>
internal static class FredholmDeterminant<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Ln2 = T.Log(T.One + T.One);

    /// <summary>The determinant of a smooth kernel's leading block, beyond which its operator vanishes.</summary>
    /// <remarks>
    /// A change D in the operator changes the logarithm by −λ tr(D + D ((I − λF)⁻¹ − I)). The second term changes each
    /// factor independently. But the errors of the kernel and of the recurrences add up along the diagonal, so tr D is
    /// measured.
    /// </remarks>
    /// <param name="truncation">The block.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="trace">The operator's true trace.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Determinant<T> Of(
        Truncation<T> truncation, ComplexNumber<T> lambda, Sample<T> trace, CancellationToken cancellation)
    {
        // det(I − λF) = 2^(n shift) det(a − μB), where neither a = 2^−shift nor μ is large.
        int shift = Math.Max(0, truncation.Exponent + Exponent(lambda));
        T a = T.ScaleB(T.One, -shift);
        ComplexNumber<T> mu = ScaleB(lambda, truncation.Exponent - shift);

        // The factor a stands for the degrees left out, where an eigenvalue as large as the noise could be hiding.
        T noise = mu.Magnitude * truncation.Resolution + a * Rounding<T>.Epsilon;
        T drift = T.ScaleB((ScaleB(trace.Value, -truncation.Exponent) - truncation.Trace).Magnitude, 1)
            + T.ScaleB(trace.Error, -truncation.Exponent);
        Sample<T>[] factors =
        [
            new(a, noise + mu.Magnitude * drift),
            .. truncation.Blocks.SelectMany(block => block.DeterminantFactors(a, mu, cancellation))
                .Select(factor => new Sample<T>(factor, noise)),
        ];
        return Of(factors, shift, default, truncation.IsReal && T.IsZero(lambda.Imaginary));
    }

    /// <summary>
    /// The product of some factors with independent errors, each times 2^shift, and of an exponential.
    /// </summary>
    public static Determinant<T> Of(Sample<T>[] factors, int shift, Sample<T> logarithm, bool isReal)
    {
        T relativeError = logarithm.Error + Rounding<T>.Epsilon * logarithm.Value.Magnitude
            + Vectors<RealNumber<T>, T>.Norm([.. factors.Select(f => (RealNumber<T>)(f.Error / f.Value.Magnitude))]);
        if (!(relativeError < T.ScaleB(T.One, -1)))
        {
            return Vanishing(Product(
                factors.Select(f => (ComplexNumber<T>)(f.Value.Magnitude + f.Error)), shift,
                logarithm.Value.Real + logarithm.Error));
        }

        (ComplexNumber<T> mantissa, int exponent) = Product(factors.Select(f => f.Value), shift, logarithm.Value);
        if (isReal)
            mantissa = mantissa.Real;
        ComplexNumber<T> value = ScaleB(mantissa, exponent) + default(ComplexNumber<T>);
        return T.IsNormal(value.Magnitude)
            ? new(value, relativeError / (T.One - relativeError) * value.Magnitude)
            : throw OutOfRange(mantissa, exponent);
    }

    private static Determinant<T> Vanishing((ComplexNumber<T> Mantissa, int Exponent) bound) =>
        bound.Exponent + Exponent(bound.Mantissa) < 0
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
    private static (ComplexNumber<T> Mantissa, int Exponent) Product(
        IEnumerable<ComplexNumber<T>> factors, int shift, ComplexNumber<T> logarithm)
    {
        int exponent = Math.Clamp(int.CreateSaturating(logarithm.Real / Ln2), -1 << 30, 1 << 30);
        ComplexNumber<T> mantissa = ComplexMath.Exp(logarithm - T.CreateChecked(exponent) * Ln2);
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
