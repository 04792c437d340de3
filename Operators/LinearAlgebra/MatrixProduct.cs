using FastFred.Kernels.Simd;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Products of a matrix with a vector or another matrix.</summary>
internal static class MatrixProduct<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>destination = A x.</summary>
    public static void Apply(DenseMatrix<TScalar> a, ReadOnlySpan<TScalar> x, Span<TScalar> destination)
    {
        destination.Clear();
        for (int column = 0; column < a.Columns; column++)
            Vectors<TScalar, T>.AddScaled(x[column], a.Column(column), destination);
    }

    /// <summary>destination = Aᴴ x.</summary>
    public static void ApplyAdjoint(DenseMatrix<TScalar> a, ReadOnlySpan<TScalar> x, Span<TScalar> destination)
    {
        for (int column = 0; column < a.Columns; column++)
            destination[column] = Vectors<TScalar, T>.Dot(a.Column(column), x);
    }

    /// <summary>C −= A B, where C overlaps neither factor.</summary>
    public static void Subtract(
        DenseMatrix<TScalar> a, DenseMatrix<TScalar> b, DenseMatrix<TScalar> c,
        CancellationToken cancellation = default)
    {
        if (a.Rows != c.Rows || a.Columns != b.Rows || b.Columns != c.Columns)
            throw new ArgumentException("The sizes of the matrices do not agree.");
        if ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && Lanes.CountOf<T>() > 1)
        {
            Lanes.Run<T, TiledProduct<TScalar, T>>(new(a, b, c, cancellation), Lanes.Widest);
            return;
        }

        for (int column = 0; column < c.Columns; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < a.Columns; k++)
                Vectors<TScalar, T>.AddScaled(-b[k, column], a.Column(k), c.Column(column));
        }
    }
}
