namespace FastFred.Tests;

/// <summary>Jobs in which features meet.</summary>
public sealed class SeamCaseTests
{
    public static TheoryData<string, string> DoubleCases => ReferenceCases.Names("seams.json", "double");

    public static TheoryData<string, string> WideCases => ReferenceCases.Names("seams.json", "double-double");

    [Theory]
    [MemberData(nameof(DoubleCases))]
    public void MatchesItsReference(string name, string precision) =>
        ReferenceCases.Check("seams.json", name, precision);

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(WideCases))]
    public void MatchesItInDoubleDouble(string name, string precision) =>
        ReferenceCases.Check("seams.json", name, precision);

    [Theory]
    [InlineData("eval", "")]
    [InlineData("conv", "1 on [0,3]")]
    [InlineData("conv", "counts")]
    public void ExactZerosAmongCountsAreNoCauseForAWarning(string command, string other)
    {
        using var folder = new ScratchFolder();
        var random = new Random(1);
        string Counts(string name, int rows) => folder.File(name, string.Concat(Enumerable.Range(0, rows).Select(
            j => $"{j},{(j is > 1000 and < 2000 || random.Next(10) > 0 ? 0 : random.Next(1, 6))}\n")));

        string[] second = other == "" ? [] : [other == "counts" ? Counts("b.csv", 400) : other];
        ToolRun run = ToolRun.Of([command, Counts("a.csv", 5000), .. second]);

        Assert.DoesNotContain("warning", run.Error);
        Assert.Equal(default, run.Values()[1600]);
    }

    [Fact]
    public void ThickSlabIsNoCauseForAWarning() => Assert.DoesNotContain(
        "warning", ToolRun.Of(["solve", "y = 1 + fred(exp(-abs(x))/2, y)", "--on", "[0,1000]", "--at", "0,500"]).Error);

    [Fact]
    public void DeconvolutionWarnsWhenItsCellsLimitTheMisfit()
    {
        using var folder = new ScratchFolder();
        IEnumerable<double> x = [-2e7, .. Enumerable.Range(-16, 33).Select(j => j / 4.0), 2e7];
        string data = folder.File(
            "d.csv", string.Concat(x.Select(t => FormattableString.Invariant($"{t},{Math.Exp(-t * t)}\n"))));

        Assert.Contains("limited by the", ToolRun.Of(["deconv", data, "--kernel", "exp(-2*x^2)", "--at", "0"]).Error);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("Ask for fewer", "eig", "--kernel", "1/sqrt(abs(x))", "--on", "[0,1]", "--count", "2000")]
    [InlineData("converged", "eig", "--kernel", "cos(30000*x^2)", "--on", "[0,1]")]
    [InlineData("shorter interval", "solve", "y'' + y = 0", "--on", "[0,1e8]", "--given", "y(0) = 1; y'(0) = 0")]
    [InlineData("blows up near x = 0.0561", "solve", "y = 1 + volt(1/sqrt(x), y^2)", "--on", "[0,1]")]
    [InlineData("blows up near x = 0.0561", "solve", "y = 1 + volt(1/sqrt(x), y^2)", "--on", "[0,2]")]
    public void HopelessJobsAreRefused(string reason, params string[] words)
    {
        ToolRun run = ToolRun.Of(words);

        Assert.Equal(3, run.ExitCode);
        Assert.Contains(reason, run.Error);
    }
}
