using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.RandomMatrices;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class SymmetricEigensystemTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(23)]
    public void MatrixOfMinimaHasItsKnownEigenvalues(int size)
    {
        CheckMinima<double>(size);
        CheckMinima<DoubleDouble>(size);
        CheckMinima<Octuple>(size);
    }

    [Fact]
    public void EigenvectorsOfWilkinsonsClustersAreOrthogonal()
    {
        const int Size = 41;
        var a = DenseMatrix<RealNumber<double>>.Of(
            Size, Size, (i, j) => i == j ? Math.Abs(i - 20) : Math.Abs(i - j) == 1 ? 1 : 0);
        var system = new SymmetricEigensystem<double>(a.Copy(), default);
        RealNumber<double>[][] vectors = [.. Enumerable.Range(0, Size).Select(system.Vector)];
        for (int i = 0; i < Size; i++)
        {
            Assert.InRange(Residual<RealNumber<double>, double>(a, system.Values[i], vectors[i]), 0, 1e-13);
            for (int j = 0; j <= i; j++)
                Assert.Equal(i == j ? 1 : 0, vectors[i].Zip(vectors[j], (x, y) => x.Real * y.Real).Sum(), 1e-14);
        }
    }

    // The matrix min(i, j) has the eigenvalues 1 / (4 sin²((2k + 1)π / (4n + 2))).
    private static void CheckMinima<T>(int n)
        where T : struct, IFloatingPointIeee754<T>
    {
        var a = DenseMatrix<RealNumber<T>>.Of(n, n, (i, j) => T.CreateChecked(Math.Min(i, j) + 1));
        T[] values = [.. new SymmetricEigensystem<T>(a, default).Values.OrderDescending()];
        T tolerance = T.CreateChecked(20) * Rounding<T>.Epsilon * values[0];
        for (int k = 0; k < n; k++)
        {
            T chord = T.ScaleB(T.SinPi(T.CreateChecked(2 * k + 1) / T.CreateChecked(4 * n + 2)), 1);
            Assert.InRange(T.Abs(values[k] - T.One / (chord * chord)), T.Zero, tolerance);
        }
    }
}
