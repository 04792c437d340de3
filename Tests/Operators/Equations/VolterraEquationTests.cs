using FastFred.Operators;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public sealed class VolterraEquationTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    [InlineData(600)]
    public void ExponentialGrowthIsFollowedToEachValuesOwnPrecision(double rate)
    {
        EquationSolution<double> y = Solve(Constant(1, 0, 1), rate, Constant(1, 0, 1));

        double tolerance = Math.Min(y.ErrorEstimate, rate * 4e-15);
        foreach (double x in new[] { 0, 0.125, 0.40625, 1 })
            Assert.InRange(Math.Abs(y.Function[x] / Math.Exp(rate * x) - 1), 0, tolerance);
        Assert.InRange(y.ConditionNumber / Math.Exp(rate), 0.1, 10 * rate);
        Assert.False(y.IsPoorlyConditioned);
    }

    // Here y = 1, but any error in f grows like e^(λx).
    [Fact]
    public void GrowthThatTheSolutionAvoidsIsStillReported()
    {
        static EquationSolution<double> Avoiding(double rate) =>
            Solve(Constant(1, 0, 1), rate, Fun.Approximate(x => 1 - rate * x, 0.0, 1.0));

        EquationSolution<double> y = Avoiding(20.1);
        Assert.True(y.IsPoorlyConditioned);
        Assert.InRange(Error(y.Function, _ => 1), 0, y.ErrorEstimate);
        Assert.Throws<NumericalException>(() => Avoiding(60.1));
    }

    [Theory]
    [InlineData(800)]
    [InlineData(1e6)]
    public void OverflowIsRefused(double rate) => Assert.Contains(
        "overflow", Assert.Throws<NumericalException>(() => Solve(Constant(1, 0, 1), rate, Constant(1, 0, 1))).Message);

    [Fact]
    public void LongSolutionIsFoundFromShortData()
    {
        EquationSolution<double> y = Solve(Fun.FromLegendre([0.5, 0.5], 0.0, 1.0), -4e8, Constant(1, 0, 1));

        Assert.InRange(y.Degree, 10_000, 10_500);
        Assert.InRange(Error(y.Function, x => Math.Cos(2e4 * x)), 0, 1e-9);
        Assert.InRange(y.ErrorEstimate, 1e-9, 1e-5);
    }

    [Fact]
    public void StiffDecayIsResolved() => Assert.InRange(
        Error(Solve(Constant(1, 0, 1), -1e4, Constant(1, 0, 1)).Function, x => Math.Exp(-1e4 * x)), 0, 1e-12);

    [Fact]
    public void NarrowKernelOfHighDegreeTakesAMesh()
    {
        Fun<double> kernel = Fun.Approximate(x => 1e6 * Math.Exp(-1e6 * x), 0.0, 1.0);

        Fun<double> y = Solve(kernel, 0.5, Constant(1, 0, 1)).Function;

        Assert.InRange(y.Degree, 1, 100);
        foreach (double x in new[] { 0, 1e-6, 1e-5, 1 })
            Assert.InRange(Math.Abs(y[x] - (2 - Math.Exp(-5e5 * x))), 0, Math.Min(1e-8, y.ErrorAt(x)));
    }

    [Fact]
    public void GapInTheRightSideCountsAsZero()
    {
        Fun<double> f = Fun.FromPieces<double>([new(new(0, 1), [1]), new(new(2, 3), [1])]);

        Fun<double> y = Solve(Constant(1, 0, 3), 1, f).Function;

        Assert.InRange(
            Error(y, x => Math.Exp(x) - (x > 1 ? Math.Exp(x - 1) : 0) + (x > 2 ? Math.Exp(x - 2) : 0)), 0, 1e-14);
    }

    [Fact]
    public void FirstKindRefusesWhatHasNoSolution()
    {
        static string Refusal(Fun<double> kernel, Fun<double> f) => Assert.Throws<ArgumentException>(
            () => IntegralEquation.VolterraFirstKind(kernel, f.Domain).Solve(f)).Message;
        Fun<double> one = Constant(1, 0, 2), sine = Fun.Approximate(Math.Sin, 0.0, 2.0);

        Assert.Contains("k(0)", Refusal(sine, sine));
        Assert.Contains("must be 0 at the start", Refusal(one, sine + 1e-9));
        Assert.Contains("jumps", Refusal(one, Fun.FromPieces<double>([new(new(0, 1), [0]), new(new(1, 2), [1])])));
    }

    [Fact]
    public void FirstKindAcceptsAZeroThatRoundingHasMoved()
    {
        Fun<double> f = Fun.Approximate(Math.Sin, 1000 * Math.PI, 1000 * Math.PI + 1);

        Fun<double> y = IntegralEquation.VolterraFirstKind(Constant(1, 0, 1), f.Domain, Token).Solve(f, Token).Function;

        Assert.InRange(Error(y, x => Math.Cos(x)), 0, 1e-12);
    }

    [Fact]
    public void RightSideOnAnotherIntervalIsRefused() => Assert.Throws<ArgumentException>(
        () => IntegralEquation.Volterra(Constant(1, 0, 2), new(0, 1), 1.0, Token).Solve(Constant(1, 0, 2), Token));

    private static EquationSolution<double> Solve(Fun<double> kernel, double lambda, Fun<double> f) =>
        IntegralEquation.Volterra(kernel, f.Domain, lambda).Solve(f);
}
