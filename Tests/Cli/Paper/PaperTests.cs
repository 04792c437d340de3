using System.Globalization;
using System.Xml.Linq;
using FastFred.Operators;
using FastFred.Operators.Files.Tables;
using FastFred.Precision;

namespace FastFred.Tests;

public sealed class PaperTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("double", 1e28, 1e32, 1e-15)]
    [InlineData("double-double", 1e12, 1e16, 1e-30)]
    [InlineData("octuple", 1e-34, 1e-29, 1e-73)]
    public void OnlyTheNaiveRecursionIsUnstable(string precision, double least, double most, double stable)
    {
        var results = Run(["recursion-naive", "recursion-stable"], "recursion", "--precision", precision);
        Assert.InRange(Number(results["largest error of the rightward recursion"]), least, most);
        Assert.InRange(Number(results["largest error of the stable recursion"]), stable / 1e5, stable);
        Assert.StartsWith("row 1 column 3", results["place of that error"]);
    }

    [Theory]
    [InlineData("double", 1e-16)]
    [InlineData("octuple", 1e-77)]
    public void HalesSumHasRoundingErrorsWhereRHasZeros(string precision, double rounding)
    {
        var results = Run(["volterra-fredholm", "volterra-sum"], "volterra", "--precision", precision);
        Assert.Equal("0", results["largest entry of R beyond the triangle"]);
        Assert.InRange(
            Number(results["largest entry of Hale's sum beyond the triangle"]), rounding / 100, 100 * rounding);
        Assert.InRange(Number(results["largest difference of the matrices"]), 0, 200 * rounding);
    }

    [Fact]
    public void AllExamplesRunByDefault()
    {
        string[] figures =
        [
            "huygens-fresnel", "love-error", "recursion-naive", "recursion-stable", "volterra-fredholm", "volterra-sum",
            "weierstrass", "weierstrass-error",
        ];
        var results = Run(figures, "--grid", "8");
        Assert.InRange(Number(results["largest error against octuple"]), 1e-18, 1e-15);
        Assert.InRange(Number(results["largest difference from Hale-Townsend"]), 1e-18, 1e-14);
        Assert.InRange(Number(results["largest error of the solution"]), 0, 2e-15);

        // Chebfun's tests give this eigenvalue.
        var published = new ComplexNumber<double>(0.999875850642719, 0.002939727332351);
        Assert.True(NumberSyntax.TryParse(results["eigenvalue of largest modulus"], out ComplexNumber<double> largest));
        Assert.InRange((largest - published).Magnitude, 0, 1e-10);
    }

    [Fact]
    public void LovesEquationFollowsThePrecision()
    {
        var results = Run(["love-error"], "love", "--precision", "double-double");
        Assert.InRange(Number(results["largest error of the solution"]), 0, 1e-30);
    }

    [Fact]
    public void TheLaserRunsInExtendedPrecision()
    {
        var results = Run(
            ["huygens-fresnel"], "pseudospectra", "--fresnel", "pi", "--grid", "4", "--precision", "double-double");

        // Nyström's method with 48 Gauss points in 45-digit arithmetic gives this eigenvalue.
        var expected = new ComplexNumber<Octuple>(
            ToolRun.Parse("0.9502225285840661799568860787761181"),
            ToolRun.Parse("0.1307453830423272242011789998346692"));
        Assert.True(NumberSyntax.TryParse(results["eigenvalue of largest modulus"], out ComplexNumber<Octuple> found));
        Assert.InRange((found - expected).Magnitude, 0, 1e-29);
    }

    [Theory]
    [InlineData("paper hale", "weierstrass")]
    [InlineData("paper love --grid 10", "pseudospectra")]
    [InlineData("paper --grid 1", "--grid")]
    [InlineData("paper --fresnel 0", "positive")]
    public void BadArgumentsAreRefusedBeforeAnyWork(string line, string cause)
    {
        ToolRun.Of([.. ToolRun.Words(line), "--out", folder.File("figures")]).Failed(2, cause);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Fact]
    public void AFileIsNoFolderForFigures() =>
        ToolRun.Of("paper", "--out", folder.File("taken", "")).Failed(2, "not a folder");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Dictionary<string, string> Run(string[] figures, params string[] words)
    {
        ToolRun run = ToolRun.Of(["paper", .. words, "--out", folder.File("new/figures")]).Succeeded();
        string[] files = Directory.GetFiles(folder.File("new/figures"));
        Assert.Equal(figures, files.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(files, file => Assert.Equal("svg", XDocument.Load(file).Root.Name.LocalName));
        Assert.All(run.Cells, row => Assert.Equal(4, row.Length));
        return run.Rows.ToDictionary(row => row["quantity"], row => row["computed"]);
    }
}
