using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.RandomMatrices;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class SchurFormTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(60)]
    public void EigenvaluesMatchMathNet(int size)
    {
        DenseMatrix<ComplexNumber<double>> a = RandomMatrices.Complex<double>(size, size, size);
        SchurForm<double> schur = Checked(a);
        Complex[] values = [.. Enumerable.Range(0, size).Select(j => schur.Triangle[j, j].ToSystem())];
        foreach (Complex expected in a.ToMathNet().Evd().EigenValues)
            Assert.InRange(values.Min(value => (value - expected).Magnitude), 0, 1e-12);
    }

    [Fact]
    public void ResidualAndUnitarityFollowThePrecision()
    {
        Checked(RandomMatrices.Complex<float>(12, 12, 1));
        Checked(RandomMatrices.Complex<DoubleDouble>(20, 20, 2));
        Checked(RandomMatrices.Complex<Octuple>(12, 12, 3));
    }

    [Fact]
    public void MatricesThatDefeatSimpleShiftsConverge()
    {
        const int Size = 8;
        Func<int, int, int>[] patterns =
        [
            (i, j) => i == (j + 1) % Size ? 1 : 0, // a cyclic permutation
            (i, j) => i == j + 1 ? 1 : i == j ? 2 : 0, // a Jordan block, upside down
            (i, j) => j >= i ? 1 : 0,
            (i, j) => 1,
            (i, j) => 0,
        ];
        foreach (Func<int, int, int> pattern in patterns)
        {
            Checked(DenseMatrix<ComplexNumber<double>>.Of(Size, Size, (i, j) => pattern(i, j)));
            Checked(DenseMatrix<ComplexNumber<Octuple>>.Of(Size, Size, (i, j) => (Octuple)pattern(i, j)));
        }
    }

    [Fact]
    public void DeflationKeepsTheRankAndTheEigenvectors()
    {
        DenseMatrix<ComplexNumber<double>> a = RandomMatrices.OfRank(40, 7, 5);
        var schur = new DeflatedSchurForm<double>(a.Copy(), 1e-13, default);

        Assert.Equal(7, schur.Values.Count);
        Assert.Equal(14, schur.Trapezoid(TestContext.Current.CancellationToken).Columns);
        foreach ((int index, ComplexNumber<double> value) in schur.Values.Index())
            Assert.InRange(Residual<ComplexNumber<double>, double>(a, value, schur.Vector(index)), 0, 1e-13);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(25)]
    public void PivotsMultiplyToTheDeterminant(int size)
    {
        DenseMatrix<ComplexNumber<double>> a = RandomMatrices.Complex<double>(size, size, size);
        Complex expected = a.ToMathNet().Determinant();
        var qr = new PivotedQr<ComplexNumber<double>, double>(a, 0, default);
        Assert.InRange((qr.SignedPivots.Aggregate((x, y) => x * y).ToSystem() / expected - 1).Magnitude, 0, 1e-13);
    }

    // Checks that Q is unitary, that U is triangular, that A Q = Q U, and every eigenvector.
    private static SchurForm<T> Checked<T>(DenseMatrix<ComplexNumber<T>> a)
        where T : struct, IFloatingPointIeee754<T>
    {
        int n = a.Rows;
        var schur = new SchurForm<T>(a.Copy(), default);
        var q = DenseMatrix<ComplexNumber<T>>.Of(n, n, (i, j) => i == j ? T.One : T.Zero);
        schur.Basis.ApplyRight(q, default);
        T unit = Rounding<T>.Epsilon * T.CreateChecked(20 + n);
        T tolerance = unit * Vectors<ComplexNumber<T>, T>.Norm(a.Entries);
        ComplexNumber<T>[] left = new ComplexNumber<T>[n], right = new ComplexNumber<T>[n];
        for (int j = 0; j < n; j++)
        {
            Assert.All(schur.Triangle.Column(j)[(j + 1)..].ToArray(), entry => Assert.Equal(default, entry));
            MatrixProduct<ComplexNumber<T>, T>.ApplyAdjoint(q, q.Column(j), left);
            left[j] -= T.One;
            Assert.InRange(Vectors<ComplexNumber<T>, T>.Norm(left), T.Zero, unit);

            MatrixProduct<ComplexNumber<T>, T>.Apply(a, q.Column(j), left);
            MatrixProduct<ComplexNumber<T>, T>.Apply(q, schur.Triangle.Column(j), right);
            Assert.InRange(left.Zip(right, (x, y) => (x - y).Magnitude).Max(), T.Zero, tolerance);

            ComplexNumber<T>[] vector = schur.Vector(j);
            Assert.InRange(Vectors<ComplexNumber<T>, T>.Norm(vector), T.One - unit, T.One + unit);
            Assert.InRange(Residual<ComplexNumber<T>, T>(a, schur.Triangle[j, j], vector), T.Zero, tolerance);
        }

        return schur;
    }
}
