using FastFred.Kernels;
using FastFred.Kernels.Batches;
using FastFred.Precision;
using static FastFred.Tests.Polynomial;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class SeriesBatchTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 6)]
    [InlineData(7, 1)]
    [InlineData(7, 4)]
    [InlineData(3, 9)]
    public void BothJobsEqualDirectIntegration(int m, int n)
    {
        (Rational[] a, Rational[] b) = (Fractions(m, seed: m), Fractions(n, seed: 50 + n));
        Rational width = new(3, 5), half = width / 2;
        Polynomial part = Series(a).Of(half * X + (half - 1));
        Assert.Equal(part.ToLegendre(m), Restrict([a], [-Rational.One], [width - 1])[0]);
        Assert.Equal(
            Polynomial.Convolve(part, X - Rational.One, Series(b), X).ToLegendre(m + n), Ends([a], [width], [b])[0]);
    }

    [Fact]
    public void EachLaneAgreesWithTheSweepsWhateverItsNeighbours()
    {
        var random = new Random(1);
        const int count = 37;
        double[][] a = Sequence(count, _ => random.Uniform(random.Next(1, 65)));
        double[][] b = Sequence(count, _ => random.Uniform(random.Next(1, 65)));

        // Few bits, so that every precision means the same interval.
        double[] widths = Sequence(count, _ => Math.ScaleB(random.Next(1, 65), -5 - random.Next(12)));
        double[] starts = Sequence(count, i => i % 3 == 0 ? 1 - widths[i] : (2 - widths[i]) * random.Next(4) / 4 - 1);
        double[] stops = Sequence(count, i => starts[i] + widths[i]);
        double[][] parts = Restrict(a, starts, stops), ends = Ends(a, widths, b);
        DoubleDouble[][] longEnds = Ends(Wide(a), widths.As<DoubleDouble>(), Wide(b));
        DoubleDouble[][] longParts = Restrict(Wide(a), starts.As<DoubleDouble>(), stops.As<DoubleDouble>());
        for (int i = 0; i < count; i++)
        {
            Octuple[] Part(Octuple start, Octuple end, Octuple[] series) =>
                Filled<Octuple>(series.Length, c => Legendre.Restrict<Octuple>(series, start, end, c));
            Octuple[] Mirror(Octuple[] c) => Sequence(c.Length, k => i % 2 == 1 && k % 2 == 1 ? -c[k] : c[k]);
            Octuple[] part = Part(starts[i], stops[i], a[i].As<Octuple>());
            Octuple[] end = Mirror(Filled<Octuple>(a[i].Length + b[i].Length, c => Volterra.Convolve<Octuple>(
                Part(-1, widths[i] - 1, Mirror(a[i].As<Octuple>())), Mirror(b[i].As<Octuple>()), c)));
            AssertClose(part, parts[i], 1e-13);
            AssertClose(end, ends[i], 1e-13);
            AssertClose(part, longParts[i], 1e-28);
            AssertClose(end, longEnds[i], 1e-28);
            Assert.Equal(parts[i], Restrict([a[i]], [starts[i]], [stops[i]])[0]);
        }

        static DoubleDouble[][] Wide(double[][] series) => Array.ConvertAll(series, Samples.As<DoubleDouble>);
    }

    private static T[][] Restrict<T>(T[][] series, T[] starts, T[] ends)
        where T : INumber<T>
    {
        T[][] sums = Array.ConvertAll(series, a => Sequence(a.Length, _ => T.Zero));
        var queue = new LaneQueue<RestrictionJob<T>, T>();
        for (int i = 0; i < series.Length; i++)
            queue.Add(new(series[i], series[i].Length, starts[i], ends[i], sums[i]));
        queue.Flush();
        return sums;
    }

    // Left and right ends take turns.
    private static T[][] Ends<T>(T[][] a, T[] widths, T[][] b)
        where T : INumber<T>
    {
        T[][] sums = Sequence(a.Length, i => Sequence(a[i].Length + b[i].Length, _ => T.Zero));
        var queue = new LaneQueue<VolterraJob<T>, T>();
        for (int i = 0; i < a.Length; i++)
            queue.Add(new(a[i], widths[i], b[i], IsRight: i % 2 == 1, T.One, sums[i]));
        queue.Flush();
        return sums;
    }
}
