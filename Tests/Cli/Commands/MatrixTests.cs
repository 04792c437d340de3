using System.Globalization;

namespace FastFred.Tests;

public class MatrixTests
{
    // ∫₀⁴ (x − t) g(t) dt on [4, 10] is 4(x − 2) = 20 P₀ + 12 P₁ for g = P₀, and −8/3 for g = P₁.
    [Fact]
    public void TheFredholmMatrixCarriesTheScaleOfTheInterval() =>
        AssertEntries([[20, -8.0 / 3], [12, 0]], "matrix 'x on [0,10]' --on [0,4]");

    // With kernel 1 the operator integrates: on [0, 2], P₀ gives P₀ + P₁ and P₁ gives (P₂ − P₀)/3.
    [Fact]
    public void TheVolterraMatrixOfOneIntegrates() =>
        AssertEntries([[1, -1.0 / 3], [1, 0], [0, 1.0 / 3]], "matrix '1 on [0,2]' --on [0,2] --volterra --columns 2");

    [Theory]
    [InlineData("R.mtx", "double", "%%MatrixMarket")]
    [InlineData("R.NPY", "double", "NUMPY")]
    [InlineData("R.npy", "octuple", "NUMPY")]
    public void TheExtensionChoosesTheFormat(string name, string precision, string mark)
    {
        using var folder = new ScratchFolder();
        ToolRun run =
            ToolRun.OfLine($"matrix 'x on [0,10]' --on [0,4] --precision {precision} --out '{folder.File(name)}'");
        Assert.Empty(run.Succeeded().Output);
        Assert.Contains(mark, File.ReadAllText(folder.File(name)), StringComparison.Ordinal);
        Assert.Equal(precision != "double", run.Error.Contains("rounded", StringComparison.Ordinal));
    }

    private static void AssertEntries(double[][] expected, string line)
    {
        string[][] cells = ToolRun.OfLine(line).Succeeded().Cells;
        Assert.Equal(expected.Length, cells.Length);
        foreach ((double[] wanted, string[] row) in expected.Zip(cells))
            Assert.Equal(wanted, row.Select(Parse), (a, b) => Math.Abs(a - b) < 1e-14);

        static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
    }
}
