using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;

using Peer = MathNet.Numerics.LinearAlgebra;

namespace FastFred.Tests;

/// <summary>
/// Checks the dense routines against Math.NET, at sizes on both sides of the register and tile edges.
/// </summary>
[Trait("Category", "Kernels")]
public sealed class DenseAlgebraTests
{
    private readonly Random random = new(5);

    public static TheoryData<int> Sizes => [1, 2, 3, 7, 8, 9, 17, 24, 25, 50, 141];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void LuSolvesAndGivesTheDeterminant(int size)
    {
        CheckLu<RealNumber<double>>(size);
        CheckLu<ComplexNumber<double>>(size);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ProductOfBlocksMatchesThePeer(int size)
    {
        CheckProduct<RealNumber<double>>(size);
        CheckProduct<ComplexNumber<double>>(size);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void ReflectionsAndRotationsAnnihilateAndKeepInnerProducts(int size)
    {
        CheckUnitaryMaps<RealNumber<double>>(size);
        CheckUnitaryMaps<ComplexNumber<double>>(size);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void NormSurvivesExtremeScales(double scale)
    {
        ComplexNumber<double>[] x = [new(3 * scale, 4 * scale), new(0, -12 * scale)];
        Assert.Equal(13, Vectors<ComplexNumber<double>, double>.Norm(x) / scale, 1e-14);
    }

    [Fact]
    public void HugeMatrixIsRefusedBeforeAllocation()
    {
        var error = Assert.Throws<NumericalException>(() => new DenseMatrix<double>(1_000_000, 1_000_000));
        Assert.Contains("memory", error.Message);
    }

    private static Complex ToPeer<TScalar>(TScalar z)
        where TScalar : struct, IScalar<TScalar, double> => new(z.Real, z.Imaginary);

    private static Peer.Matrix<Complex> ToPeer<TScalar>(DenseMatrix<TScalar> a)
        where TScalar : struct, IScalar<TScalar, double> =>
        Peer.Matrix<Complex>.Build.Dense(a.Rows, a.Columns, (row, column) => ToPeer(a[row, column]));

    private static void AssertClose(Peer.Matrix<Complex> expected, Peer.Matrix<Complex> actual, double tolerance) =>
        Assert.InRange((expected - actual).InfinityNorm(), 0, tolerance * expected.InfinityNorm());

    private void CheckLu<TScalar>(int size)
        where TScalar : struct, IScalar<TScalar, double>
    {
        DenseMatrix<TScalar> a = RandomMatrix<TScalar>(size, size), b = RandomMatrix<TScalar>(size, 1);
        DenseMatrix<TScalar> x = b.Copy(), y = b.Copy();
        var lu = new LuFactorization<TScalar, double>(a.Copy());
        lu.Solve(x.Column(0));
        lu.SolveAdjoint(y.Column(0));

        AssertClose(ToPeer(b), ToPeer(a) * ToPeer(x), 1e-11);
        AssertClose(ToPeer(b), ToPeer(a).ConjugateTranspose() * ToPeer(y), 1e-11);
        Complex determinant = ToPeer(lu.SignedPivots.Aggregate((product, pivot) => product * pivot));
        Assert.InRange((determinant / ToPeer(a).Determinant() - 1).Magnitude, 0, 1e-11);
    }

    private void CheckProduct<TScalar>(int size)
        where TScalar : struct, IScalar<TScalar, double>
    {
        DenseMatrix<TScalar> a = RandomMatrix<TScalar>(size, size + 2), b = RandomMatrix<TScalar>(size + 2, size + 1);
        DenseMatrix<TScalar> frame = RandomMatrix<TScalar>(size + 2, size + 3);
        Peer.Matrix<Complex> expected = ToPeer(frame);
        expected.SetSubMatrix(1, 1, expected.SubMatrix(1, size, 1, size + 1) - ToPeer(a) * ToPeer(b));

        MatrixProduct<TScalar, double>.Subtract(a, b, frame.Block(1..^1, 1..^1));

        AssertClose(expected, ToPeer(frame), 1e-14);
    }

    private void CheckUnitaryMaps<TScalar>(int size)
        where TScalar : struct, IScalar<TScalar, double>
    {
        DenseMatrix<TScalar> a = RandomMatrix<TScalar>(size, 2);
        Peer.Matrix<Complex> outer = ToPeer(a) * ToPeer(a).ConjugateTranspose();
        PlaneRotation<TScalar, double>.Annihilating(a[0, 0], a[0, 1], out _).Apply(a.Column(0), a.Column(1));
        Assert.InRange(a[0, 1].Magnitude, 0, 1e-15);
        AssertClose(outer, ToPeer(a) * ToPeer(a).ConjugateTranspose(), 1e-14);

        Peer.Matrix<Complex> inner = ToPeer(a).ConjugateTranspose() * ToPeer(a);
        TScalar[] v = [.. a.Column(0)];
        double tau = Householder<TScalar, double>.Create(v, out TScalar head);
        Householder<TScalar, double>.ApplyLeft(v, tau, a);
        double misfit = (a[0, 0] - head).Magnitude + Vectors<TScalar, double>.Norm(a.Column(0)[1..]);
        Assert.InRange(misfit, 0, 4e-15 * head.Magnitude);
        AssertClose(inner, ToPeer(a).ConjugateTranspose() * ToPeer(a), 1e-14);
    }

    private DenseMatrix<TScalar> RandomMatrix<TScalar>(int rows, int columns)
        where TScalar : struct, IScalar<TScalar, double>
    {
        var a = new DenseMatrix<TScalar>(rows, columns);
        foreach (ref TScalar entry in a.Entries)
            entry = TScalar.FromParts(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);
        return a;
    }
}
