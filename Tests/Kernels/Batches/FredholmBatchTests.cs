using FastFred.Kernels;
using FastFred.Precision;
using MathNet.Numerics.Integration;
using static FastFred.Tests.FredholmPropertyTests;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class FredholmBatchTests
{
    [Fact]
    public void EachResultEqualsItsIntegral()
    {
        var random = new Random(1);
        const int Count = 21, Size = 16, Terms = 11;
        (double[] a, double[] b) = (random.Uniform(Count * Size), random.Uniform(Count * Terms));
        double[] ratios = Ratios(random, Count), c = Batch(Count, a, b, ratios);
        for (int i = 0; i < Count; i++)
        {
            (double[] f, double[] g, double r) = (Item(a, i, Size), Item(b, i, Terms), ratios[i]);
            double y = 2 * random.NextDouble() - 1;
            double integral =
                GaussLegendreRule.Integrate(t => Value(f, (r * y - t) / (r + 1)) * Value(g, t), -1, 1, 32);
            Assert.Equal(integral, Value(Item(c, i, Size), y), 1e-13);
        }
    }

    [Fact]
    public void EveryLengthAndTypeAgreesWithOctuple()
    {
        var random = new Random(2);
        for (int size = 1; size <= 66; size += size < 20 ? 1 : 23)
        {
            (int count, int terms) = (random.Next(1, 40), random.Next(1, 2 * size));
            (double[] a, double[] b) = (Singles(random, count * size), Singles(random, count * terms));
            double[] ratios = Ratios(random, size % 3 == 0 ? 1 : count);
            T[] Run<T>()
                where T : INumber<T> => Batch(count, a.As<T>(), b.As<T>(), ratios.As<T>());
            Octuple[] expected = Run<Octuple>();
            AssertClose(expected, Run<float>(), 5e-6, $"at size {size}");
            AssertClose(expected, Run<double>(), 1e-14, $"at size {size}");
            AssertClose(expected, Run<DoubleDouble>(), 1e-29, $"at size {size}");
        }
    }

    [Fact]
    public void NoResultDependsOnItsNeighbours()
    {
        var random = new Random(3);
        const int Count = 45, Size = 19;
        (double[] a, double[] b) = (random.Uniform(Count * Size), random.Uniform(Count * Size));
        double[] ratios = Ratios(random, Count);
        Array.Clear(a, 0, Size);
        a[Size] = 1e300;
        Assert.Equal(
            Enumerable.Range(0, Count).SelectMany(i => Batch(1, Item(a, i, Size), Item(b, i, Size), [ratios[i]])),
            Batch(Count, a, b, ratios));
    }

    [Theory]
    [InlineData(900, -1000)]
    [InlineData(-1015, 400)]
    [InlineData(-500, -500)]
    [InlineData(-460, -460)]
    [InlineData(505, 505)]
    public void InputsOfAnySizeKeepTheirDigits(int kernelExponent, int functionExponent)
    {
        static double[] Scaled(double[] x, int exponent) => [.. x.Select(value => Math.ScaleB(value, exponent))];
        var random = new Random(4);
        (double[] a, double[] b) = (Singles(random, 6 * 12), Singles(random, 6 * 12));
        double[] ratios = [1e-300, 1e-9, 0.5, 3, 1e9, double.MaxValue];
        double[] expected =
            [.. Enumerable.Range(0, 6).SelectMany(i => Convolve(Item(a, i, 12), Item(b, i, 12), ratios[i]))];
        double[] c = Batch(6, Scaled(a, kernelExponent), Scaled(b, functionExponent), ratios);
        AssertClose(expected, Scaled(c, -kernelExponent - functionExponent), 5e-15);
    }

    [Fact]
    public void AFaultIsNamedWhereItLies()
    {
        static void Refuses(string cause, Action call) =>
            Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);
        double[] good = Sequence(60, _ => 1.0), bad = Sequence(60, k => k == 44 ? double.NaN : 1);
        Refuses("kernels[44]", () => Batch(20, bad, good, [2]));
        Refuses("functions[44]", () => Batch(20, good, bad, [2]));
        Refuses("functions[44]", () => Batch(20, good[..20], bad, [2]));
        Refuses("ratios[1] is 0", () => Batch(2, good, good, [1, 0]));
        Refuses("'ratios' has 2 entries", () => Batch(3, good, good, [1, 1]));
        Refuses("do not make 7 series", () => Batch(7, good, good, [1]));
        Refuses("do not make 0 series", () => Batch(0, good, good, [1]));
        Refuses("'functions' is empty", () => Batch(2, good, [], [1]));
        Refuses("count", () => Batch(-1, good, good, [1]));
        Refuses("overlaps", () => Fredholm.ConvolveBatch<double>(2, good, [1, 1], [1], good));
        Refuses("too short", () => Fredholm.ConvolveBatch<double>(2, good, good, [1], new double[59]));
        Assert.Throws<OverflowException>(() => Batch<double>(2, [1, 1.2e154], [1, 1.2e154], [1]));
        Assert.Empty(Batch<double>(0, [], [], []));
    }

    [Fact]
    public void ItDoesNotAllocateOnceWarm()
    {
        var random = new Random(5);
        (double[] a, double[] c, double[] ratios) = (random.Uniform(1600), new double[1600], Ratios(random, 100));
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Fredholm.ConvolveBatch<double>(100, a, a, ratios, c);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Sequence(5, _ => Allocated()).Min());
    }

    private static T[] Batch<T>(int count, T[] kernels, T[] functions, T[] ratios)
        where T : INumber<T> =>
        Filled<T>(kernels.Length, c => Fredholm.ConvolveBatch<T>(count, kernels, functions, ratios, c));

    private static T[] Item<T>(T[] table, int item, int length) => table[(item * length)..((item + 1) * length)];

    // Few bits, so that every precision has the same problem.
    private static double[] Singles(Random random, int count) => [.. random.Uniform(count).Select(x => (float)x)];

    private static double[] Ratios(Random random, int count) => Sequence<double>(
        count, _ => (float)(random.Next(3) == 0 ? random.Next(1, 4) : Math.Pow(10, 2 * random.Uniform(1)[0])));
}
