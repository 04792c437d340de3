using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

public class SampledFunctionTests
{
    public static TheoryData<SampleInterpolation> Interpolations => [.. Enum.GetValues<SampleInterpolation>()];

    /// <summary>Ascending points whose cells differ by up to this many decades.</summary>
    internal static double[] Uneven(Random random, int count, double decades = 1)
    {
        double x = -1;
        return Sequence(count, _ => x += Math.Pow(10, -decades * random.NextDouble()));
    }

    [Theory]
    [MemberData(nameof(Interpolations))]
    public void SamplesComeBackExactlyInEitherOrder(SampleInterpolation interpolation)
    {
        var random = new Random(1);
        double[] x = Uneven(random, 30);
        ComplexNumber<double>[] y = Sequence(30, k => new ComplexNumber<double>(random.NextDouble(), Math.Sin(k)));
        Fun<double> f = Fun.FromSamples<double>(x, y, interpolation);
        var back = Fun.FromSamples<double>([.. Enumerable.Reverse(x)], [.. Enumerable.Reverse(y)], interpolation);
        Assert.Equal(y, f.Evaluate(x));

        // The flat arrays and the pieces that they give are the same function.
        double[] between = Sequence(200, _ => double.Lerp(f.Domain.Start, f.Domain.End, random.NextDouble()));
        Assert.Equal(f.Evaluate(between), back.Evaluate(between));
        Assert.All(
            f.Estimate(between).Zip(Fun.FromPieces(f.Pieces).Evaluate(between)),
            pair => Assert.InRange((pair.First.Value - pair.Second).Magnitude, 0, pair.First.Error));
    }

    [Theory]
    [InlineData(0.3, 0.9, true)]
    [InlineData(0.33, 2, false)]
    [InlineData(0.41, 0.42, false)]
    public void APartOfEvenSamplesStaysEvenIfItsEndsAreSamples(double start, double end, bool isEven)
    {
        double[] x = Sequence(21, k => k * 0.1), points = Sequence(9, k => double.Lerp(start, end, k / 8.0));
        Fun<double> f = Fun.FromSamples<double>(x, new Random(4).Uniform(21), SampleInterpolation.Spline);
        Fun<double> part = f.Restrict(new(start, end));
        Assert.Equal((new(start, end), isEven), (part.Domain, part.Table!.IsEven));
        AssertClose(Array.ConvertAll(points, t => f[t]), Array.ConvertAll(points, t => part[t]), 1e-13);
    }

    [Fact]
    public void LinesAndStepsHaveTheirShapes()
    {
        double[] x = [0, 1, 3], y = [2, 4, 0];
        Fun<double> lines = Fun.FromSamples<double>(x, y);
        Fun<double> steps = Fun.FromSamples<double>(x, y, SampleInterpolation.Steps);
        Assert.Equal((3, 1, 7), (lines[0.5], lines[2.5], lines.Integral().Real));
        Assert.Equal(new Interval<double>(-0.5, 4), steps.Domain);
        Assert.Equal((2, 4, 4, 0), (steps[0.49], steps[0.5], steps[1.99], steps[2]));
        Assert.Equal("real function on [0, 3], 2 pieces, degree 1", lines.ToString());
        Assert.Throws<ArgumentException>(() => lines[3.1]);
    }

    [Fact]
    public void TheIntegralOfALongTableKeepsItsDigits()
    {
        Fun<double> f = Fun.FromSamples<double>(Sequence(100_001, k => (double)k), Sequence(100_001, _ => 0.1));
        (ComplexNumber<double> integral, double error) = f.EstimateIntegral();
        Assert.InRange(error, Math.Abs(integral.Real - 10_000), 1e-10);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(40)]
    public void ASplineHoldsAPolynomialOfItsDegree(int count)
    {
        Octuple Exact(Octuple x) => 1 - 2 * x + (count > 2 ? x * x / 3 : 0) - (count > 3 ? x * x * x / 7 : 0);
        foreach (double[] points in new[] { Uneven(new(count), count), Sequence(count, k => k / 4.0) })
        {
            Octuple[] x = points.As<Octuple>(), between = Sequence(51, k => x[0] + (x[^1] - x[0]) * k / 50);
            Fun<Octuple> f = Fun.FromSamples<Octuple>(x, Array.ConvertAll(x, Exact), SampleInterpolation.Spline);
            AssertClose(Array.ConvertAll(between, Exact), Array.ConvertAll(between, t => f[t]), 1e-72);
        }
    }

    [Fact]
    public void ASplinesErrorCoversItsRounding()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] x = Uneven(random, random.Next(2, 12), decades: trial % 7), y = random.Uniform(x.Length);
            y = trial % 2 == 0 ? y : Array.ConvertAll(x, Math.Exp);
            double[] between = [.. x.Zip(x.Skip(1), (a, b) => double.Lerp(a, b, random.NextDouble()))];
            Sample<double>[] samples = Fun.FromSamples<double>(x, y, SampleInterpolation.Spline).Estimate(between);
            var exact = Fun.FromSamples<Octuple>(x.As<Octuple>(), y.As<Octuple>(), SampleInterpolation.Spline);
            foreach ((double t, Sample<double> sample) in between.Zip(samples))
                Assert.True(Octuple.Abs(exact[t] - sample.Value.Real) <= sample.Error, $"trial {trial}, x = {t}");
        }
    }

    [Theory]
    [InlineData(SampleInterpolation.Linear, SampleInterpolation.Spline)]
    [InlineData(SampleInterpolation.Spline, SampleInterpolation.Linear)]
    [InlineData(SampleInterpolation.Steps, SampleInterpolation.Linear)]
    public void TheSpreadIsTheDistanceToAnotherInterpolant(SampleInterpolation own, SampleInterpolation other)
    {
        double[] x = Uneven(new(3), 25), y = Array.ConvertAll(x, Math.Sin);
        (Fun<double> f, Fun<double> g) = (Fun.FromSamples<double>(x, y, own), Fun.FromSamples<double>(x, y, other));
        double distance = Sequence(5000, k => double.Lerp(x[0], x[^1], k / 4999.0)).Max(t => Math.Abs(f[t] - g[t]));
        Assert.InRange(f.InterpolationSpread, distance, 1.5 * distance);
        Assert.Equal(0, Fun.FromLegendre<double>([1, 2, 3], 0, 1).InterpolationSpread);
    }

    [Fact]
    public void BadSamplesAreNamed()
    {
        static void Refuses(string cause, double[] x, double[] y, SampleInterpolation how = default) => Assert.Contains(
            cause,
            Assert.Throws<ArgumentException>(() => Fun.FromSamples<double>(x, y, how)).Message,
            StringComparison.Ordinal);
        Refuses("3 points but 2 values", [0, 1, 2], [0, 1]);
        Refuses("at least two", [0], [1]);
        Refuses("Sample 1 is NaN", [0, 1], [0, double.NaN]);
        Refuses("Sample 2 is at x = 1, after x = 1", [0, 1, 1], [0, 1, 2]);
        Refuses("Sample 2 is at x = 4, after x = 2", [3, 2, 4], [0, 1, 2]);
        Refuses("not finite", [-1e308, 1e308], [0, 1]);
        Refuses("too narrow", Sequence(3, k => 1 + Math.ScaleB(k + 1, -52)), [0, 1, 2], SampleInterpolation.Steps);
        Refuses("no interpolation", [0, 1], [0, 1], (SampleInterpolation)7);
    }
}
