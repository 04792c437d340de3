using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Precision;
using static FastFred.Tests.Samples;

using MathNetFourier = MathNet.Numerics.IntegralTransforms.Fourier;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class FourierTests
{
    [Fact]
    public void EveryShortLengthMatchesTheDefiningSum()
    {
        var random = new Random(1);
        foreach (int n in Enumerable.Range(1, 50).Concat([75, 96, 125, 162]))
        {
            (double[] re, double[] im) = (random.Uniform(n), random.Uniform(n));
            (Octuple Sin, Octuple Cos)[] roots = Sequence(n, k => Octuple.SinCosPi((Octuple)(2 * k) / n));
            Octuple Sum(int k, double[] byCos, double[] bySin, int sign) => Enumerable.Range(0, n).Aggregate(
                Octuple.Zero,
                (sum, j) => sum + byCos[j] * roots[j * k % n].Cos + sign * bySin[j] * roots[j * k % n].Sin);
            Octuple[] expected = [.. Sequence(n, k => Sum(k, re, im, 1)), .. Sequence(n, k => Sum(k, im, re, -1))];

            AssertClose(expected, Transform<Octuple>(re, im, LaneWidth.Scalar), 1e-75);
            foreach (LaneWidth width in Widths)
            {
                AssertClose(expected, Transform<float>(re, im, width), 1e-6);
                AssertClose(expected, Transform<double>(re, im, width), 1e-15);
                AssertClose(expected, Transform<DoubleDouble>(re, im, width), 3e-31);
            }
        }
    }

    [Theory]
    [InlineData(405)]
    [InlineData(1000)]
    [InlineData(1031)]
    [InlineData(6075)]
    [InlineData(30720)]
    [InlineData(65536)]
    public void LongTransformsMatchMathNet(int n)
    {
        var random = new Random(n);
        (double[] re, double[] im) = (random.Uniform(n), random.Uniform(n));
        Complex[] expected = Sequence(n, j => new Complex(re[j], im[j]));
        MathNetFourier.Forward(expected, MathNet.Numerics.IntegralTransforms.FourierOptions.Matlab);

        // Math.NET's chirps lose digits with the length, so the rounding is checked in double-double.
        DoubleDouble[] precise = Transform<DoubleDouble>(re, im, Lanes.Widest);
        AssertClose(precise, (double[])[.. expected.Select(z => z.Real), .. expected.Select(z => z.Imaginary)], 1e-10);
        Assert.All(Widths, width => AssertClose(precise, Transform<double>(re, im, width), 1e-15));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 32)]
    [InlineData(17, 17)]
    [InlineData(700, 45)]
    [InlineData(1500, 1501)]
    public void RealConvolutionMatchesWholeNumbers(int first, int second)
    {
        var random = new Random(first);
        double[] a = Sequence(first, _ => (double)random.Next(1, 99));
        double[] b = Sequence(second, _ => (double)random.Next(-99, 99));
        var exact = new double[first + second - 1];
        for (int j = 0; j < first; j++)
        {
            for (int k = 0; k < second; k++)
                exact[j + k] += a[j] * b[k];
        }

        T[] Convolve<T>()
            where T : INumber<T> => Filled<T>(exact.Length, c => RealFourier<T>.Convolve(a.As<T>(), b.As<T>(), c));
        AssertClose(exact, Convolve<double>(), 2e-15);
        AssertClose(exact.As<DoubleDouble>(), Convolve<DoubleDouble>(), 1e-30);
        AssertClose(exact.As<Octuple>(), Convolve<Octuple>(), 1e-74);
        Assert.Throws<OperationCanceledException>(() => RealFourier<double>.Convolve(a, b, exact, new(true)));
    }

    private static T[] Transform<T>(double[] re, double[] im, LaneWidth width)
        where T : INumber<T>
    {
        using var scratch = new Scratch<T>(2, re.Length);
        re.As<T>().CopyTo(scratch[0].Span);
        im.As<T>().CopyTo(scratch[1].Span);
        Fourier<T>.Of(re.Length).Transform(new(scratch[0], scratch[1]), new(width, 1));
        return [.. scratch[0].Span, .. scratch[1].Span];
    }
}
