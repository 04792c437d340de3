using FastFred.Operators;
using FastFred.Operators.Panels;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

/// <summary>Singular and nearly singular Fredholm equations, and input that is outside the method.</summary>
public sealed class ConditioningTests
{
    private static readonly Interval<double> Unit = new(-1, 1);

    // cos(x − t) has the eigenfunctions cos x and sin x.
    private static readonly double OddEigenvalue = 1 - Math.Sin(2) / 2;

    private static Fun<double> Cosine => Fun.Approximate(Math.Cos, -2.0, 2.0);

    [Fact]
    public void ReciprocalEigenvalueIsRefusedWhateverTheRightSide() =>
        AssertRefused<NumericalException>("eigenvalue", () => Solve(Cosine, 1 / OddEigenvalue, Constant(1, -1, 1)));

    // The odd eigenfunctions of exp(−|x|) are sin ωx with tan ω = −ω, and their eigenvalues are 2 / (1 + ω²).
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(300)]
    public void KinkedResonanceIsFoundHoweverFastItOscillates(int index)
    {
        double omega = index * Math.PI;
        for (int step = 0; step < 40; step++)
            omega = index * Math.PI - Math.Atan(omega);

        AssertRefused<NumericalException>(
            "eigenvalue", () => Solve(Kink(2.0), (1 + omega * omega) / 2, Constant(1, -1, 1)));
    }

    [Fact]
    public void ExactlySingularEquationsAreRefused()
    {
        Fun<double> halves = Fun.FromPieces<double>([new(new(-2, 0), [1]), new(new(0, 2), [1])]);
        AssertRefused<NumericalException>("eigenvalue", () => Solve(Constant(1, -2, 2), 0.5, Constant(1, -1, 1)));
        AssertRefused<NumericalException>("eigenvalue", () => Solve(halves, 0.5, Constant(1, -1, 1)));
    }

    [Theory]
    [InlineData(1e-2, false)]
    [InlineData(1e-7, true)]
    [InlineData(1e-11, true)]
    public void NearResonanceTheEstimatesAreHonestAndNotIdle(double distance, bool warns)
    {
        EquationSolution<double> y =
            Solve(Cosine, (1 - distance) / OddEigenvalue, Fun.Approximate(Math.Sin, -1.0, 1.0));

        double norm = (1 - distance) * (2 - OddEigenvalue) / OddEigenvalue - 1;
        Assert.InRange(y.ConditionNumber * distance / norm, 0.5, 1.01);
        Assert.InRange(y.ErrorEstimate, Error(y.Function, x => Math.Sin(x) / distance), 1e-14 / distance);
        Assert.Equal(warns, y.IsPoorlyConditioned);
    }

    [Fact]
    public void HugeLambdaIsRefused()
    {
        AssertRefused<NumericalException>("too large", () => Solve(Cosine, 1e20, Constant(1, -1, 1)));
        AssertRefused<NumericalException>("too large", () => Solve(Kink(2.0), 1e308, Constant(1, -1, 1)));
    }

    [Fact]
    public void KernelThatIsFarLargerElsewhereLowersTheTrustedDigits()
    {
        // The kernel eˣ e⁻ᵗ has rank one.
        EquationSolution<double> y = Solve(Fun.Approximate(Math.Exp, -2.0, 25.0), 0.25, Constant(1, -1, 1));

        Assert.True(y.IsPoorlyConditioned);
        Assert.InRange(Error(y.Function, x => 1 + Math.Sinh(1) * Math.Exp(x)), 0, y.ErrorEstimate);
    }

    [Fact]
    public void InputOutsideTheMethodIsRefused()
    {
        Fun<double> one = Constant(1, -1, 1);
        AssertRefused<ArgumentException>("ranges over [-2, 2]", () => Solve(Constant(1, 0, 2), 1, one));
        AssertRefused<ArgumentException>("not within", () => Solve(Cosine, 1, Constant(1, 0, 1)));
        AssertRefused<ArgumentException>("ranges over [-2, 4]", () => Solve(Cosine, 1, Constant(1, -1, 3)));
        AssertRefused<ArgumentException>("finite", () => Solve(Cosine, double.NaN, one));
    }

    [Fact]
    public void MatrixBeyondMemoryIsRefused()
    {
        double[] coefficients = [.. Enumerable.Range(0, 100_000).Select(n => Math.Cos(n) / (n + 1))];
        Fun<double> kernel = Fun.FromPieces<double>([new(new(-2, 0), [1]), new(new(0, 2), coefficients)]);

        AssertRefused<NumericalException>("memory", () => Solve(kernel, 1, Constant(1, -1, 1)));
    }

    [Fact]
    public void KernelOfHugeDegreeIsRefusedAtOnce()
    {
        double[] coefficients = [.. Enumerable.Range(0, 1_000_001).Select(n => 1.0 / (n + 1))];

        AssertRefused<ArgumentException>(
            "degree 1000000", () => Solve(Fun.FromLegendre<double>(coefficients, -2, 2), 1, Constant(1, -1, 1)));
    }

    [Fact]
    public void NarrowPieceAtZeroIsNotMistakenForRounding()
    {
        Fun<double> spike =
            Fun.FromPieces<double>([new(new(-2, 0), [0]), new(new(0, 1e-20), [1e20]), new(new(1, 2), [0])]);

        Assert.False(KernelBranches<double>.Suits(spike, spike.Domain, Unit));
    }

    [Fact]
    public void TooManyCoupledPiecesAreRefused()
    {
        Fun<double> stairs = Fun.FromPieces(
            Enumerable.Range(-256, 512).Select(j => new Piece<double>(new(j / 256.0, (j + 1) / 256.0), [j])));

        AssertRefused<ArgumentException>("at most 256", () => Solve(Kink(2.0), 0.5, stairs));
    }

    private static EquationSolution<double> Solve(Fun<double> kernel, double lambda, Fun<double> f) =>
        IntegralEquation.Fredholm(kernel, Unit, lambda).Solve(f);

    private static void AssertRefused<TException>(string reason, Func<object> work)
        where TException : Exception => Assert.Contains(reason, Assert.Throws<TException>(work).Message);
}
