namespace FastFred.Tests;

// Examples use the current folder and the console, which the whole process shares.
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(ManualTests))]
public sealed class ManualTests : IDisposable
{
    private readonly string home = Environment.CurrentDirectory;
    private readonly ScratchFolder folder = new();

    public ManualTests() => Environment.CurrentDirectory = folder.Path;

    public static TheoryData<string> Pages => [.. Page.Names];

    public static TheoryData<string, int> Programs =>
        [.. Page.Names.SelectMany(name => new Page(name).Blocks("csharp").Select(block => (name, block.Line)))];

    public void Dispose()
    {
        Environment.CurrentDirectory = home;
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Programs))]
    public void ProgramsCompileWithoutWarningsAndPrintWhatIsShown(string page, int line) =>
        Assert.DoesNotContain(
            "NaN", ExampleProgram.Run(new Page(page).Blocks("csharp").Single(block => block.Line == line).Code));

    [Theory]
    [MemberData(nameof(Pages))]
    public void CommandsRunInAnEmptyFolder(string page) =>
        Assert.All(new Page(page).Blocks("sh").Select(block => block.Code), ExampleShell.Run);

    [Theory]
    [MemberData(nameof(Pages))]
    public void RelativeLinksResolve(string name)
    {
        var page = new Page(name);
        Assert.All(page.Links.Where(link => !link.Contains(':')), link =>
        {
            string[] parts = link.Split('#');
            string target = page.Resolve(parts[0]);
            Assert.True(Path.Exists(target), $"{target} does not exist.");
            if (parts is [_, string anchor] && target.EndsWith(".md", StringComparison.Ordinal))
                Assert.Contains(anchor, new Page(target).Anchors);
        });
    }

    [Fact]
    public void BrokenExamplesAreCaught()
    {
        Assert.Equal("2", ExampleProgram.Run("Console.Write(FastFred.Precision.Octuple.Sqrt(4));"));
        Assert.ThrowsAny<Exception>(() => ExampleProgram.Run("Console.Write(FastFred.Operators.FileLimits.Bytes);"));
        Assert.ThrowsAny<Exception>(() => ExampleShell.Run("fastfred eval 'x on [1,0]'"));
        Assert.ThrowsAny<Exception>(() => ExampleProgram.Run("Console.WriteLine(Math.PI); // 3.1413…"));
        Assert.ThrowsAny<Exception>(() => ExampleShell.Run("fastfred eval 'exp(x) on [0,1]' --at 1 # 19/7"));

        // A point is not a value, and the values must all be there in their order.
        ExampleShell.Run("fastfred eval 'x^2 on [0,3]' --at 2,3 # 4, 9");
        Assert.All(["2, 3", "9, 4", "4", "4, 9, 9", "pi, 9"], shown =>
            Assert.ThrowsAny<Exception>(() => ExampleShell.Run($"fastfred eval 'x^2 on [0,3]' --at 2,3 # {shown}")));

        ExampleShell.Run(
            "printf '1\\n2\\n' > a.csv\nfastfred eval \"legendre(a.csv) on [0,1]\" \\\n --at 1 > y.csv # 3");
        Assert.Equal("x,value\n1,3\n", File.ReadAllText("y.csv"));
    }
}
