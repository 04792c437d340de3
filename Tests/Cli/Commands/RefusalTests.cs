using FastFred.Cli.Frame;
using FastFred.Cli.Startup;
using FastFred.Formulas.Syntax;

namespace FastFred.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("convolve", "Unknown command 'convolve'")]
    [InlineData("verify", "A command is needed")]
    [InlineData("conv 'x on [0,1]'", "G is missing")]
    [InlineData("eval x on [0,1]", "quotes")]
    [InlineData("eval --sample 'x on [0,1]'", "Unknown option '--sample'")]
    [InlineData("eval 'x on [0,1]' --sample 3", "Unknown option '--sample'")]
    [InlineData("eval 'x on [0,1]' --at", "--at")]
    [InlineData("eval 'x on [0,1]' --at 0 --at 1", "--at")]
    [InlineData("eval 'x on [0,1]' --at 0 --samples 2", "not both")]
    [InlineData("eval 'x on [0,1]' --at 0,2", "outside")]
    [InlineData("eval 'x on [0,1]' --at i", "real number")]
    [InlineData("eval 'x on [0,1]' --at x", "cannot depend on x")]
    [InlineData("eval 'x on [0,1]' --samples 2.5", "whole number")]
    [InlineData("eval 'x on [0,1]' --threads 0", "--threads")]
    [InlineData("eval 'x on [0,1]' --precision quad", "double, double-double, octuple")]
    [InlineData("eval 'x on [0,1]' --out h.xlsx", ".json or .csv")]
    [InlineData("eval 'x on [0,1]' --plot h.png", ".svg")]
    [InlineData("eval exp(x)", "needs an interval")]
    [InlineData("eval 'x on [1,0]'", "reversed")]
    [InlineData("eval 'x on [0,1/0]'", "not a finite number")]
    [InlineData("eval 'x on [0,0,5]'", "two ends")]
    [InlineData("eval 'x on (0,1)'", "an interval such as")]
    [InlineData("eval 'x on [0,2]; 1 on [1,3]'", "overlap")]
    [InlineData("eval 'sqrt(x) on [-1,1]'", "not real")]
    [InlineData("eval a.csv", "Cannot read a.csv")]
    [InlineData("eval 'x on [0,1]' --at a.csv", "Cannot read a.csv")]
    [InlineData("eval legendre(a.csv)", "need an interval")]
    [InlineData("eval absent.json", "absent.json")]
    [InlineData("eval 'legendre(absent.csv) on [0,1]'", "absent.csv")]
    [InlineData("conv 'x on [0,1]' 'x on [0,1]' --mode valid", "full")]
    [InlineData("conv 'x on [0,1]' 'x on [0,1]' --mode middle", "full, same, valid")]
    [InlineData("matrix 'x on [0,3]'", "--on")]
    [InlineData("matrix 'x on [0,3]' --on [0,1] --columns 3", "--volterra")]
    [InlineData("verify eval 'x on [0,1]' --precision octuple", "reference")]
    [InlineData("verify eval 'x on [0,1]' --at 2", "outside")]
    [InlineData("eval 'x on [0 1]'", "Put a comma")]
    [InlineData("eval 'exp(-x) for x in [0,1]'", "found 'for'. A function is written as in")]
    [InlineData("eval '2 sin(x) on [0,1]'", "2*x")]
    [InlineData("eval 'x on [0,1] degree 1048577'", "This degree is more than the limit of 1048576")]
    [InlineData("eval 'a on [0,1]' --let 'a=x'", "cannot depend on x")]
    [InlineData("eval 'a on [0,1]' --let 'a=1; a=2'", "twice")]
    [InlineData("eval 'x on [0,1]' --let 'pi=3'", "has a meaning")]
    [InlineData("eval 'x on [0,1]' --let 'a'", "'='")]
    [InlineData("eval -", "Standard input is empty")]
    public void BadInputExitsWithTwo(string line, string cause) => ToolRun.OfLine(line).Failed(2, cause);

    [Theory]
    [InlineData("eval 'exp(1000*x) on [0,1]'", "overflows")]
    [InlineData("eval '1 on [0,1]; exp(1000) on [1,2]'", "overflows")]
    [InlineData("eval '1/(x-0.3) on [0,1]'", "0.3")]
    [InlineData("conv '1e200 on [0,1]' '1e200 on [0,1]'", "overflows")]
    [InlineData("conv '1e-200 on [0,1]' '1e-200 on [0,1]'", "underflows")]
    public void NoTrustworthyAnswerExitsWithThree(string line, string cause) => ToolRun.OfLine(line).Failed(3, cause);

    // Each of these would take minutes or gigabytes if it were refused only after the work.
    [Theory]
    [InlineData("eval 'x on [0,1] degree 2000000000'")]
    [InlineData("eval 'x on [0,1] degree 1e30'")]
    [InlineData("eval 'floor(1e9*x) on [0,1]'")]
    [InlineData("eval 'x on [0,1] degree 1e6' --samples 1e9")]
    [InlineData("conv 'x on [0,1] degree 1e6' 'x on [0,1] degree 1e7'")]
    [InlineData("matrix 'sin(x) on [0,3] degree 1e6' --on [0,1]")]
    [InlineData("matrix 'x on [0,1]' --on [0,1] --volterra --columns 1e6")]
    public void InputPastALimitIsRefused(string line) => ToolRun.OfLine(line).Failed(2, "limit");

    [Theory]
    [InlineData("eig")]
    [InlineData("det")]
    [InlineData("pseudospectra")]
    public void AnOperatorPastTheLimitIsRefusedBeforeItsKernelIsSampled(string command)
    {
        ToolRun run = ToolRun.OfLine($"{command} --kernel 'exp(x) on [-2,2] degree 500000' --on [-1,1]");
        run.Failed(2, "limit");
        Assert.DoesNotContain("kernel:", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void LongAndDeepFormulasAreRefusedInAShortMessage()
    {
        string deep = new string('(', 20000) + "x" + new string(')', 20000);
        string[] formulas = [deep, new('-', FormulaLimits.Length), new('1', 5000)];
        foreach (string formula in formulas)
        {
            ToolRun run = ToolRun.Of("eval", $"{formula} on [0,1]");
            run.Failed(2, "limit");
            Assert.InRange(run.Error.Length, 1, 300);
        }
    }

    [Fact]
    public void AMatrixThatOnlyTheSolverRevealsMeetsTheSameLimit() =>
        ToolRun.OfLine("solve --kernel 'heaviside(x-0.3) on [-1,1] degree 40000' --rhs '1 on [0,1]'")
            .Failed(2, "the limit is 1 GiB");

    [Fact]
    public void DefinitionsCannotDoubleAFormulaForEver() => ToolRun.Of(
        "eval", "x on [0,1]", "--let",
        "a0=1" + string.Concat(Enumerable.Range(0, 60).Select(k => $";a{k + 1}=a{k}+a{k}"))).Failed(2, "limit");

    [Theory]
    [InlineData("eval exp(x)", "as in \"exp(x) on [0,1]\"")]
    [InlineData("conv --help", "fastfred conv \"exp(x) on [-2,2]\" \"cos(x) on [-1,1]\"")]
    public void HintsOnWindowsUseDoubleQuotes(string line, string hint)
    {
        using var text = new StringWriter();
        var terminal = new Terminal(text, text, false, TestContext.Current.CancellationToken) { IsWindows = true };
        Tool.Run(ToolRun.Words(line), terminal);
        Assert.Contains(hint, text.ToString(), StringComparison.Ordinal);
        Assert.DoesNotMatch(@" '\S", text.ToString());
    }

    [Fact]
    public void AnUnwritablePathIsFoundBeforeTheFunctionIsRead()
    {
        using var folder = new ScratchFolder();
        ToolRun.Of("eval", "1/x on [-1,1]", "--out", folder.File("absent/h.json")).Failed(2, "does not exist");
    }

    [Fact]
    public void AFailedRunLeavesAnExistingFileAlone()
    {
        using var folder = new ScratchFolder();
        string path = folder.File("h.json", "old");
        ToolRun.Of("eval", "x on [0,1]", "--at", "2", "--out", path).Failed(2, "outside");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void AFullStandardErrorDoesNotStopTheAnswer()
    {
        using var output = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(output, new FullDevice(), false, TestContext.Current.CancellationToken);
        Assert.Equal(0, Tool.Run(["eval", "2 on [0,1]", "--at", "1"], terminal));
        Assert.Equal("x,value\n1,2\n", output.ToString());
        Assert.Equal(2, Tool.Run(["eval", "2"], terminal));
    }

    [Fact]
    public void AnInterruptedRunSaysSoAndPrintsNothing()
    {
        using StringWriter output = new(), error = new();
        int exitCode =
            Tool.Run(["eval", "x on [0,1]"], new Terminal(output, error, false, new CancellationToken(canceled: true)));
        new ToolRun(exitCode, output.ToString(), error.ToString()).Failed(130, "Interrupted");
    }

    private sealed class FullDevice : StringWriter
    {
        public override void WriteLine(string value) => throw new IOException("No space left on device");
    }
}
