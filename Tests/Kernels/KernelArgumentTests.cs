using FastFred.Kernels;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class KernelArgumentTests
{
    private static readonly double[] Good = [1, 2, 3];

    [Theory]
    [InlineData(0.0)]
    [InlineData(-1.0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void TheRatioMustBePositiveAndFinite(double r)
    {
        Refuses("ratio r", () => Fredholm.Convolve<double>(Good, Good, r, new double[3]));
        Refuses("ratio r", () => _ = new FredholmMatrix<double>(Good, r));
        Refuses("ratio r", () => Fredholm.WHat(3, r));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void ANonFiniteCoefficientIsNamed(double bad)
    {
        for (int i = 0; i < 40; i++)
        {
            double[] series = Sequence(40, k => k == i ? bad : 1);
            Refuses($"kernel[{i}]", () => Fredholm.Convolve<double>(series, Good, 1, new double[40]));
            Refuses($"function[{i}]", () => Fredholm.Convolve<double>(Good, series, 1, new double[3]));
            Refuses($"function[{i}]", () => Volterra.Convolve<double>(Good, series, new double[43]));
            Refuses($"points[{i}]", () => Legendre.Evaluate<double>(Good, series, new double[40]));
        }
    }

    [Fact]
    public void BadShapesAreNamed()
    {
        double[] shared = [1, 2, 3, 4];
        var matrix = new FredholmMatrix<double>(Good, 2);
        Refuses("empty", () => Fredholm.Convolve<double>([], Good, 1, []));
        Refuses("empty", () => Fredholm.Convolve<double>(Good, [], 1, new double[3]));
        Refuses("too short", () => Fredholm.Convolve<double>(Good, Good, 1, new double[2]));
        Refuses("too long", () => matrix.Apply(Good, new double[4]));
        Refuses("overlaps", () => Fredholm.Convolve<double>(Good, shared.AsSpan(0, 2), 1, shared.AsSpan(1)));
        Refuses("overlaps", () => matrix.ApplyBatch([shared, Good], [Good, new double[3]]));
        Refuses("2 functions but 1", () => matrix.ApplyBatch([Good, Good], [new double[3]]));
        Refuses("column is 3", () => _ = matrix[0, 3]);
        Refuses("reversed", () => Legendre.Restrict<double>(Good, 0.5, 0.25, new double[3]));
        Refuses("within", () => Legendre.Restrict<double>(Good, 0, 1.001, new double[3]));
        Refuses("too many", () => Fredholm.W(int.MaxValue, 1.0));
        Refuses("too many", () => _ = new VolterraMatrix<double>(Good, int.MaxValue));
        Assert.Equal([1, 2, 3, 4], shared);
    }

    [Fact]
    public void UnsuitableNumberTypesAreRefused()
    {
        Assert.Throws<NotSupportedException>(() => Fredholm.Convolve<int>([1, 2], [1], 1, new int[2]));
        Assert.Throws<NotSupportedException>(() => Legendre.GaussRule<Rational>(new Rational[2], new Rational[2]));
    }

    [Fact]
    public void OverflowIsAnError()
    {
        Assert.Throws<OverflowException>(() => Fredholm.Convolve<double>([1e200], [1e200], 1, new double[1]));
        Assert.Throws<OverflowException>(
            () => new FredholmMatrix<double>([1e200], 1).ApplyBatch([[1e200]], [new double[1]]));
        Assert.Throws<OverflowException>(() => Legendre.Evaluate<double>(Kernel(2000), 3));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(13000)]
    public void CancellationStopsAConvolution(int degree)
    {
        var options = new ParallelOptions { CancellationToken = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(
            () => Fredholm.Convolve<double>(Kernel(degree), Good, 1, new double[degree + 1], options));
    }

    private static void Refuses(string cause, Action call) =>
        Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
}
