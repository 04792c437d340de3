using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;

namespace FastFred.Tests;

[Trait("Category", "Operators")]
public class BreakpointTests
{
    [Fact]
    public void RootsThatAreNumbersAreFoundExactly()
    {
        Assert.Equal([-0.4], SignChanges(x => x + 0.4, -1, 1));
        Assert.Equal([0], SignChanges(x => x * x * x, -1, 2));
        Assert.Equal([1e-40], SignChanges(x => x - 1e-40, -1, 1));
        Assert.Equal([0.3, 0.30001, 0.30002], SignChanges(x => (x - 0.3) * (x - 0.30001) * (x - 0.30002), -1, 1));
    }

    [Fact]
    public void TouchingZeroAndRootsAtTheEndsDoNotCount()
    {
        Assert.Empty(SignChanges(x => (x - 0.25) * (x - 0.25), -1, 1));
        Assert.Empty(SignChanges(x => x * (1 - x), 0, 1));
        Assert.Empty(SignChanges(_ => 0, 0, 1));
        Assert.Empty(SignChanges(x => new(x * x - 0.2 * x + 0.01, 1e-17), -1, 1));
    }

    [Fact]
    public void ManyRootsAndHiddenOnesAreAllFound()
    {
        AssertMultiples(Math.PI / 1000, -318, 318, SignChanges(x => Math.Sin(1000 * x), -1, 1));
        AssertMultiples(Math.PI, -3, 3, SignChanges(x => Math.Exp(-x * x) * Math.Sin(x), -10, 10));
        AssertMultiples(Math.Log(2), 1, 1, SignChanges(x => Math.Exp(x) - 2, -50, 50));
    }

    [Fact]
    public void TheFunctionMayBeSingular()
    {
        Assert.Equal([1], SignChanges(x => Math.Log(x), 0, 2));
        Assert.Equal([1], SignChanges(x => 1 / x - 1, 0, 3));
        Assert.Equal([1, 4], IntegerCrossings(x => Math.Sqrt(x), 0, 9));
    }

    [Fact]
    public void IntegersAreCrossedInEitherDirection()
    {
        double[] tenths = IntegerCrossings(x => 10 * x, 0, 1);
        AssertMultiples(0.1, 1, 9, tenths);
        Assert.All(Enumerable.Range(1, 9), k => Assert.True(tenths[k - 1] <= k / 10.0));
        AssertMultiples(0.001, -999, 999, IntegerCrossings(x => -1000 * x, -1, 1));
        Samples.AssertClose([Math.PI / 6, 5 * Math.PI / 6], IntegerCrossings(x => 2 * Math.Sin(x), 0, 3), 1e-15);
    }

    [Fact]
    public void TurningPointsAreTheExtremes() =>
        AssertMultiples(Math.PI, -2, 2, Breakpoints.TurningPoints<double>(x => Math.Cos(x), new(-7, 7), Token), 1e-8);

    [Fact]
    public void RootsHaveTheWorkingPrecision()
    {
        Octuple root = Assert.Single(Breakpoints.SignChanges<Octuple>(x => x * x * x - 2, new(0, 3), Token));
        Assert.True(Octuple.Abs(root - Octuple.Cbrt(2)) <= 2 * Rounding<Octuple>.Epsilon);
    }

    [Fact]
    public void EndlessBreakpointsAreRefused()
    {
        AssertRefused<ArgumentException>("limit", () => IntegerCrossings(x => 1e9 * x, 0, 1));
        AssertRefused<NumericalException>("oscillates", () => SignChanges(x => Math.Sin(1e9 * x), 0, 1));
        AssertRefused<NumericalException>("NaN", () => SignChanges(x => Math.Log(x), -1, 2));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static double[] SignChanges(Func<double, Sample<double>> f, double start, double end) =>
        Breakpoints.SignChanges(f, new(start, end), Token);

    private static double[] IntegerCrossings(Func<double, Sample<double>> f, double start, double end) =>
        Breakpoints.IntegerCrossings(f, new(start, end), Token);

    private static void AssertMultiples(double unit, int first, int last, double[] found, double tolerance = 4e-16) =>
        Samples.AssertClose(Samples.Sequence(last - first + 1, k => (first + k) * unit), found, tolerance);
}
