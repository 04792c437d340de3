using System.Globalization;

namespace FastFred.Tests;

public class VerifyTests
{
    [Theory]
    [InlineData("conv 'exp(x) on [-2,2]' 'cos(x) on [-1,1]' --mode valid", 1e-15)]
    [InlineData("conv 'abs(x) on [-0.1,0.4]' 'exp(i*x) on [0,0.3]' --at 0,0.7", 2e-15)]
    [InlineData("conv 'exp(x) on [-2,2]' 'cos(x) on [-1,1]' --precision double-double", 1e-30)]
    [InlineData("matrix 'exp(x) on [-2,2]' --on [-1,1]", 1e-15)]
    [InlineData("matrix 'exp(x) on [0,2]' --on [0,2] --volterra", 1e-15)]
    public void ReportsTheTotalAndTheArithmeticError(string line, double bound)
    {
        Dictionary<string, string>[] rows = ToolRun.OfLine($"verify {line}").Succeeded().Rows;
        Assert.Equal(["total", "arithmetic"], rows.Select(row => row["error"]));
        Assert.All(rows, row => Assert.InRange(Number(row["relative"]), bound / 1e4, bound));
    }

    [Fact]
    public void TheTotalIncludesTheRoundingOfTheInput()
    {
        // The result is the length of the second interval, which rounding its end changes in the eighth digit.
        Dictionary<string, string>[] rows =
            ToolRun.OfLine("verify conv '1 on [0,3]' '1 on [1,1+1e-9]' --mode valid").Succeeded().Rows;
        double expected = Math.Abs((1 + 1e-9 - 1) / 1e-9 - 1);
        Assert.Equal(expected, Number(rows[0]["relative"]), expected / 100);
        Assert.Equal(-Math.Log10(expected), Number(rows[0]["correct_digits"]), 0.06);
        Assert.InRange(Number(rows[1]["relative"]), 0, 1e-15);
    }

    [Theory]
    [InlineData("verify eval 'floor(10*x) on [0,1]' --samples 11 --tolerance 1e-15", 0)]
    [InlineData("verify eval 'sin(x) on [0,4]' --at pi --tolerance 1e-15", 0)]
    [InlineData("verify --tolerance 1e-14 eval 'exp(x) on [0,1]'", 0)]
    [InlineData("verify --tolerance 1e-20 eval 'exp(x) on [0,1]'", 3)]
    [InlineData("verify eval 'exp(x) on [0,1]' --tolerance 1e-20", 3)]
    [InlineData("verify eval 'exp(x) on [0,1]' --tolerance 1e-20 --precision double-double", 0)]
    public void TheToleranceSetsTheExitCode(string line, int exitCode)
    {
        ToolRun run = ToolRun.OfLine(line);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Equal("total", Assert.Single(run.Rows)["error"]);
    }

    [Fact]
    public void TheWeierstrassExampleHasAnArithmeticErrorAtRoundingLevel()
    {
        ToolRun run = ToolRun.Of(
            "verify", "conv", "sin(1/x)*sin(1/sin(1/x)) on [0.2885554757,0.3549060246] degree 2000",
            "exp(-x^2/4e-7)/sqrt(4e-7*pi) on [-0.003,0.003] degree 65", "--mode", "valid");
        Assert.InRange(Number(run.Succeeded().Rows[1]["absolute"]), 1e-18, 1e-15);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
