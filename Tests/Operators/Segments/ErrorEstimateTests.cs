using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

/// <summary>Random problems with closed forms. Parameters are multiples of 1/64, so that the text is exact.</summary>
public class ErrorEstimateTests(ITestOutputHelper output)
{
    private delegate Problem Family(Random random);

    private static readonly Family[] Families =
        [Waves, Growth, Coefficients, Calculus, CutNormals, Powers, Normals, Gammas, Lorentzians];

    // So many points of so long a series go by the fast method.
    [Theory]
    [InlineData(0, 0.0)]
    [InlineData(1, 0.0)]
    [InlineData(0, 0.1)]
    [InlineData(0, 0.97)]
    [InlineData(24, 0.0)]
    [InlineData(24, 0.5)]
    public void ManyValuesOfALongSeriesAreWithinTheirEstimates(int first, double decay)
    {
        double Coefficient(int k) => (k < first ? 0 : Math.Pow(decay, k - first)) + 1e-12 * Math.Sin(k * k);
        Fun<double> f = Fun.FromLegendre(Samples.Sequence(900, Coefficient), -1.0, 1.0);
        double[] points = FunChecks.Across(f.Domain, 4001);
        ComplexNumber<DoubleDouble>[] exact = f.ToPrecision<DoubleDouble>().Evaluate(points.As<DoubleDouble>());
        Assert.All(f.Estimate(points).Zip(exact), pair =>
            Assert.InRange(Math.Abs((double)(pair.First.Value.Real - pair.Second.Real)), 0, pair.First.Error));
    }

    [Fact]
    public void EstimatesCoverAndAreNotFarTooLarge() => Check(rounds: 4, seed: 1);

    [Fact]
    [Trait("Speed", "Slow")]
    public void EstimatesCoverOnHundredsOfProblems() => Check(rounds: 40, seed: 2);

    private static double Draw(Random random, double least, double most) =>
        Math.Round(64 * (least + (most - least) * random.NextDouble())) / 64;

    private static double Scale(Random random, int octaves) => Math.ScaleB(1, random.Next(-octaves, octaves + 1));

    private static double[] Points(Random random, double start, double end) =>
        [.. Enumerable.Range(0, 4).Select(_ => start + (end - start) * random.NextDouble())];

    private static Problem Waves(Random random)
    {
        (double a, double w) = (Draw(random, -2, 2), Draw(random, 1, 4) * Math.ScaleB(1, random.Next(8)));
        (double c, double d) = (Draw(random, -1, 0), Draw(random, 0.25, 1));
        Fun<double> h = Parse($"cos({w}*x) on [-3,3]")
            .Convolve(Parse($"exp({a}*x) on [{c},{d}]"), ConvolutionMode.Valid);
        Octuple Primitive(Octuple x, Octuple t) =>
            Octuple.Exp(a * t) * (a * Octuple.Cos(w * (x - t)) - w * Octuple.Sin(w * (x - t))) / (a * a + w * w);
        return new(h, Points(random, -2, 2), x => Primitive(x, d) - Primitive(x, c), Size: 1);
    }

    private static Problem Growth(Random random)
    {
        (double a, double b, double end) = (Draw(random, 0.1, 2), Draw(random, -2, 0), Draw(random, 1, 200));
        Fun<double> h = Parse($"exp({a}*x) on [0,{end}]").Convolve(Parse($"exp({b}*x) on [0,{end}]"));
        return new(h, [.. Points(random, 0, end), 1e-9], x => (Octuple.Exp(a * x) - Octuple.Exp(b * x)) / (a - b));
    }

    private static Problem Coefficients(Random random)
    {
        Fun<double> Series(double length)
        {
            double decay = random.Next(2) == 0 ? 1 : 0.8, start = Draw(random, -8, 8);
            double[] terms = Samples.Sequence(
                random.Next(1, 120), k => (random.NextDouble() - 0.5) * Math.Pow(decay, k));
            return Fun.FromLegendre<double>(terms, start, start + length);
        }

        (Fun<double> f, Fun<double> g) = (Series(Draw(random, 1, 3)), Series(Draw(random, 1, 3) * Scale(random, 8)));
        Fun<double> h = f.Convolve(g);
        Fun<Octuple> exact = f.ToPrecision<Octuple>().Convolve(g.ToPrecision<Octuple>());
        return new(h, Points(random, h.Domain.Start, h.Domain.End), x => exact[x], Size: double.PositiveInfinity);
    }

    private static Problem Calculus(Random random)
    {
        (double a, double w, double end) = (Draw(random, 0.1, 1), Draw(random, 1, 9), Draw(random, 1, 4));
        (Fun<double> f, Fun<double> g) = (Parse($"exp({a}*x) on [0,{end}]"), Parse($"sin({w}*x) on [0,{end}]"));
        Fun<double> h = (f * g * 3.0 - f.Antiderivative()).Restrict(new(end / 4, end)).Reflect();
        Octuple Exact(Octuple x) => 3 * Octuple.Exp(a * x) * Octuple.Sin(w * x) - (Octuple.Exp(a * x) - 1) / a;
        return new(h, Points(random, -end, -end / 4), x => Exact(-x), Size: 100);
    }

    private static Problem CutNormals(Random random)
    {
        (double s, double t) = (Draw(random, 1, 2), Draw(random, 1, 2) * Scale(random, 6));
        Fun<double> Cut(double width) =>
            Parse($"exp(-x^2/(2*{width}^2))/({width}*sqrt(2*pi)) on [-40*{width},40*{width}]");
        double variance = s * s + t * t, reach = 25 * Math.Sqrt(variance);
        return new(Cut(s).Convolve(Cut(t)), Points(random, -reach, reach), x => Normal(x, variance));
    }

    private static Problem Powers(Random random)
    {
        (double p, double q) = (Draw(random, -0.95, 3), Draw(random, -0.95, 3));
        (double a, double b) = (Draw(random, -4, 4) * random.Next(2), Draw(random, -4, 4) * random.Next(2));
        Fun<double> h = Parse($"(x-({a}))^({p}) on [{a},{a}+2]").Convolve(Parse($"(x-({b}))^({q}) on [{b},{b}+3]"));
        return new(
            h, Points(random, a + b + 0.01, a + b + 2), x => Beta(p + 1, q + 1) * Octuple.Pow(x - a - b, p + q + 1));
    }

    private static Problem Normals(Random random)
    {
        (double s, double t) = (Draw(random, 1, 2) * Scale(random, 6), Draw(random, 1, 2) * Scale(random, 6));
        (double m, double n) = (Draw(random, -300, 300) * s, Draw(random, -9, 9) * t);
        Fun<double> Density(double mean, double width) =>
            Parse($"exp(-(x-({mean}))^2/(2*{width}^2))/({width}*sqrt(2*pi)) on [-inf,inf]");
        double variance = s * s + t * t, reach = 30 * Math.Sqrt(variance);
        Fun<double> h = Density(m, s).Convolve(Density(n, t));
        return new(h, Points(random, m + n - reach, m + n + reach), x => Normal(x - m - n, variance));
    }

    private static Problem Gammas(Random random)
    {
        (double p, double q, double rate) = (Draw(random, 0.05, 2), Draw(random, 0.05, 12), Scale(random, 12));
        Fun<double> Density(double shape) => Parse($"x^({shape}-1)*exp(-{rate}*x) on [0,inf]");
        double[] points = [.. Points(random, -30, 6).Select(exponent => Math.Exp(exponent) / rate)];
        return new(
            Density(p).Convolve(Density(q)), points, x =>
                Beta(p, q) * Octuple.Pow(x, p + q - 1) * Octuple.Exp(-rate * x));
    }

    private static Problem Lorentzians(Random random)
    {
        (double s, double t, double m) = (Scale(random, 8), Scale(random, 8), Draw(random, -20, 20));
        Fun<double> h = Parse($"{s}/pi/((x-({m}))^2+{s}^2) on [-inf,inf]")
            .Convolve(Parse($"{t}/pi/(x^2+{t}^2) on [-inf,inf]"));
        double[] points = [.. Points(random, -4, 40).Select(exponent => m + Math.Exp(exponent))];
        return new(h, points, x => (s + t) / Octuple.Pi / ((x - m) * (x - m) + (s + t) * (s + t)));
    }

    private void Check(int rounds, int seed)
    {
        var random = new Random(seed);
        List<double> all = [];
        foreach (Family family in Families)
        {
            List<double> excesses = [];
            for (int round = 0; round < rounds; round++)
            {
                Problem problem = family(random);
                foreach ((double x, Sample<double> sample) in problem.Points.Zip(
                    problem.Result.Estimate(problem.Points)))
                {
                    // The point stands for one that was typed, and rounded by up to half a unit in its last place.
                    Octuple rounding = (Math.BitIncrement(x) - x) * (random.NextDouble() - 0.5);
                    Octuple exact = problem.Exact(x + rounding);
                    double error = (double)Octuple.Abs(sample.Value.Real - exact), size = (double)Octuple.Abs(exact);
                    string what = $"{family.Method.Name} {round} at {x}: {sample} is off by {error:E1}";
                    Assert.True(error <= sample.Error && sample.Error <= 1e-10 * (problem.Size ?? size), what);
                    excesses.Add(sample.Error / Math.Max(error, Math.ScaleB(size, -52)));
                }
            }

            output.WriteLine($"{family.Method.Name}: least {excesses.Min():F1}, median {Median(excesses):F0}");
            all.AddRange(excesses);
        }

        output.WriteLine($"{rounds * Families.Length} problems, {all.Count} values: median {Median(all):F0}");
        Assert.InRange(Median(all), 1, 100);
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    // Size is what errors are measured against, if not each value itself.
    private sealed record Problem(
        Fun<double> Result, double[] Points, Func<Octuple, Octuple> Exact, double? Size = null);
}
