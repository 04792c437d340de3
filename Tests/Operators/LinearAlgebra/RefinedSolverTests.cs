using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>Systems of small integers, whose right sides and solutions are exact in every type.</summary>
[Trait("Category", "Kernels")]
public sealed class RefinedSolverTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(24)]
    [InlineData(67)]
    public void SolutionsHaveTheFullPrecision(int size)
    {
        Assert.False(Solve<RealNumber<double>, double>(size, 0, 0, 1e-12));
        Assert.Equal(size > 5, Solve<RealNumber<DoubleDouble>, DoubleDouble>(size, 0, 0, 1e-28));
        Assert.Equal(size > 5, Solve<ComplexNumber<DoubleDouble>, DoubleDouble>(size, 0, 0, 1e-28));
        Assert.Equal(size > 5, Solve<ComplexNumber<Octuple>, Octuple>(size, 0, 0, 1e-73));
    }

    [Theory]
    [InlineData(25, 0, true, 1e-64)]
    [InlineData(100, 0, false, 1e-42)]
    [InlineData(0, 5000, false, 1e-73)]
    [InlineData(0, -1060, false, 1e-73)]
    public void WhatDoubleCannotHoldIsFactoredInFull(int lostBits, int exponent, bool refines, double tolerance) =>
        Assert.Equal(refines, Solve<RealNumber<Octuple>, Octuple>(40, lostBits, exponent, tolerance));

    // Partial pivoting doubles the last column of Wilkinson's matrix at each step, though its condition is small.
    [Fact]
    public void FactorsThatAreUselessInDoubleAreReplaced()
    {
        const int size = 120;
        var a = DenseMatrix<RealNumber<Octuple>>.Of(size, size, (i, j) =>
            j == size - 1 ? Octuple.One / (1 + i % 3) : i == j ? Octuple.One : i > j ? (Octuple)(-0.9) : Octuple.Zero);
        RealNumber<Octuple>[] expected = NormEstimate<RealNumber<Octuple>, Octuple>.Probe(size), x = [.. expected];
        MatrixProduct<RealNumber<Octuple>, Octuple>.Apply(a, expected, x);
        var solver = new RefinedSolver<RealNumber<Octuple>, Octuple>(a, TestContext.Current.CancellationToken);
        solver.Solve(x, TestContext.Current.CancellationToken);
        Assert.InRange((double)x.Zip(expected, (p, q) => (p - q).Magnitude).Max(), 0, 1e-40);
    }

    [Fact]
    public void ASingularMatrixHasNoFiniteInverse()
    {
        var solver = new RefinedSolver<RealNumber<DoubleDouble>, DoubleDouble>(
            DenseMatrix<RealNumber<DoubleDouble>>.Of(30, 30, (_, _) => DoubleDouble.One));
        Assert.False(DoubleDouble.IsFinite(solver.InverseNorm()));
    }

    // The last row differs from the first only after the lost bits. Returns whether refinement did the work.
    private static bool Solve<TScalar, T>(int size, int lostBits, int exponent, double tolerance)
        where TScalar : struct, IScalar<TScalar, T>
        where T : struct, IFloatingPointIeee754<T>
    {
        var random = new Random(size);
        T Digit() => T.CreateChecked(random.Next(-9, 10));
        TScalar Entry() => TScalar.FromParts(Digit(), Digit());
        var a = DenseMatrix<TScalar>.Of(size, size, (_, _) => Entry() * T.ScaleB(T.One, exponent));
        for (int j = 0; j < size; j++)
            a[size - 1, j] = a[0, j] + a[size - 1, j] * T.ScaleB(T.One, -lostBits);
        TScalar[] expected = Samples.Sequence(size, _ => Entry()), x = new TScalar[size], y = new TScalar[size];
        MatrixProduct<TScalar, T>.Apply(a, expected, x);
        MatrixProduct<TScalar, T>.ApplyAdjoint(a, expected, y);

        // A third of the solution is not a double, so no single step can land on it.
        T three = T.CreateChecked(3);
        (x, y) = (Array.ConvertAll(x, z => z / three), Array.ConvertAll(y, z => z / three));
        var solver = new RefinedSolver<TScalar, T>(a);
        solver.Solve(x);
        solver.SolveAdjoint(y);
        foreach (TScalar[] solution in new[] { x, y })
        {
            T error = solution.Zip(expected, (p, q) => (p - q / three).Magnitude).Max();
            Assert.InRange(double.CreateChecked(error), 0, tolerance);
        }

        return solver.IsRefining;
    }
}
