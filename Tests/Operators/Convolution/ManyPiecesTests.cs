using FastFred.Operators;

namespace FastFred.Tests;

/// <summary>Convolutions of so many pairs that they are summed in several batches.</summary>
[Trait("Category", "Kernels")]
public class ManyPiecesTests
{
    [Theory]
    [InlineData(50, 50, ConvolutionMode.Full)]
    [InlineData(70, 40, ConvolutionMode.Valid)]
    [InlineData(40, 70, ConvolutionMode.Same)]
    [InlineData(1, 2500, ConvolutionMode.Full)]
    [InlineData(900, 3, ConvolutionMode.Same)]
    public void AgreeWithQuadratureOnAnyThreads(int first, int second, ConvolutionMode mode)
    {
        var random = new Random(first);
        (Fun<double> f, Fun<double> g) = (Uneven(random, first, 7, first % 20 == 0), Uneven(random, second, 5, true));
        Fun<double> h = f.Convolve(g, mode, new() { MaxThreads = 1 });
        var quadrature = new ConvolutionQuadrature(f, g);
        foreach (double x in FunChecks.Across(h.Domain, 41))
        {
            Assert.InRange((h.Evaluate(x) - quadrature.At(x)).Magnitude, 0, h.ErrorAt(x));
            Assert.InRange(h.ErrorAt(x), 0, 1e-11);
        }

        static double[] Bits(Fun<double> h) => [.. h.Pieces.SelectMany(piece => piece.Series.Parts.SelectMany(x => x))];
        Assert.Equal(Bits(h), Bits(f.Convolve(g, mode, new() { MaxThreads = 5 })));
    }

    [Theory]
    [InlineData(ConvolutionMode.Full)]
    [InlineData(ConvolutionMode.Valid)]
    public void ProgressRisesToOne(ConvolutionMode mode)
    {
        var random = new Random(1);
        var reports = new Reports();
        Uneven(random, 90, 7, false).Convolve(Uneven(random, 60, 5, false), mode, new() { Progress = reports });
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);
    }

    // Most pieces are short, some too long for a batch, and some are missing.
    private static Fun<double> Uneven(Random random, int count, double length, bool isComplex)
    {
        double[] breaks = [0, .. Samples.Sequence(count - 1, _ => length * random.NextDouble()).Order(), length];
        return Fun.FromPieces(Enumerable.Range(0, count).Where(k => k % 17 != 5).Select(k =>
        {
            int size = k % 29 == 3 ? 70 : random.Next(1, 20);
            double[] Part() => [.. random.Uniform(size).Select((c, n) => c / (1 + n * n))];
            return new Piece<double>(new(breaks[k], breaks[k + 1]), Part(), isComplex && k % 3 == 0 ? Part() : []);
        }));
    }
}
