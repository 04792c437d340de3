using System.Globalization;
using System.Xml.Linq;
using FastFred.Operators;

namespace FastFred.Tests;

public class SpectraCommandTests
{
    public static TheoryData<string, string> Cases => ReferenceCases.Names("spectra.json");

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheReference(string name, string precision) =>
        ReferenceCases.Check("spectra.json", name, precision);

    [Theory]
    [InlineData("eig --kernel 1 --on [0,2] --count 3", "re,im\n2,0\n0,0\n0,0\n", "Eigenvalues 1 to 2 are zero or lost")]
    [InlineData("eig --kernel 0 --on [0,2] --count 1", "re,im\n0,0\n", "single point 0")]
    [InlineData("eig --kernel max(x,0) --on [0,2] --count 2", "re,im\n0,0\n0,0\n", "single point 0")]
    [InlineData("det --kernel 1 --on [0,2] --lambda 1/2", "re,im\n0,0\n", "reciprocal of an eigenvalue")]
    [InlineData("det --kernel 1 --on [0,2] --lambda i", "re,im\n1,-2\n", "error")]
    [InlineData(
        "pseudospectra --kernel 1 --on [0,2] --at 0,2,-4",
        "re,im,resolvent_norm\n0,0,Infinity\n2,0,Infinity\n-4,0,0.25\n",
        "within rounding")]
    public void DegenerateCasesAreAnsweredAndExplained(string line, string output, string remark)
    {
        ToolRun run = ToolRun.OfLine(line);
        Assert.Equal((0, output), (run.ExitCode, run.Output.ReplaceLineEndings("\n")));
        Assert.Contains(remark, run.Error);
    }

    [Theory]
    [InlineData("eig --kernel x --on [0,1] --count 0", 2, "--count")]
    [InlineData("eig --kernel x --on [0,1] --eigenfunctions 1", 2, "--plot")]
    [InlineData("eig --kernel 1 --on [0,1] --at 2", 2, "outside")]
    [InlineData("eig --kernel 1 --on [0,inf]", 2, "bounded")]
    [InlineData("det --kernel 2+sign(x) --on [0,1]", 2, "jumps at 0")]
    [InlineData("det --kernel log(abs(x)) --on [0,1]", 2, "unbounded at 0")]
    [InlineData("det --kernel 1/sqrt(abs(x-1/2)) --on [0,1]", 2, "unbounded at 0.5")]
    [InlineData("det --kernel sin(80*x)/x --on [-1,1] --lambda -1e9", 3, "overflows")]
    [InlineData("pseudospectra --kernel x --on [0,1] --grid 100000", 2, "limit")]
    [InlineData("pseudospectra --kernel x --on [0,1] --grid 1x5", 2, "--grid")]
    [InlineData("pseudospectra --kernel x --on [0,1] --region 1,0,0,1", 2, "--region")]
    [InlineData("pseudospectra --kernel x --on [0,1] --levels 0", 2, "positive")]
    [InlineData("pseudospectra --kernel x --on [0,1] --at 1 --grid 5", 2, "--at")]
    public void WhatHasNoAnswerIsRefused(string line, int exitCode, string cause) =>
        ToolRun.OfLine(line).Failed(exitCode, cause);

    [Fact]
    public void EigenfunctionsAreSavedAndDrawn()
    {
        using var folder = new ScratchFolder();
        // The kernel 1 − |x| on [0, 1] has the eigenfunction √2 cos(πx), with eigenvalue 2/π².
        ToolRun run = ToolRun.Of(
            "eig", "--kernel=1-abs(x)", "--on=[0,1]", "--eigenfunctions=0,1",
            "--out", folder.File("u.json"), "--plot", folder.File("u.svg"));

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            -Math.Sqrt(2) * Math.Cos(0.2 * Math.PI), FunctionFile.Load<double>(folder.File("u-1.json"))[0.2], 1e-13);
        Assert.Contains("eigenfunction 1", XDocument.Load(folder.File("u.svg")).Root.Value);
    }

    [Fact]
    public void EigenfunctionsArePrinted()
    {
        // The box on [−1, 1] has the eigenfunction ±sin(πx/2), with eigenvalue 2/π.
        string[][] Rows(string options) => [.. ToolRun.OfLine($"eig --kernel heaviside(1-abs(x)) --on [-1,1] {options}")
            .Output.ReplaceLineEndings("\n").TrimEnd().Split('\n').Select(line => line.Split(','))];
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        string[][] one = Rows("--eigenfunctions 1 --at 0.3 --errors"), two = Rows("--eigenfunctions 0,1 --samples 3");

        Assert.Equal(["x", "value", "error"], one[0]);
        (double value, double error) = (Number(one[1][1]), Number(one[1][2]));
        Assert.InRange(Math.Abs(value - Math.Sin(0.15 * Math.PI)), 0, error);
        Assert.InRange(error, 0, 1e-12);
        Assert.Equal(["name", "x", "value"], two[0]);
        Assert.Equal((7, "eigenfunction 1", "1"), (two.Length, two[6][0], two[6][1]));
        Assert.Equal(1, Number(two[6][2]), 1e-13);
    }

    [Fact]
    public void AGridIsSavedAndDrawn()
    {
        using var folder = new ScratchFolder();
        ToolRun run = ToolRun.Of(
            "pseudospectra", "--kernel=1", "--on=[0,1]", "--region=-1,2,0,4", "--grid=4x2", "--levels=0.5",
            "--out", folder.File("p.csv"), "--plot", folder.File("p.svg"));

        Assert.Equal(0, run.ExitCode);
        string[] lines = File.ReadAllLines(folder.File("p.csv"));
        Assert.Equal(["re,im,resolvent_norm", "-1,0,1", "0,0,Infinity", "1,0,Infinity", "2,0,1"], lines[..5]);
        Assert.Equal((9, "1,4,0.25"), (lines.Length, lines[7]));
        Assert.Equal("svg", XDocument.Load(folder.File("p.svg")).Root.Name.LocalName);
    }
}
