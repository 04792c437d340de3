using static System.FormattableString;

namespace FastFred.Tests;

public sealed class DeconvTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    // exp(−x) convolved with itself on the half line, rounded to four places.
    private string Decay => folder.File("d.csv", "time (s),signal\n" + string.Concat(
        Enumerable.Range(0, 81).Select(k => k / 10.0).Select(x => Invariant($"{x},{x * Math.Exp(-x):F4}\n"))));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cross-validation")]
    [InlineData("stated noise", "--noise", "3e-5", "--nonnegative")]
    [InlineData("as given", "--parameter", "1e-4")]
    public void TheSummarySaysWhatTheEstimateIsWorth(string choice, params string[] options)
    {
        ToolRun run = ToolRun.Of(["deconv", Decay, "--kernel", "exp(-x) on [0,8]", "--at", "1,3", .. options]);
        Assert.Equal(Math.Exp(-1), run.Doubles()[0], 3e-3);
        Assert.Equal(Math.Exp(-3), run.Doubles()[1], 3e-3);
        Assert.All([choice, "parameter", "misfit", "resolution", "not an exact"],
            word => Assert.Contains(word, run.Error));
        Assert.DoesNotContain("warning", run.Error);
    }

    [Fact]
    public void ThePlotShowsTheDataTheFitAndTheSolution()
    {
        ToolRun.Of("deconv", Decay, "--kernel", "exp(-x) on [0,8]", "--plot", folder.File("u.svg")).Succeeded();
        string svg = File.ReadAllText(folder.File("u.svg"));
        Assert.All([">data<", ">fit<", "solution<", "<ellipse"], text => Assert.Contains(text, svg));
    }

    [Fact]
    public void TheSolutionIsPrintedOnTheGridOfTheDataAndMayBeDrawnOnALogarithmicAxis()
    {
        string[] command = ["deconv", Decay, "--kernel", "exp(-x) on [0,8]"];
        Assert.Equal(81, ToolRun.Of(command).Values().Length);
        ToolRun.Of([.. command, "--log", "--plot", folder.File("u.svg")]).Succeeded();
        Assert.Contains("fit", File.ReadAllText(folder.File("u.svg")));
    }

    [Theory]
    [InlineData(2, "positive", "1 on [0,1]", "--noise", "0")]
    [InlineData(2, "real", "i on [0,1]", "--nonnegative")]
    [InlineData(2, "Centre the kernel", "1 on [100,101]")]
    [InlineData(2, "Centre the kernel", "0")]
    [InlineData(2, "must lie between", "1 on [0,1]", "--parameter", "1e-40")]
    [InlineData(3, "level", "x on [-1,1]", "--on", "[-2,10]")]
    public void BadInputIsRefused(int exitCode, string cause, string kernel, params string[] options) =>
        ToolRun.Of(["deconv", Decay, "--kernel", kernel, .. options]).Failed(exitCode, cause);

    [Fact]
    public void TheRemediesWork()
    {
        ToolRun.Of("deconv", Decay, "--kernel", "x on [-1,1]", "--on", "[0,8]").Succeeded();
        ToolRun.Of("deconv", Decay, "--kernel", "1 on [100,101]", "--on", "[-101,-92]").Succeeded();
    }
}
