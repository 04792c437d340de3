using FastFred.Kernels;
using FastFred.Operators;

namespace FastFred.Bench;

internal sealed class PathStudy : IStudy
{
    private static readonly int[] Degrees = [2000, 20000];

    public string Name => "path";

    public string Summary => "Each stage from a delegate to values of the convolution, at degrees 2000 and 20000.";

    public void Run(string[] arguments)
    {
        (string Name, Action Work)[][] stages = [.. Degrees.Select(Stages)];
        Markdown.Header(["Stage", .. Degrees.Select(degree => $"Degree {degree}")]);
        for (int i = 0; i < stages[0].Length; i++)
        {
            IEnumerable<double> seconds = stages.Select(column => Timing.BestSeconds(column[i].Work, budget: 2));
            Markdown.Row([stages[0][i].Name, .. seconds.Select(Timing.Format)]);
        }
    }

    private static (string, Action)[] Stages(int degree)
    {
        // cos(ωx) needs about ω + 11 ω^(1/3) coefficients on [−1, 1].
        double frequency = degree - 11 * Math.Cbrt(degree);
        Fun<double> Approximate() => Fun.Approximate(x => Math.Cos(frequency * x), -1.0, 1.0);
        Fun<double> f = Approximate(), g = Fun.FromLegendre<double>(Inputs.Function<double>(degree), -1.0 / 3, 1.0 / 3);
        var options = new ConvolutionOptions { MaxThreads = 1 };
        double[] a = Inputs.Kernel<double>(degree), work = new double[degree + 1], points = new double[1000];
        Chebyshev.Points<double>(ChebyshevKind.First, points);
        double[] NewMemory() => GC.AllocateUninitializedArray<double>(degree * degree / 2);
        double[] memory = NewMemory();
        return
        [
            ("Approximate cos(ωx) adaptively", () => Approximate()),
            ("of which Chebyshev to Legendre", () => Legendre.FromChebyshev<double>(a, work)),
            ("Convolve, valid part, r = 2", () => f.Convolve(g, ConvolutionMode.Valid, options)),
            ("Convolve, all three pieces", () => f.Convolve(g, ConvolutionMode.Full, options)),
            ("Evaluate at 1000 points", () => f.Evaluate(points)),
            ("Build R, r = 2", () => _ = new FredholmMatrix<double>(a, 2)),
            ("Fill as much new memory", () => NewMemory().AsSpan().Fill(1)),
            ("Fill as much memory that is in use", () => memory.AsSpan().Fill(1)),
        ];
    }
}
