using System.Globalization;

namespace FastFred.Tests;

public class EvalTests
{
    [Theory]
    [InlineData("'-x^0 on [-1,1]' --at -1,0", "x,value\n-1,-1\n0,-1\n")]
    [InlineData("--at=-1,0 '--x^0 on [-1,1]' --threads 1", "x,value\n-1,1\n0,1\n")]
    [InlineData("'2 on [0,4]' --at min(1,2),3", "x,value\n1,2\n3,2\n")]
    [InlineData("'2 on [0,4]' --at '[1/4, 3]'", "x,value\n0.25,2\n3,2\n")]
    [InlineData("'1-2*i on [0,1]' --samples 2", "x,re,im\n0,1,-2\n1,1,-2\n")]
    [InlineData("'3 on [2,3]; 1 on [0,1];' --samples 3", "x,value\n0,1\n1.5,0\n3,3\n")]
    [InlineData("'sign(x) on [-1,1]' --at 0", "x,value\n0,0\n")]
    [InlineData("'ceil(x) on [0,2]' --at 0,1,2", "x,value\n0,0\n1,1\n2,2\n")]
    [InlineData("'floor(10*x) on [0,1]' --at 0.3,1", "x,value\n0.3,3\n1,10\n")]
    [InlineData("'floor(t) on [0,2]' --at 1.5", "x,value\n1.5,1\n")]
    [InlineData("'b on [0,a]' --let 'a=4; b=a/2' --at a", "x,value\n4,2\n")]
    [InlineData("'gamma*gamma(3)*t*sign(x) on [0,1]' --let 'gamma=2, t=1/2' --at 1", "x,value\n1,2\n")]
    public void PrintsCsv(string arguments, string expected) =>
        Assert.Equal(expected, ToolRun.OfLine($"eval {arguments}").Succeeded().Output);

    [Fact]
    public void PrintsAShortTableByDefault() => Assert.Equal(
        "-1 -0.8 -0.6 -0.4 -0.2 0 0.2 0.4 0.6 0.8 1",
        string.Join(' ', ToolRun.Of("eval", "x on [-1,1]").Rows.Select(row => row["x"])));

    [Fact]
    public void SaysWhichSideOfAJumpBetweenPiecesItPrints()
    {
        ToolRun run = ToolRun.OfLine("eval '1 on [0,1]; 2 on [1,2]' --at 1");
        Assert.Equal([2], run.Doubles());
        Assert.Contains("jumps at x = 1, from 1 to 2", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "warning", ToolRun.OfLine("eval 'x on [0,1]; 2-x on [1,2]' --at 1").Error, StringComparison.Ordinal);

        using var folder = new ScratchFolder();
        run = ToolRun.Of("eval", "1 on [0,1]; 2 on [1,2]", "--out", folder.File("h.json"));
        Assert.DoesNotContain("warning", run.Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("'(1e80+x)-1e80 on [0,1]'", "F is taken as zero")]
    [InlineData("'exp(-x^2) on [30,40]'", "F is taken as zero")]
    [InlineData("'(1e20+x)-1e20 on [0,1]' --precision octuple", "digits of F")]
    public void WarnsOfLostDigits(string arguments, string warning) =>
        Assert.Contains(warning, ToolRun.OfLine($"eval {arguments}").Succeeded().Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("legendre", -0.125)]
    [InlineData("chebyshev", -0.5)]
    public void ReadsCoefficientsFromAnAwkwardPath(string basis, double expected)
    {
        using var folder = new ScratchFolder();
        string path = folder.File("run (2); a−b [x].csv", "0\n0\n1\n");
        Assert.Equal(
            expected, ToolRun.Of("eval", $"{basis}({path}) on [0,4]; 1 on [4,5]", "--at", "3").Doubles()[0], 1e-15);
    }

    [Fact]
    public void ASavedFunctionGivesTheSameDigitsAndWarnsInAWiderRun()
    {
        using var folder = new ScratchFolder();
        string path = folder.File("my (f).json");
        Assert.Empty(ToolRun.Of("eval", "abs(x)*exp(i*x) on [-1,2]", "--out", path).Succeeded().Output);
        Assert.Equal(
            ToolRun.Of("eval", "abs(x)*exp(i*x) on [-1,2]").Output, ToolRun.Of("eval", path).Succeeded().Output);
        Assert.Contains(
            "saved in double", ToolRun.Of("eval", path, "--precision", "octuple").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void APartOfASavedFunctionIsAPieceLikeAnyOther()
    {
        using var folder = new ScratchFolder();
        string path = folder.File("my (f).json");
        ToolRun.Of("eval", "x^2 on [0,4]", "--out", path).Succeeded();
        Assert.Equal(
            [1, 4, 0, 7], ToolRun.Of("eval", $"{path} on [1,2]; 7 on [3.5,4]", "--samples", "4").Doubles(), Near);
        ToolRun.Of("eval", $"{path} on [3,5]").Failed(2, "is on [0, 4]");
    }

    [Theory]
    [InlineData("2*x on [0,1]\n", "eval - --at 1")]
    [InlineData("0 on [-1,0];\n2*x on [0,1]\n", "eval - --at 1")]
    [InlineData("1\n1\n", "eval 'legendre(-) on [0,1]' --at 1")]
    [InlineData("1/2\n", "eval '4*x on [0,1]' --at -")]
    public void ADashReadsStandardInputAlsoUnderVerify(string input, string line)
    {
        Assert.Equal([2], ToolRun.Piped(input, ToolRun.Words(line)).Doubles(), Near);
        ToolRun.Piped(input, ToolRun.Words($"verify {line} --tolerance 1e-15")).Succeeded();
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("x", 0.5)]
    [InlineData("sin(x)", 0.479425538604203)]
    [InlineData("exp(-(x-1)^2)", 0.7788007830714049)]
    public void AFormulaOfTheGreatestLengthIsAnswered(string term, double value)
    {
        int count = 99_990 / (term.Length + 1);
        string sum = string.Join('+', Enumerable.Repeat(term, count));
        Assert.Equal(value, ToolRun.Of("eval", $"{sum} on [0,1]", "--at", "0.5").Doubles()[0] / count, 1e-15);
    }

    [Fact]
    public void ACsvFileTakesThePlaceOfStandardOutput()
    {
        using var folder = new ScratchFolder();
        Assert.Empty(
            ToolRun.Of("eval", "1 on [0,1]", "--samples", "2", "--out", folder.File("h.csv")).Succeeded().Output);
        Assert.Equal("x,value\n0,1\n1,1\n", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void ACultureWithDecimalCommasChangesNothing()
    {
        const string line = "conv '0.5*x on [-1.5,0]' 'exp(i*x) on [0,0.25]' --at -0.5,0.125";
        ToolRun expected = ToolRun.OfLine(line).Succeeded();
        CultureInfo before = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(expected, ToolRun.OfLine(line));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private static bool Near(double a, double b) => Math.Abs(a - b) < 1e-14;
}
