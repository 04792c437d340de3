using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Bench;

/// <summary>From two formulas to 500 values of their convolution, out into the tail, on one thread.</summary>
internal sealed class DensitiesStudy : IStudy
{
    private const string Normal = "exp(-x^2/2) on [-inf,inf]", Gamma = "x^(-0.7)*exp(-x) on [0,inf]";
    private const string Cauchy = "1/(1+x^2) on [-inf,inf]";

    private static readonly double[] Points = [.. Enumerable.Range(1, 500).Select(k => k / 20.0)];

    public string Name => "densities";

    public string Summary => "Pairs of densities on unbounded intervals, with light and heavy tails.";

    public void Run(string[] arguments)
    {
        (string Name, string First, string Second)[] pairs =
        [
            ("Two normals", Normal, Normal),
            ("Exponential and normal", "exp(-x) on [0,inf]", Normal),
            ("Cauchy and normal", Cauchy, Normal),
            ("Two gammas of shape 0.3", Gamma, Gamma),
            ("Two Cauchy", Cauchy, Cauchy),
        ];
        Markdown.Header("Densities", "Time");
        foreach ((string name, string first, string second) in pairs)
            Markdown.Row(name, Timing.Format(Timing.BestSeconds(() => Convolve(first, second), budget: 5)));
    }

    private static void Convolve(string first, string second) => Formula.Parse(first).ToFun<double>()
        .Convolve(Formula.Parse(second).ToFun<double>(), ConvolutionMode.Full, new() { MaxThreads = 1 })
        .Evaluate(Points);
}
