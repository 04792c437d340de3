namespace FastFred.Tests;

public sealed class SolveTests
{
    public static TheoryData<string, string> Cases => ReferenceCases.Names("equations.json");

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheReferenceCase(string name, string precision) =>
        ReferenceCases.Check("equations.json", name, precision);

    [Theory]
    [InlineData("growing right side", "double")]
    [InlineData("growing right side", "double-double")]
    [InlineData("resonant growth", "double")]
    [InlineData("resonant growth", "double-double")]
    public void SolutionsThatGrowKeepTheirEarlyValues(string name, string precision) =>
        ReferenceCases.Check("trust.json", name, precision);

    [Fact]
    public void RoughKernelIsNotPassedOffAsAccurate()
    {
        ToolRun run = Solve("--kernel=1/sqrt(x) on [0,1] degree 100|--rhs=1 on [0,1]|--volterra|--lambda=-1|--at=0.5");

        Assert.Contains("trust only about 0 digits", run.Succeeded().Error);
    }

    [Fact]
    public void LovesEquationIsRightToTheLastDigitAndReportsWithoutWarning()
    {
        ToolRun run = Solve(
            "--kernel=1/(1+x^2)|--rhs=1-(atan(1-x)+atan(x))/pi on [0,5]|--lambda=1/pi|--over=[0,1]|--samples=2001");

        Assert.Equal(2001, run.Doubles().Length);
        Assert.All(run.Doubles(), value => Assert.InRange(Math.Abs(value - 1), 0, 1e-15));
        Assert.Matches(@"y: .*degree \d+\s+residual \S+, condition number \S+, estimated error", run.Error);
        Assert.DoesNotContain("trust", run.Error);
    }

    [Theory]
    [InlineData("--kernel=sqrt(x)^2-x+1|--rhs=1 on [3,6]|--volterra|--lambda=-1/3|--at=6", 0.36787944117144233)]
    [InlineData("--kernel=1 on [0,9]|--rhs=x^2 on [0,2]|--volterra|--first-kind|--lambda=4|--at=1", 0.5)]
    [InlineData("--kernel=sign(x)|--rhs=1 on [-2,2]|--over=[-1,1]|--at=2", 1.9640275800758169)]
    [InlineData("--kernel=1|--rhs=1 on [0,1]; 2 on [2,3]|--lambda=1/6|--at=1.5", 1)]
    [InlineData("--kernel=1 on [-1,1] degree 20000|--rhs=1|--on=[0,1]|--lambda=1/2|--at=0", 2)]
    [InlineData("--kernel=x|--rhs=x^3 on [0,2]|--volterra|--first-kind|--at=0.125", 0.75)]
    [InlineData("--kernel=abs(x-0.5)|--rhs=1-(x-0.5)*abs(x-0.5)/2+(x-1.5)*abs(x-1.5)/2 on [0,1]|--at=0.25", 1)]
    [InlineData("--kernel=1/sqrt(pi*x)|--rhs=1 on [0,1]|--volterra|--lambda=-1|--at=1", 0.427583576155807)]
    public void MatchesAClosedForm(string options, double expected) =>
        Assert.Equal(expected, Assert.Single(Solve(options).Doubles()), 1e-14);

    [Fact]
    public void PoorConditioningSaysHowManyDigitsToTrust()
    {
        ToolRun run = Solve("--kernel=1|--rhs=1 on [0,1]|--lambda=1-1e-9|--at=0");

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("trust only about 5 digits", run.Error);
    }

    [Theory]
    [InlineData("--kernel=1|--rhs=x on [-1,1]|--lambda=1/2", 3, "eigenvalue")]
    [InlineData("--kernel=exp(x)|--rhs=x on [0,1]|--first-kind", 2, "deconv")]
    [InlineData("--kernel=1|--rhs=1 on [0,1]|--over=[0,2]", 2, "--over")]
    [InlineData("--kernel=1|--rhs=1 on [0,1]|--over=[0,1]|--volterra", 2, "--over")]
    [InlineData("--kernel=1|--rhs=x on [0,1]|--volterra|--first-kind|--lambda=0", 2, "--lambda")]
    public void RefusesWithTheReason(string options, int exitCode, string reason) =>
        Solve(options).Failed(exitCode, reason);

    private static ToolRun Solve(string options) => ToolRun.Of(["solve", .. options.Split('|')]);
}
