using FastFred.Operators;
using FastFred.Operators.Convolution;
using FastFred.Operators.Convolution.Layout;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

/// <summary>Each path of the planner is forced on functions that several take.</summary>
public sealed class PathAgreementTests
{
    private static readonly Dictionary<string, Func<(Fun<double>, Fun<double>)>> Pairs = new()
    {
        ["smooth"] = () => (Text("exp(-x^2) on [-3,2]"), Text("cos(5*x) + i*x on [0,1]")),
        ["kinked"] = () => (Text("abs(x) on [-1,2]"), Text("floor(3*x) + 1 on [0,1]")),
        ["two tables"] = () => (Table(41, Math.Cos), Table(33, x => 1 + x * x)),
        ["table and peak"] = () => (Table(301, x => 2 + Math.Sin(x)), Text("exp(-x^2) on [-2,2]")),
        ["table and pole"] = () => (Table(17, x => 2 + Math.Sin(x)), Text("1/sqrt(x) on [0,1]")),
    };

    [Theory]
    [InlineData("smooth", "Pairs Quadrature")]
    [InlineData("kinked", "Pairs Quadrature")]
    [InlineData("two tables", "Pairs Grid Quadrature")]
    [InlineData("table and peak", "Pairs Lattice")]
    public void PiecesAgree(string name, string paths)
    {
        Convolution<double> convolution = Full(name);
        double[] points = PointsOf(convolution);

        AssertAgree([.. paths.Split(' ').Select(Enum.Parse<ConvolutionPath>)
            .Select(path => convolution.By(path).Value.OrThrow().Plain.Estimate(points))]);
    }

    [Theory]
    [InlineData("smooth", "Pieces Quadrature")]
    [InlineData("two tables", "Quadrature CellSums Lattice Pieces")]
    [InlineData("table and peak", "Quadrature CellSums Lattice Pieces")]
    [InlineData("table and pole", "Quadrature CellSums Lattice")]
    public void ValuesAgree(string name, string paths)
    {
        Convolution<double> convolution = Full(name);
        double[] points = PointsOf(convolution);

        AssertAgree([.. paths.Split(' ').Select(Enum.Parse<ValuePath>)
            .Select(path => new ConvolutionValues<double>(convolution).By(path, points, countsRoundingOfX: true))]);
    }

    [Fact]
    public void APathThatDoesNotTakeTheFunctionsSaysSo()
    {
        Assert.Null(Full("table and pole").By(ConvolutionPath.Pairs));
        Assert.Null(Full("smooth").By(ConvolutionPath.Grid));
        Assert.Null(Full("smooth").By(ConvolutionPath.Lattice));
    }

    [Theory]
    [InlineData("exp(-abs(x))", false)]
    [InlineData("cos(3*x)", false)]
    [InlineData("exp(-x)", true)]
    public void PanelsAgreeWithPairs(string formula, bool isCausal)
    {
        Fun<double> kernel = Text(formula + (isCausal ? " on [0,2]" : " on [-2,2]")), v = Text("abs(x-0.3) on [-1,1]");
        double[] points = [-0.9, -0.2, 0.3, 0.7, 1];

        AssertAgree(
        [
            KernelIntegral<double>.ByPanels(kernel, isCausal, v, v.Domain, Manufactured.Token).Estimate(points),
            v.Convolve(kernel, ConvolutionMode.Same).Estimate(points),
            v.Convolve(kernel, ConvolutionMode.Same, new() { Method = ConvolutionMethod.HaleTownsend })
                .Estimate(points),
        ]);
    }

    private static Fun<double> Table(int count, Func<double, double> f)
    {
        double[] x = [.. Enumerable.Range(0, count).Select(j => j / 16.0)];
        return Fun.FromSamples<double>(x, [.. x.Select(f)]);
    }

    private static Convolution<double> Full(string name)
    {
        (Fun<double> f, Fun<double> g) = Pairs[name]();
        return new(
            new(f, g), OutputRange<double>.Of(f.Domain, g.Domain, ConvolutionMode.Full), ConvolutionOptions.Default);
    }

    // Whole steps of the tables apart, and off their knots.
    private static double[] PointsOf(Convolution<double> convolution)
    {
        Interval<double> span = convolution.Window.Interval;
        return [.. Enumerable.Range(0, (int)(16 * span.Length)).Select(j => span.Start + (j + 0.25) / 16)];
    }

    private static void AssertAgree(Sample<double>[][] results)
    {
        Assert.All(results, Assert.NotNull);
        double size = results[0].Max(sample => sample.Value.Magnitude);
        foreach (Sample<double>[] other in results[1..])
        {
            foreach ((Sample<double> a, Sample<double> b) in results[0].Zip(other))
            {
                Assert.InRange((a.Value - b.Value).Magnitude, 0, a.Error + b.Error);
                Assert.InRange(a.Error + b.Error, 0, 1e-12 * size);
            }
        }
    }
}
