using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Pieces;

/// <summary>
/// The polynomials √(2n+1) Pₙ, whose coefficients have the function's root mean square as their norm.
/// </summary>
internal static class OrthonormalBasis<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Square roots are dear in extended precision. A thread that loses a race to grow the table only repeats work.
    private static volatile T[] weights = [];

    /// <summary>√(2n+1).</summary>
    public static T Weight(int n) => Weights(n)[n];

    /// <summary>The weights up to degree n at least.</summary>
    public static T[] Weights(int n)
    {
        T[] known = weights;
        return n < known.Length ? known : Grow(known, n);
    }

    public static Series<T> FromLegendre(Series<T> series) =>
        series.Map(series.Length, static (a, c) => Rows<T>.Divide(a, Weights(a.Length), c));

    public static TScalar[] FromLegendre<TScalar>(Series<T> series)
        where TScalar : struct, IScalar<TScalar, T>
    {
        var coefficients = new TScalar[series.Length];
        for (int n = 0; n < series.Length; n++)
            coefficients[n] = TScalar.FromParts(series[n].Real, series[n].Imaginary) / Weight(n);
        return coefficients;
    }

    /// <summary>The Legendre coefficients of the function with these orthonormal ones.</summary>
    public static Series<T> ToLegendre<TScalar>(ReadOnlySpan<TScalar> coefficients)
        where TScalar : struct, IScalar<TScalar, T>
    {
        var entries = new ComplexNumber<T>[Math.Max(1, coefficients.Length)];
        for (int n = 0; n < coefficients.Length; n++)
            entries[n] = new ComplexNumber<T>(coefficients[n].Real, coefficients[n].Imaginary) * Weight(n);
        return Series<T>.From(entries);
    }

    private static T[] Grow(T[] known, int n)
    {
        var grown = new T[2 * n + 64];
        known.CopyTo(grown, 0);
        for (int k = known.Length; k < grown.Length; k++)
            grown[k] = T.Sqrt(T.CreateChecked(2 * k + 1));
        return weights = grown;
    }
}
