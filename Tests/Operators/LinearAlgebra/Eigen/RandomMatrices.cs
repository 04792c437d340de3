using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using MathNet.Numerics.LinearAlgebra;

namespace FastFred.Tests;

/// <summary>Seeded complex matrices, and their copies for Math.NET.</summary>
internal static class RandomMatrices
{
    public static DenseMatrix<ComplexNumber<T>> Complex<T>(int rows, int columns, int seed)
        where T : struct, IFloatingPointIeee754<T>
    {
        var random = new Random(seed);
        T Part() => T.CreateChecked(random.NextDouble() - 0.5);
        return DenseMatrix<ComplexNumber<T>>.Of(rows, columns, (_, _) => new(Part(), Part()));
    }

    public static DenseMatrix<ComplexNumber<double>> OfRank(int size, int rank, int seed)
    {
        var product = new DenseMatrix<ComplexNumber<double>>(size, size);
        MatrixProduct<ComplexNumber<double>, double>.Subtract(
            Complex<double>(size, rank, seed), Complex<double>(rank, size, seed + 1), product);
        return product;
    }

    public static Complex ToSystem(this ComplexNumber<double> z) => new(z.Real, z.Imaginary);

    public static Matrix<Complex> ToMathNet(this DenseMatrix<ComplexNumber<double>> a) =>
        Matrix<Complex>.Build.Dense(a.Rows, a.Columns, (row, column) => a[row, column].ToSystem());

    /// <summary>‖A x − λ x‖.</summary>
    public static T Residual<TScalar, T>(DenseMatrix<TScalar> a, TScalar value, TScalar[] vector)
        where TScalar : struct, IScalar<TScalar, T>
        where T : struct, IFloatingPointIeee754<T>
    {
        var residual = new TScalar[vector.Length];
        MatrixProduct<TScalar, T>.Apply(a, vector, residual);
        Vectors<TScalar, T>.AddScaled(-value, vector, residual);
        return Vectors<TScalar, T>.Norm(residual);
    }
}
