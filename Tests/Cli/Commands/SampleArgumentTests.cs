namespace FastFred.Tests;

public sealed class SampleArgumentTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("{0}", "time,counts\n0,1\n1,3\n3,7\n")]
    [InlineData("{0} on [0.5,3]", "0 1\n1 3\n3 7\n")]
    [InlineData("linear({0}, time, counts)", "run,counts,time\n9,1,0\n9,3,1\n9,7,3\n")]
    [InlineData("linear({0}, 'time (s)', \"a, b\")", "time (s),c,\"a, b\"\n0,9,1\n1,9,3\n3,9,7\n")]
    [InlineData("linear({0}, 3)", "0,9,1\n1,9,3\n3,9,7\n")]
    [InlineData("-", "x,value\n0,1\n1,3\n3,7\n")]
    [InlineData("linear(-, 1, 2) on [1,3]", "0,1,9\n1,3,9\n3,7,9\n")]
    public void SamplesAreAFunction(string argument, string content)
    {
        string path = folder.File("d (1).csv", content);
        ToolRun run = ToolRun.Piped(content, "eval", argument.Replace("{0}", path), "--at=2");
        Assert.Equal(5, run.Doubles()[0], 1e-14);
        Assert.Contains("3 samples, joined by straight lines", run.Error, StringComparison.Ordinal);
    }

    // A line through samples of x² at spacing 1/2 is 1/16 too high half way between them.
    [Fact]
    public void TheNoteSaysHowFarAnotherInterpolantLies() => Assert.Contains(
        "about 0.06", ToolRun.Piped("0,0\n0.5,0.25\n1,1\n1.5,2.25\n", "eval", "-").Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("eval d.csv", "0 1 3")]
    [InlineData("eval 'x on [0,5]' --at d.csv", "0 1 3")]
    [InlineData("conv d.csv '1 on [-1,1]'", "0 1 3")]
    [InlineData("conv e.csv e.csv", "2 2.5 3 3.5 4")]
    [InlineData("conv e.csv d.csv --mode same", "1 1.5 2")]
    [InlineData("conv e.csv '1 on [9,10]'", "10 10.5 11 11.5 12")]
    [InlineData("eval d.csv --samples 2", "0 3")]
    public void ResultsArePrintedOnTheGridOfTheData(string line, string points)
    {
        folder.File("d.csv", "0,1\n1,3\n3,7\n");
        folder.File("e.csv", "1,1\n1.5,3\n2,7\n");
        string[] words = [.. ToolRun.Words(line).Select(word => word.Contains(".csv") ? folder.File(word) : word)];
        Assert.Equal(points, string.Join(' ', ToolRun.Of(words).Succeeded().Rows.Select(row => row["x"])));
    }
}
