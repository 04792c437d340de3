namespace FastFred.Precision;

/// <summary>Functions that the generic math interfaces lack.</summary>
public static class SpecialFunctions
{
    /// <summary>The error function, (2/√π) ∫₀ˣ exp(−t²) dt.</summary>
    /// <remarks>
    /// It is good to the last place for the built-in types, <see cref="DoubleDouble"/> and <see cref="Octuple"/>. Any
    /// other type sums a series in its own arithmetic, and errs by up to about as many units as it has bits.
    /// </remarks>
    public static T Erf<T>(T x)
        where T : IFloatingPointIeee754<T> => x switch
        {
            Octuple octuple => (T)(object)Octuple.Erf(octuple),
            DoubleDouble or double or float or Half => T.CreateChecked(DoubleDouble.Erf(DoubleDouble.CreateChecked(x))),
            _ => ErfInOwnArithmetic(x),
        };

    /// <summary>The series of <see cref="WideErf{TLimbs}"/>, for a type that has no wider companion.</summary>
    internal static T ErfInOwnArithmetic<T>(T x)
        where T : IFloatingPointIeee754<T>
    {
        if (T.IsNaN(x))
            return x;

        // 1 - erf x is less than this Gaussian.
        T two = T.One + T.One, square = x * x, gaussian = T.Exp(-square);
        if (T.One - gaussian == T.One)
            return T.CopySign(T.One, x);

        T sum = x, term = x, previous = T.Zero;
        for (T odd = two + T.One; sum != previous; odd += two)
        {
            term *= two * square / odd;
            (previous, sum) = (sum, sum + term);
        }

        return T.Clamp(two * gaussian * sum / T.Sqrt(T.Pi), -T.One, T.One);
    }
}
