using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using MathNet.Numerics.LinearAlgebra;
using static FastFred.Tests.KnownOperators;

namespace FastFred.Tests;

public class ResolventTests
{
    private static readonly ConvolutionOperator<double> Laser = Smooth(x => Fresnel(10, x), -1.0, 1.0);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0, 10)]
    [InlineData(0.3, 10)]
    public void TheGridAndTheNormAgreeWithNystromsSingularValues(double shift, double chirp)
    {
        ConvolutionOperator<double> f = Smooth(Pulse(shift, chirp), 4.0, 6.0);
        Matrix<Complex> nystrom = Nystrom(Pulse(shift, chirp), 2, 56);

        Assert.Equal(nystrom.L2Norm(), f.Norm(), 1e-14);
        Pseudospectra<double> grid = f.Pseudospectra(new() { Columns = 5, Rows = 4 });
        foreach ((int column, double x) in grid.RealParts.Index())
        {
            foreach ((int row, double y) in grid.ImaginaryParts.Index())
                Assert.Equal(1, grid[column, row] * Shifted(new(x, y), nystrom).Svd(false).S[^1].Real, 1e-8);
        }
    }

    [Fact]
    public void AccuracyFollowsThePrecision()
    {
        CheckRankOne<double>();
        CheckRankOne<DoubleDouble>();
        CheckRankOne<Octuple>();
    }

    [Fact]
    public void TheSpectrumIsInfiniteAndFarPointsAreReciprocals()
    {
        foreach (ConvolutionOperator<double> f in new[] { Laser, Prolate<double>(5) })
        {
            double[] norms =
                [.. f.ResolventNorms([0.0, f.Eigenpairs(2)[1].Value, 1e-200, 1e12, -1e300]).Select(norm => norm.Value)];
            Assert.All(norms[..3], norm => Assert.Equal(double.PositiveInfinity, norm));
            Assert.Equal(1e-12, norms[3], 1e-23);
            Assert.Equal(1 / 1e300, norms[4]);
        }

        Assert.Equal(0.2, Smooth(_ => 0, 0.0, 1.0).ResolventNorms([new(3, 4)])[0].Value);
    }

    [Fact]
    public void TheVolterraOperatorHasItsKnownNorms()
    {
        ConvolutionOperator<double> volterra = Step(0.0, 1.0);
        // Minimising ‖u′ − u‖ / ‖u′‖ gives ‖(1 − V)⁻¹‖ = cosh κ, where κ tanh κ = 1.
        double kappa = MathNet.Numerics.RootFinding.Bisection.FindRoot(k => k * Math.Tanh(k) - 1, 1, 2, 1e-15);

        IReadOnlyList<ResolventNorm<double>> norms = volterra.ResolventNorms([1.0, -0.25, 0.02]);

        Assert.Equal(2 / Math.PI, volterra.Norm(), 1e-15);
        Assert.Equal(Math.Cosh(kappa), norms[0].Value, 1e-13);
        Assert.Equal(4, norms[1].Value, 1e-12);
        Assert.Equal(double.PositiveInfinity, norms[2].Value);
        Assert.Throws<NumericalException>(() => volterra.ResolventNorms([new(0, 1e-7)]));
    }

    [Fact]
    public void AKinkedKernelIsRefinedUntilItReachesThePoint()
    {
        // The eigenvalues are 2i / (π (2k + 1)), and this point lies beside number 100.
        var z = new ComplexNumber<double>(1e-6, 2 / (201 * Math.PI));
        Assert.Equal(1, Step(-1.0, 1.0).ResolventNorms([z])[0].Value * 1e-6, 1e-8);
    }

    [Fact]
    public void GridPointsThatAKinkedKernelCannotReachAreNaN()
    {
        Pseudospectra<double> grid = Step(-1.0, 1.0).Pseudospectra(
            new() { RealRange = new(1e-9, 2), ImaginaryRange = new(0, 1), Columns = 2, Rows = 2 });
        Assert.Equal(double.NaN, grid[0, 0]);
        Assert.Equal(0.5, grid[1, 0], 1e-15);
    }

    [Fact]
    public void TheDefaultRegionHoldsEveryContourWhateverTheThreads()
    {
        var options = new PseudospectraOptions<double> { Columns = 21, Rows = 20 };
        var reports = new Reports();
        Pseudospectra<double> grid = Laser.Pseudospectra(options, null, reports);
        Pseudospectra<double> serial = Laser.Pseudospectra(options, new() { MaxDegreeOfParallelism = 1 });

        Assert.Equal([-1, -1.5, -2, -2.5, -3], grid.Levels.Select(level => Math.Round(Math.Log10(level), 12)));
        Assert.Equal(Laser.Eigenpairs(3).Select(pair => pair.Value), grid.Eigenvalues.Take(3));
        Assert.Equal(1, reports.Last);
        for (int column = 0; column < 21; column++)
        {
            for (int row = 0; row < 20; row++)
            {
                Assert.Equal(serial[column, row], grid[column, row]);
                Assert.True(column % 20 != 0 && row % 19 != 0 || grid[column, row] < 10);
            }
        }
    }

    [Fact]
    public void CancellationStopsAGridInProgress()
    {
        using var source = new CancellationTokenSource();
        var reports = new Reports { OnReport = source.Cancel };
        Assert.ThrowsAny<OperationCanceledException>(
            () => Laser.Pseudospectra(null, new() { CancellationToken = source.Token }, reports));
        Assert.InRange(reports.Last, 0, 0.5);
    }

    [Fact]
    public void TheAdjointMovesAcrossTheInnerProduct()
    {
        ConvolutionOperator<double> f = Smooth(x => new(Math.Exp(x), x * x + x), 2.0, 3.0);
        Fun<double> u = Fun.Approximate(Math.Sin, 2.0, 3.0);
        Fun<double> v = Fun.Approximate(x => new ComplexNumber<double>(x, 1 / x), 2.0, 3.0);
        // By polarization, Re⟨a, b⟩ = (‖a + b‖² − ‖a − b‖²) / 4.
        static double Inner(Fun<double> a, Fun<double> b) =>
            (Math.Pow((a + b).Norm(), 2) - Math.Pow((a - b).Norm(), 2)) / 4;
        Assert.Equal(Inner(f.Apply(u), v), Inner(u, f.Adjoint().Apply(v)), 1e-14);
    }

    [Fact]
    public void BadGridsAreRefusedBeforeAllocation()
    {
        Assert.Throws<ArgumentException>(() => Laser.Pseudospectra(new() { Columns = 1 }));
        Assert.Throws<ArgumentException>(() => Laser.Pseudospectra(new() { Levels = [0.1, -1] }));
        Assert.Throws<ArgumentException>(() => Laser.Pseudospectra(new() { RealRange = new(1, 1 + 1e-15) }));
        Assert.Throws<ArgumentException>(
            () => Laser.Pseudospectra(new() { Columns = int.MaxValue, Rows = int.MaxValue }));
        Assert.Throws<ArgumentException>(() => Laser.ResolventNorms([double.NaN]));
    }

    // The kernel exp(x) on [−1, 1] acts as [[2, b], [0, 0]] with 4 + b² = sinh² 2. For z = 1 the matrix z − F has
    // determinant −1 and Frobenius norm² 2 + b², so the norm of its inverse is (b + √(b² + 4)) / 2.
    private static void CheckRankOne<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        T two = T.CreateChecked(2), norm = T.Sinh(two), tolerance = T.CreateChecked(50) * Rounding<T>.Epsilon;
        ConvolutionOperator<T> f = Smooth<T>(x => T.Exp(x), -T.One, T.One);
        Assert.InRange(T.Abs(f.Norm() - norm), T.Zero, tolerance);
        T expected = (T.Sqrt(norm * norm - two * two) + norm) / two;
        Assert.InRange(T.Abs(f.ResolventNorms([T.One])[0].Value - expected), T.Zero, tolerance);
    }

    private sealed class Reports : IProgress<double>
    {
        public Action OnReport { get; init; }

        public double Last { get; private set; }

        public void Report(double value)
        {
            Last = value;
            OnReport?.Invoke();
        }
    }
}
