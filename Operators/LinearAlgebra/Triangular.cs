using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Substitution in place with one triangle of a square matrix; the other triangle is not read.</summary>
internal static class Triangular<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>x = U⁻¹ x.</summary>
    public static void SolveUpper(DenseMatrix<TScalar> u, Span<TScalar> x)
    {
        for (int j = u.Columns - 1; j >= 0; j--)
        {
            x[j] /= u[j, j];
            Vectors<TScalar, T>.AddScaled(-x[j], u.Column(j)[..j], x);
        }
    }

    /// <summary>x = U⁻ᴴ x.</summary>
    public static void SolveUpperAdjoint(DenseMatrix<TScalar> u, Span<TScalar> x)
    {
        for (int j = 0; j < u.Columns; j++)
            x[j] = (x[j] - Vectors<TScalar, T>.Dot(u.Column(j)[..j], x)) / u[j, j].Conjugate();
    }

    /// <summary>x = L⁻¹ x, where L has ones on its diagonal.</summary>
    public static void SolveUnitLower(DenseMatrix<TScalar> l, Span<TScalar> x)
    {
        for (int j = 0; j < l.Columns - 1; j++)
            Vectors<TScalar, T>.AddScaled(-x[j], l.Column(j)[(j + 1)..], x[(j + 1)..]);
    }

    /// <summary>x = L⁻ᴴ x, where L has ones on its diagonal.</summary>
    public static void SolveUnitLowerAdjoint(DenseMatrix<TScalar> l, Span<TScalar> x)
    {
        for (int j = l.Columns - 2; j >= 0; j--)
            x[j] -= Vectors<TScalar, T>.Dot(l.Column(j)[(j + 1)..], x[(j + 1)..]);
    }
}
