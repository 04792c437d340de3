using FastFred.Kernels;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;
using FastFred.Precision;
using MathNet.Numerics.Integration;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class FredholmPropertyTests
{
    [Fact]
    public void AllWidthsAgreeAtEveryLength()
    {
        var random = new Random(1);
        for (int size = 1; size <= 100; size++)
        {
            (double[] a, double[] b) = (random.Uniform(size), random.Uniform(random.Next(1, 2 * size)));
            double r = (float)RandomRatio(random);
            foreach (bool transposed in new[] { false, true })
            {
                Octuple[] expected = Convolve<Octuple>(a.As<Octuple>(), b.As<Octuple>(), r, transposed: transposed);
                foreach (LaneWidth width in Widths)
                {
                    string context = $"at size {size}, r = {r}, {width}";
                    T[] Run<T>()
                        where T : INumber<T> =>
                        Convolve(a.As<T>(), b.As<T>(), T.CreateChecked(r), width, 1, transposed);
                    AssertClose(expected, Run<double>(), 1e-13, context);
                    AssertClose(expected, Run<float>(), 5e-5, context);
                    AssertClose(expected, Run<DoubleDouble>(), 1e-28, context);
                }
            }
        }
    }

    [Fact]
    public void ShortSeriesAgreeWhereverTheBorderFalls()
    {
        var random = new Random(4);
        for (int size = 1; size <= 40; size++)
        {
            (double[] a, double[] b) = (random.Uniform(size), random.Uniform(size));
            foreach (double r in new[] { 1e-200, 0.1, 0.75, 1, 1.01, 1.3, 1.5, 2, 3, 4.4, size - 0.5, size, 1e200 })
            {
                DoubleDouble[] expected =
                    Convolve<DoubleDouble>(a.As<DoubleDouble>(), b.As<DoubleDouble>(), r, LaneWidth.Scalar);
                foreach (LaneWidth width in Widths)
                    AssertClose(expected, Convolve(a, b, r, width), 2e-14, $"at size {size}, r = {r}, {width}");
            }
        }
    }

    // Narrow lanes take one step in a pass. Series that decay or stop short move the front across the strips.
    [Fact]
    public void PairsOfStepsAgreeWithSingleOnes()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 120; trial++)
        {
            int size = random.Next(33, trial % 4 == 0 ? 3600 : 300), zeros = random.Next(2) * random.Next(size);
            double[] a = Kernel(size - 1, decay: random.Next(3) * random.Next(300));
            double[] b = random.Uniform(random.Next(1, size + 9));
            Array.Clear(a, size - zeros, zeros);
            (double r, bool transposed) = (RandomRatio(random), random.Next(2) == 0);
            double[] Run(LaneWidth width)
            {
                var execution = new Execution(width, Threads: 1) { TakesEveryStep = true };
                return trial % 3 == 0
                    ? Filled<double>(size + b.Length, c => Volterra.Convolve<double>(a, b, c, execution))
                    : Filled<double>(size, c => Fredholm.Multiply<double>(a, b, r, c, transposed, execution));
            }

            double[] expected = Run(LaneWidth.Scalar);
            foreach (LaneWidth width in Widths[1..])
                AssertClose(expected, Run(width), 1e-13, $"in trial {trial}, {width}");
        }
    }

    [Fact]
    public void ConvolveAgreesWithTheMatrixAndWithQuadrature()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 150; trial++)
        {
            (double[] a, double[] b) = (random.Uniform(random.Next(1, 90)), random.Uniform(random.Next(1, 90)));
            double r = RandomRatio(random);
            double[] c = Convolve(a, b, r);
            var matrix = new FredholmMatrix<double>(a, r, new(Widths[trial % 3], 1));
            double[,] dense = matrix.ToDense();

            // The products add the same terms in other orders, so they differ by roundings of the terms, not the sums.
            double terms = Sequence(a.Length, m => dense.Row(m).Zip(b, (x, y) => Math.Abs(x * y)).Sum()).Max();
            foreach (double[] product in new[] { dense.Times(b), Filled<double>(a.Length, x => matrix.Apply(b, x)) })
                Assert.InRange(c.Zip(product, (x, y) => Math.Abs(x - y)).Max() / terms, 0, 2e-15);

            double y = 2 * random.NextDouble() - 1;
            double integral =
                GaussLegendreRule.Integrate(t => Value(a, (r * y - t) / (r + 1)) * Value(b, t), -1, 1, 96);
            Assert.Equal(integral, Value(c, y), 1e-12);
        }
    }

    [Theory]
    [InlineData(1700, 1)]
    [InlineData(2300, 0.37)]
    [InlineData(3100, 2)]
    [InlineData(3100, 150)]
    [InlineData(2500, 1e-7)]
    public void LongSweepsInStripsAgreeWithQuadrature(int degree, double r)
    {
        (double[] a, double[] b) = (Kernel(degree), Function(degree));
        double[] nodes = new double[degree + 1], weights = new double[degree + 1], ys = [-0.83, 0.01, 0.6];
        Legendre.GaussRule<double>(nodes, weights);
        double[] expected =
            [.. ys.Select(y => Dot(weights, [.. nodes.Select(t => Value(a, (r * y - t) / (r + 1)) * Value(b, t))]))];
        foreach (LaneWidth width in Widths)
        {
            double[] c = Convolve(a, b, r, width);
            AssertClose(expected, [.. ys.Select(y => Value(c, y))], 1e-11);
            var matrix = new FredholmMatrix<double>(a, r, new(width, 1));
            AssertClose(c, Filled<double>(a.Length, stored => matrix.Apply(b, stored)), 1e-13);
            Assert.Equal(Dot(a, c), Dot(Convolve(a, a, r, width, transposed: true), b), 1e-11);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.02)]
    [InlineData(3.3)]
    public void TheResultDoesNotDependOnTheThreads(double r)
    {
        (DoubleDouble[] a, DoubleDouble[] b) = (Kernel(6200).As<DoubleDouble>(), Function(6200).As<DoubleDouble>());
        (double[] x, double[] y) = (Kernel(19000), Function(19000));
        Assert.InRange(Strips.Plan<DoubleDouble>(Lanes.CountOf<DoubleDouble>(), 6200, 6200, 0).UsefulThreads, 2, 3);
        Assert.Equal(Convolve<DoubleDouble>(a, b, r), Convolve<DoubleDouble>(a, b, r, threads: 2));
        double[] alone = Convolve(x, y, r);
        Assert.Equal(alone, Convolve(x, y, r, threads: 2));
        Assert.Equal(alone, Convolve(x, y, r, threads: 3));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1.0)]
    [InlineData(2.0)]
    public void ABatchGivesExactlyTheSingleResults(double r)
    {
        var random = new Random(3);
        var matrix = new FredholmMatrix<double>(Kernel(300), r);
        double[][] functions = Sequence(37, _ => random.Uniform(random.Next(1, 400))),
            results = Sequence(37, _ => new double[301]);
        matrix.ApplyBatch(functions, results);
        Assert.Equal(functions.Select(b => Filled<double>(301, c => matrix.Apply(b, c))), results);
    }

    [Theory]
    [InlineData(900, -1000)]
    [InlineData(-500, -500)]
    [InlineData(1020, -20)]
    public void ScalingTheInputsScalesTheResultExactly(int kernelExponent, int functionExponent)
    {
        static double[] Scaled(double[] x, int exponent) => [.. x.Select(value => Math.ScaleB(value, exponent))];
        (double[] a, double[] b) = (Kernel(200), Function(200));
        Assert.Equal(
            Scaled(Convolve(a, b, 3.0), kernelExponent + functionExponent),
            Convolve(Scaled(a, kernelExponent), Scaled(b, functionExponent), 3.0));
    }

    [Theory]
    [InlineData(1e30)]
    [InlineData(double.MaxValue)]
    public void ExtremeRatiosGiveTheirLimits(double huge)
    {
        (double[] a, double[] b) = (Kernel(50), Function(50));
        AssertClose(Sequence(51, m => 2 * b[0] * a[m]), Convolve(a, b, huge), 1e-13);

        // As r → 0 the result is the constant ∫ f(−t) g(t) dt.
        double overlap = Sequence(51, n => (n % 2 == 0 ? 2 : -2) * a[n] * b[n] / (2 * n + 1)).Sum();
        AssertClose(Sequence(51, m => m == 0 ? overlap : 0), Convolve(a, b, 1 / huge), 1e-13);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(13000)]
    public void ConvolveDoesNotAllocateOnceWarm(int degree)
    {
        (double[] a, double[] b, double[] c) = (Kernel(degree), Function(degree), new double[degree + 1]);
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Fredholm.Convolve<double>(a, b, 2, c);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Other tests share the pool and may take its arrays in between.
        Assert.Equal(0, Sequence(5, _ => Allocated()).Min());
    }

    [Fact]
    public void TheZeroHalfOfTheMatrixIsNotStored()
    {
        double[] a = Kernel(1999);
        Assert.Equal(2000, new FredholmMatrix<double>(a, 2).Size);
        long before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(new FredholmMatrix<double>(a, 2));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 0.53 * 2000 * 2000 * sizeof(double));
    }

    /// <summary>A Legendre series by the textbook recurrence.</summary>
    internal static double Value(double[] series, double x)
    {
        double sum = 0, current = 1, previous = 0;
        for (int n = 0; n < series.Length; n++)
        {
            sum += series[n] * current;
            (current, previous) = (((2 * n + 1) * x * current - n * previous) / (n + 1), current);
        }

        return sum;
    }

    private static double RandomRatio(Random random) => random.Next(4) switch
    {
        0 => random.Next(1, 4),
        1 => Math.Pow(10, 8 * random.NextDouble() - 4),
        _ => Math.Pow(4, 2 * random.NextDouble() - 1),
    };
}
