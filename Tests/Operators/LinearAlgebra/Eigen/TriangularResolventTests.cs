using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class TriangularResolventTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(24, 24)]
    [InlineData(24, 15)]
    [InlineData(24, 3)]
    public void NormsMatchMathNetsSingularValues(int size, int rank)
    {
        DenseMatrix<ComplexNumber<double>> a = RandomMatrices.OfRank(size, rank, size + rank);
        ComplexNumber<double>[] points = RandomMatrices.Complex<double>(37, 1, 9).Entries.ToArray();
        var schur = new DeflatedSchurForm<double>(a.Copy(), 1e-14, default);
        var resolvent = new TriangularResolvent<double>(schur.Trapezoid(TestContext.Current.CancellationToken), 1e14);

        double[] norms = resolvent.Norms(points, 1e-12, new(), null);

        foreach ((ComplexNumber<double> z, double norm) in points.Zip(norms))
            Assert.Equal(1, norm * KnownOperators.Shifted(z.ToSystem(), a.ToMathNet()).Svd(false).S[^1].Real, 1e-11);
        Assert.Equal(norms, resolvent.Norms(points, 1e-12, new() { MaxDegreeOfParallelism = 1 }, null));
        Assert.Equal(norms[20], resolvent.Norms([points[20]], 1e-12, new(), null)[0]);
    }

    [Fact]
    public void APointAtAnEigenvalueIsInfiniteAndSparesItsNeighbours()
    {
        var jordan = DenseMatrix<ComplexNumber<double>>.Of(2, 2, (i, j) => j >= i ? 1 : 0);
        double[] norms = new TriangularResolvent<double>(jordan, 1e15).Norms([1.0, 2.0], 1e-12, new(), null);
        Assert.Equal(double.PositiveInfinity, norms[0]);
        Assert.Equal((1 + Math.Sqrt(5)) / 2, norms[1], 1e-15);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    public void LanczosFindsTheTopOfATightCluster(double gap)
    {
        CheckCluster(gap);
        CheckCluster<DoubleDouble>(gap * gap);
    }

    // One eigenvalue stands just above 99 equal ones, which hold nearly all of the starting vector.
    private static void CheckCluster<T>(T gap)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] diagonal =
            [T.One + gap, .. Enumerable.Range(1, 149).Select(j => T.One / T.CreateChecked(Math.Max(1, j - 98)))];
        var lanczos = new Lanczos<T>(diagonal.Length, Rounding<T>.Epsilon * T.CreateChecked(1000));
        bool unfinished = true;
        while (unfinished)
            unfinished = lanczos.Advance(lanczos.Current.ToArray().Zip(diagonal, (x, d) => x * d).ToArray());
        Assert.InRange(T.Abs(lanczos.Largest - diagonal[0]), T.Zero, Rounding<T>.Epsilon * T.CreateChecked(20));
    }
}
