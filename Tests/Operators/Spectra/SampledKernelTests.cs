using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>Kernels of many samples, against closed forms and against the graded mesh on few.</summary>
public class SampledKernelTests
{
    [Fact]
    public void ATriangleHasItsClosedFormsInEachPrecision()
    {
        Check<double>(2001, 1e-13);
        Check<DoubleDouble>(33, 1e-28);

        // For 1 − |x| on [0, 1] the determinant is cos a (cos a − a sin a), where λ = 2a².
        static void Check<T>(int count, double bound)
            where T : struct, IFloatingPointIeee754<T>
        {
            T[] x = Sequence(count, k => T.CreateChecked(k - count / 2) / T.CreateChecked(count / 2));
            var triangle = new ConvolutionOperator<T>(
                Fun.FromSamples<T>(x, Array.ConvertAll(x, t => T.One - T.Abs(t))), new(T.Zero, T.One));
            T two = T.One + T.One;
            (ComplexNumber<T> value, T error) = triangle.Determinant(two);
            Eigenpair<T> odd = triangle.Eigenpairs(2)[1];

            Assert.True((value - T.Cos(T.One) * (T.Cos(T.One) - T.Sin(T.One))).Magnitude <= error);
            Assert.True((odd.Value - two / T.Pi / T.Pi).Magnitude <= odd.Error);
            Assert.True(T.Abs(odd.Function[T.One] - T.Sqrt(two)) <= odd.Function.ErrorAt(T.One));
            Assert.InRange(double.CreateChecked(error + odd.Error), 0, bound);
        }
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(1, 0, true)]
    [InlineData(0.9, 0, false)]
    [InlineData(1, 0.3, false)]
    public void MoreSamplesOfTheSameBrokenLineChangeNothing(double length, double jitter, bool isComplex)
    {
        var random = new Random(3);
        double[] few = Sequence(9, k => k / 4.0 - 1);
        Fun<double> line = Fun.FromSamples<double>(few, Sequence(9, k => new ComplexNumber<double>(
            Math.Cos(few[k] - 0.3) + random.NextDouble() / 8, isComplex ? random.NextDouble() : 0)));
        double[] many = Sequence(129, k => (k + (k % 16 == 0 ? 0 : jitter * Math.Sin(k))) / 64 - 1);
        ConvolutionOperator<double> coarse = new(line, new(0, length));
        ConvolutionOperator<double> fine = new(Fun.FromSamples<double>(many, line.Evaluate(many)), new(0, length));
        static Sample<double>[] Numbers(ConvolutionOperator<double> f)
        {
            (ComplexNumber<double> value, double error) = f.Determinant(new(2, 1));
            return [new(value, error), .. f.Eigenpairs(3).Select(pair => new Sample<double>(pair.Value, pair.Error))];
        }

        foreach ((Sample<double> expected, Sample<double> found) in Numbers(coarse).Zip(Numbers(fine)))
        {
            Assert.InRange((found.Value - expected.Value).Magnitude, 0, found.Error + expected.Error);
            Assert.InRange(found.Error, 0, 2e-13);
        }
    }

    [Fact]
    public void AnEigenfunctionOfNoisySamplesSatisfiesItsEquation()
    {
        var random = new Random(4);
        double[] x = Sequence(601, k => k / 300.0 - 1), points = [0, 0.123, 0.7];
        Fun<double> kernel =
            Fun.FromSamples<double>(x, [.. x.Select(t => Math.Exp(-4 * t * t) + random.NextDouble() / 50)]);
        Eigenpair<double> pair = new ConvolutionOperator<double>(kernel, new(0, 1)).Eigenpairs(2)[1];

        Assert.Equal(1, pair.Function.Norm(), 1e-13);
        foreach ((double t, Sample<double> image) in points.Zip(kernel.ConvolveAt(pair.Function, points)))
            Assert.Equal(pair.Value.Real * pair.Function[t], image.Value.Real, 1e-13);
    }
}
