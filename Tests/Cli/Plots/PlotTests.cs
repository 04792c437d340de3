using System.Globalization;
using System.Xml.Linq;
using FastFred.Cli.Plots;
using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;

namespace FastFred.Tests;

public sealed class PlotTests : IDisposable
{
    private const string Blue = "rgb(0,114,178)";

    private readonly ScratchFolder folder = new();

    private string Svg => folder.File("plot.svg");

    private string[] Texts => [.. Elements("text").Select(text =>
        string.Join('^', text.DescendantNodes().OfType<XText>().Select(part => part.Value)).Replace("\u200B", ""))];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TextFromTheUserIsShownAsItIs()
    {
        FunctionPlot.Save(Svg, [("<b>&\"a_{1}^{2}\" 係数", Line(0.0, 1.0))], "</text><script>\u0001\ud800");
        Assert.Contains("<b>&\"a_{1}^{2}\" 係数", Texts);
        Assert.Contains("</text><script> \uFFFD", Texts);
        Assert.Empty(Elements("script"));
    }

    [Fact]
    public void ValuesAndIntervalsBeyondDoubleAreScaled()
    {
        Octuple huge = Octuple.Exp10(5000);
        FunctionPlot.Save(Svg, [("f", Fun.FromLegendre<Octuple>([0, 3 * huge], 1, 1 + 4 * Octuple.Exp10(-40)))]);
        Assert.Contains("value / 10^5000", Texts);
        Assert.Contains("(x \u2212 1) / 10^\u221240", Texts);
        ScreenPoint[] graph = Curves(Blue)[0];
        Assert.True(graph[^1].X - graph[0].X > 500 && graph[0].Y - graph[^1].Y > 250);
    }

    [Fact]
    public void ThousandsOfOscillationsFillTheirEnvelope()
    {
        FunctionPlot.Save(Svg, [("f", Fun.FromChebyshev<double>([.. new double[6000], 1], -1, 1))]);
        ScreenPoint[] graph = Curves(Blue)[0];
        double height = graph.Max(p => p.Y) - graph.Min(p => p.Y);
        Assert.All(graph.Chunk(10).SkipLast(1), stretch =>
            Assert.True(stretch.Max(p => p.Y) - stretch.Min(p => p.Y) > 0.97 * height));
        Assert.InRange(new FileInfo(Svg).Length, 0, 60_000);
    }

    [Fact]
    public void JumpsBreakTheGraphAndGapsAreZero()
    {
        FunctionPlot.Save(Svg, [("f", Fun.FromPieces<double>([new(new(0, 1), [1]), new(new(2, 3), [-1])]))]);
        double[] heights = [.. Curves(Blue).Where(curve => curve[^1].X - curve[0].X > 100).Select(curve => curve[0].Y)];
        Assert.Equal(3, heights.Length);
        Assert.Equal((heights[0] + heights[2]) / 2, heights[1], 0.01);
    }

    [Theory]
    [InlineData(0.5, 0, 1)]
    [InlineData(1e-6, 0, 2)]
    [InlineData(1, 1000, 2)]
    public void FunctionsShareAPanelOnlyIfBothCanBeRead(double height, double start, int panels)
    {
        FunctionPlot.Save(Svg, [("f", Line(0.0, 1.0)), ("g", Fun.FromLegendre<double>([height], start, start + 1))]);
        Assert.Equal(panels, Texts.Count(text => text == "x"));
    }

    [Fact]
    public void AResultSharesAPanelWithTheFirstInputWhenTheKernelIsTooNarrow()
    {
        FunctionPlot.Save(Svg, [("f", Line(0.0, 1.0)), ("g", Line(0.0, 1e-3)), ("h", Line(0.0, 1.001))]);
        Assert.Equal(2, Texts.Count(text => text == "x"));
        Assert.Equal(["f", "h", "g"], Texts.Where(text => text is "f" or "g" or "h"));
    }

    [Fact]
    public void AnExponentialTailIsStraightOnALogarithmicAxis()
    {
        ToolRun.Of("eval", "exp(-x) on [0,300]", "--plot", Svg, "--log").Succeeded();
        ScreenPoint[] curve = Elements("polyline").Select(Points).MaxBy(points => points.Length);
        double slope = (curve[^1].Y - curve[0].Y) / (curve[^1].X - curve[0].X);
        Assert.InRange(curve[^1].X - curve[0].X, 500, Figure.Width);
        Assert.All(curve, point => Assert.Equal(curve[0].Y + slope * (point.X - curve[0].X), point.Y, 0.1));
    }

    [Fact]
    public void APoleDoesNotFlattenTheRestOfAnUnboundedGraph()
    {
        ToolRun.Of("eval", "exp(-x)/sqrt(x) on [0,inf]", "--plot", Svg).Succeeded();
        double[] ticks = [.. Texts.Where(text => char.IsDigit(text[0])).Select(text => (double)ToolRun.Parse(text))];
        Assert.InRange(ticks.Max(), 2, 20);
    }

    [Fact]
    public void AComplexFunctionShowsBothParts()
    {
        FunctionPlot.Save(Svg, [("f", Fun.FromPieces<double>([new(new(0, 1), [0]), new(new(1, 2), [0], [1])]))]);
        Assert.Superset(new HashSet<string> { "Re f", "Im f" }, Texts.ToHashSet());
    }

    [Fact]
    public void RealEigenvaluesGoAgainstTheirIndexOnALogarithmicAxis()
    {
        EigenvaluePlot.Save<double>(Svg, [1.0, 1e-3, 1e-9, -1e-10], []);
        double[] heights = [.. Elements("ellipse").Take(3).Select(mark => (double)mark.Attribute("cy"))];
        Assert.Equal(3, (heights[2] - heights[0]) / (heights[1] - heights[0]), 0.01);
        Assert.Superset(new HashSet<string> { "index", "negative" }, Texts.ToHashSet());
    }

    [Fact]
    public void TheComplexPlaneHasEqualAxes()
    {
        EigenvaluePlot.Save<double>(Svg, [0.0, 3.0, new(0, 1)], [new(1, 1)]);
        var marks = Elements("ellipse")
            .Select(e => new ScreenPoint((double)e.Attribute("cx"), (double)e.Attribute("cy"))).ToArray();
        Assert.Equal(3, marks[0].DistanceTo(marks[1]) / marks[0].DistanceTo(marks[2]), 0.01);
        Assert.Contains("lost in rounding", Texts);
    }

    [Fact]
    public void ContoursOfOnePoleAreCircles()
    {
        double[] axis = [.. Enumerable.Range(-40, 81).Select(k => k / 40.0)];
        var grid = new ResolventGrid<double>(axis, axis, (column, row) => 1 / double.Hypot(axis[column], axis[row]));
        PseudospectraPlot.Save(Svg, grid, [0.25, Math.Pow(10, -0.25)], [0.0]);
        ScreenPoint[][] circles = [.. Elements("polyline").Select(Points).Where(curve => curve.Length > 20)];
        var centre = new ScreenPoint(
            (double)Elements("ellipse").First().Attribute("cx"), (double)Elements("ellipse").First().Attribute("cy"));
        Assert.Equal(2, circles.Length);
        Assert.All(circles[0], point => Assert.Equal(Math.Pow(10, -0.25) * 250, point.DistanceTo(centre), 0.5));
        Assert.All(circles[1], point => Assert.Equal(0.25 * 250, point.DistanceTo(centre), 0.5));
        Assert.Contains("ε = 2.5 × 10^\u22121", Texts);
    }

    [Fact]
    public void ContoursAvoidUnknownValuesAndSplitSaddles()
    {
        double[] axis = [0, 1];
        Assert.Empty(Contour.Trace(new[,] { { 1, -1 }, { double.NaN, 1 } }, axis, axis, 0));
        DataPoint[] saddle =
            [.. Contour.Trace(new double[,] { { 3, -1 }, { -1, 3 } }, axis, axis, 0).Where(point => point.IsDefined())];
        Assert.Equal([new(0.75, 0), new(1, 0.25), new(0.25, 1), new(0, 0.75)], saddle);
    }

    [Fact]
    public void AMatrixShowsZerosWhiteAndMagnitudesBeyondDouble()
    {
        Octuple tiny = Octuple.Exp10(-1000);
        MatrixPlot.Save(Svg, new[,] { { 20 * tiny, 0 }, { 0, 0 } }, new[,] { { 0, 0 }, { 0, 2 * tiny } });
        Assert.Superset(new HashSet<string> { "10^\u22121000", "10^\u2212998" }, Texts.ToHashSet());
        Assert.Equal(
            2, Elements("rect").Count(cell => (string)cell.Attribute("width") is { } width && !width.EndsWith('%')
            && (double)cell.Attribute("width") is > 240 and < 260
            && cell.Attribute("style").Value.Contains("fill:rgb(255,255,255)")));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 900)]
    [InlineData(2000, 2000)]
    public void MatricesOfAnyShapeGiveSmallFiles(int rows, int columns)
    {
        var matrix = new double[rows, columns];
        matrix[rows - 1, columns - 1] = 1;
        MatrixPlot.Save(Svg, matrix, null);
        Assert.Contains("magnitude", Texts);
        Assert.InRange(new FileInfo(Svg).Length, 0, 1 << 20);
    }

    [Fact]
    public void ErrorsOfZeroAreExplained()
    {
        ErrorPlot.Save<double>(Svg, [new("total", [2, 0, 1], [1e-16, 0, 1e-14])]);
        Assert.Contains(Texts, text => text.Contains("foot of the axis"));
        ScreenPoint[] curve = Curves(Blue)[0];
        Assert.True(curve is [var larger, var smaller] && larger.Y < smaller.Y);

        ErrorPlot.Save<double>(Svg, [new("total", [5], [0])]);
        Assert.Contains("The error is zero at every point.", Texts);
    }

    private static Fun<double> Line(double start, double end) => Fun.FromLegendre<double>([0, 1], start, end);

    private static ScreenPoint[] Points(XElement polyline) =>
    [
        .. polyline.Attribute("points").Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => Array.ConvertAll(pair.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture)))
            .Select(pair => new ScreenPoint(pair[0], pair[1])),
    ];

    private IEnumerable<XElement> Elements(string name) =>
        XDocument.Load(Svg).Descendants().Where(element => element.Name.LocalName == name);

    private ScreenPoint[][] Curves(string colour) =>
        [.. Elements("polyline").Where(line => line.Attribute("style").Value.Contains(colour)).Select(Points)];
}
