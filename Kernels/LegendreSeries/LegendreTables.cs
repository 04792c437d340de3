using FastFred.Kernels.Numbers;

namespace FastFred.Kernels.LegendreSeries;

/// <summary>The rational factors in the Legendre recurrences, tabulated so that no inner loop divides.</summary>
internal static class LegendreTables<T>
    where T : INumber<T>
{
    /// <summary>1/(2k+1)</summary>
    public static readonly CachedSequence<T> InverseOdd = new(k => Fraction(1, 2 * k + 1));

    /// <summary>(2k+1)/(k+1), the factor of x P[k] in P[k+1].</summary>
    public static readonly CachedSequence<T> Growth = new(k => Fraction(2 * k + 1, k + 1));

    /// <summary>k/(k+1), the factor of −P[k−1] in P[k+1].</summary>
    public static readonly CachedSequence<T> Lag = new(k => Fraction(k, k + 1));

    /// <summary>V[k,k−1] = k/(2k−1)</summary>
    public static readonly CachedSequence<T> BelowDiagonal = new(k => Fraction(k, Math.Abs(2 * k - 1)));

    /// <summary>V[k,k+1] = (k+1)/(2k+3)</summary>
    public static readonly CachedSequence<T> AboveDiagonal = new(k => Fraction(k + 1, 2 * k + 3));

    private static T Fraction(int numerator, int denominator) =>
        T.CreateChecked(numerator) / T.CreateChecked(denominator);
}
