using FastFred.Operators;
using MathNet.Numerics.Integration;

namespace FastFred.Bench;

/// <summary>
/// What a .NET user would write without this library, from delegates to values of the convolution at even steps. The
/// job is sin(ωx) on [−3, 3] with exp(t) cos(ωt/2) on [−1, 1], whose valid part has a closed form.
/// </summary>
internal sealed class PeersStudy : IStudy
{
    private const int Steps = 1024;

    private static readonly double[] Points = [.. Enumerable.Range(0, Steps + 1).Select(i => -2 + 4.0 * i / Steps)];

    public string Name => "peers";

    public string Summary =>
        "Against Math.NET's Gauss-Legendre quadrature at equal accuracy, and FftFlat in equal time.";

    public void Run(string[] arguments)
    {
        Markdown.Header(
            "ω",
            "FastFred",
            "Its error",
            "Quadrature",
            "Its error",
            "Ratio",
            "FftFlat's error in FastFred's time",
            "FftFlat's error in 100 times that");
        foreach (double frequency in new[] { 2.0, 20, 200, 2000 })
        {
            var job = new Job(frequency);
            double seconds = Timing.BestSeconds(() => job.Spectral(), budget: 1), error = job.Error(job.Spectral());

            // The rule is built beforehand and has the fewest nodes that come within a factor of 3 of our error.
            Rule rule = Rules().First(candidate => job.Error(job.Quadrature(candidate)) <= 3 * error);
            double quadrature = Timing.BestSeconds(() => job.Quadrature(rule));

            Markdown.Row(
                $"{frequency}",
                Timing.Format(seconds),
                $"{error:0e0}",
                Timing.Format(quadrature),
                $"{job.Error(job.Quadrature(rule)):0e0}",
                $"{quadrature / seconds:F1}",
                $"{SampledError(job, seconds):0e0}",
                $"{SampledError(job, 100 * seconds):0e0}");
        }
    }

    // Math.NET tabulates these orders. The others it computes to only about ten digits, so larger rules are composite.
    private static IEnumerable<Rule> Rules() =>
        from order in Enumerable.Range(2, 19).Concat([32, 64, 96, 100, 128, 256, 512, 1024])
        from panels in Enumerable.Range(1, 8)
        orderby order * panels
        select new Rule(order, panels);

    // The coarsest grid that holds the points is allowed even when it overruns the time.
    private static double SampledError(Job job, double seconds)
    {
        int refinement = 1;
        while (Timing.BestSeconds(() => job.Sampled(2 * refinement), budget: 0.1) <= seconds)
            refinement *= 2;
        return job.Error(job.Sampled(refinement));
    }

    private sealed class Rule(int order, int panels)
    {
        public GaussLegendreRule[] Panels { get; } = [.. Enumerable.Range(0, panels)
            .Select(i => new GaussLegendreRule(2.0 * i / panels - 1, 2.0 * (i + 1) / panels - 1, order))];
    }

    private sealed class Job(double frequency)
    {
        private readonly Func<double, double> f = x => Math.Sin(frequency * x);
        private readonly Func<double, double> g = t => Math.Exp(t) * Math.Cos(frequency / 2 * t);
        private readonly Dictionary<int, (FftConvolution Fft, double[] F, double[] G)> grids = [];

        public double[] Spectral() => [.. Fun.Approximate(f, -3.0, 3.0)
            .Convolve(Fun.Approximate(g, -1.0, 1.0), ConvolutionMode.Valid, new() { MaxThreads = 1 })
            .Evaluate(Points)
            .Select(value => value.Real)];

        public double[] Quadrature(Rule rule)
        {
            double[] nodes = [.. rule.Panels.SelectMany(panel => panel.Abscissas)];
            double[] weighted = [.. rule.Panels.SelectMany(panel => panel.Weights).Zip(nodes, (w, t) => w * g(t))];
            return Array.ConvertAll(Points, x =>
            {
                double sum = 0;
                for (int j = 0; j < nodes.Length; j++)
                    sum += weighted[j] * f(x - nodes[j]);
                return sum;
            });
        }

        /// <summary>The trapezoid rule at all points at once, by an FFT whose tables and arrays are kept.</summary>
        public double[] Sampled(int refinement)
        {
            int steps = Steps * refinement;
            double step = 4.0 / steps;
            if (!grids.TryGetValue(steps, out (FftConvolution Fft, double[] F, double[] G) grid))
                grids[steps] = grid = (new(2 * steps), new double[3 * steps / 2 + 1], new double[steps / 2 + 1]);
            for (int i = 0; i < grid.F.Length; i++)
                grid.F[i] = f(-3 + i * step);
            for (int j = 0; j < grid.G.Length; j++)
                grid.G[j] = g(-1 + j * step) * (j == 0 || j == steps / 2 ? step / 2 : step);
            grid.Fft.Fix(grid.G);
            Span<double> sums = grid.Fft.With(grid.F);
            var values = new double[Points.Length];
            for (int i = 0; i < values.Length; i++)
                values[i] = sums[steps / 2 + i * refinement];
            return values;
        }

        /// <summary>The largest error, relative to the largest value.</summary>
        public double Error(double[] values)
        {
            static Complex Integral(Complex rate) => Complex.Sinh(rate) / rate;
            Complex amplitude = Integral(new(1, -frequency / 2)) + Integral(new(1, -3 * frequency / 2));
            double Exact(double x) => (amplitude * Complex.FromPolarCoordinates(1, frequency * x)).Imaginary;
            return Points.Zip(values, (x, value) => Math.Abs(value - Exact(x))).Max() / amplitude.Magnitude;
        }
    }
}
