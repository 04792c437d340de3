using FastFred.Kernels.Numbers;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class RowFunctionsTests
{
    [Fact]
    public void ExponentialsAreWithinAUnitInTheLastPlace()
    {
        var random = new Random(1);
        double[] x =
            [0, -745, -1e9, 709.7, .. Sequence(3001, k => (random.NextDouble() - 0.5) * (k % 2 == 0 ? 1418 : 3))];
        double[] row = [.. x];
        RowFunctions.Exp<double>(row, 0);
        Assert.All(x.Zip(row), pair => AssertWithinUnit(DoubleDouble.Exp(pair.First), pair.Second));

        row = [710, double.PositiveInfinity, double.NegativeInfinity, 1];
        RowFunctions.Exp<double>(row, 0);
        Assert.Equal([double.PositiveInfinity, double.PositiveInfinity, 0], row[..3]);
    }

    [Fact]
    public void LogarithmsAreWithinAUnitInTheLastPlace()
    {
        var random = new Random(2);
        double[] x =
        [
            1, Math.Sqrt(0.5), 1 + 1e-12, 1e-307,
            .. Sequence(3001, k => Math.Exp((random.NextDouble() - 0.5) * (k % 2 == 0 ? 1400 : 3))),
        ];
        double[] row = [.. x.Select(y => -4 * y)];
        RowFunctions.Log<double>(row, -4);
        Assert.All(x.Zip(row), pair => AssertWithinUnit(DoubleDouble.Log(pair.First), pair.Second));
    }

    private static void AssertWithinUnit(DoubleDouble exact, double found) => Assert.InRange(
        (double)DoubleDouble.Abs(exact - found), 0, Math.Max(Math.ScaleB(Math.Abs(found), -52), double.Epsilon));
}
