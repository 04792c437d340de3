using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Precision;
using MathNet.Numerics.LinearAlgebra;

namespace FastFred.Bench;

/// <summary>The paper's Huygens–Fresnel operator: its eigenvalues beside Math.NET's, and its pseudospectra.</summary>
/// <remarks>
/// Both sides start from the formula. Math.NET gets the smallest Nyström matrix that is as accurate as we are on the
/// eigenvalues compared, found beforehand and not timed, and its Gauss rule is not timed either. Every second row
/// gives it the even and odd halves, which a user would have to split by hand. Evd always computes eigenvectors, and
/// our time includes the eigenfunctions and error estimates of the eigenvalues compared.
/// </remarks>
internal sealed class SpectraStudy : IStudy
{
    // A Nyström matrix counts as equally accurate within this factor, since both errors are rounding noise.
    private const double Allowance = 2;

    public string Name => "spectra";

    public string Summary =>
        "Huygens-Fresnel eigenvalues beside Math.NET's Evd, and the time to draw its pseudospectra.";

    public void Run(string[] arguments)
    {
        ComplexNumber<DoubleDouble>[] wide = [.. Laser<DoubleDouble>().Eigenpairs(100).Select(pair => pair.Value)];
        Complex[] exact = [.. wide.Select(z => new Complex((double)z.Real, (double)z.Imaginary))];

        Console.WriteLine("| Eigenvalues | FastFred | Error | Nyström matrix | Math.NET | Error | Ratio |");
        Console.WriteLine("| ---: | ---: | ---: | --- | ---: | ---: | ---: |");
        Compare(exact[..8]);
        Compare(exact);

        Console.WriteLine("\n| Grid | Threads | Time |\n| --- | ---: | ---: |");
        var options = new PseudospectraOptions<double> { Columns = 200, Rows = 200 };
        double seconds = Timing.BestSeconds(() => Laser<double>().Pseudospectra(options));
        Console.WriteLine($"| 200 by 200 | {Environment.ProcessorCount} | {Timing.Format(seconds)} |");
    }

    private static void Compare(Complex[] exact)
    {
        Complex[] Ours() => [.. Laser<double>().Eigenpairs(exact.Length).Select(pair => ToComplex(pair.Value))];
        double error = Error(Ours(), exact), ours = Timing.BestSeconds(() => Ours(), budget: 2);

        // The search uses the halves, which have the same eigenvalues and are quicker.
        Rule rule = Enumerable.Range(0, 40).Select(step => Rule.Gauss(500 + 10 * step))
            .First(trial => Error(Nystrom(trial, halves: true), exact) <= Allowance * error);
        foreach (bool halves in new[] { false, true })
        {
            Complex[] values = [];
            double theirs = Timing.BestSeconds(() => values = Nystrom(rule, halves));
            string rows = halves ? $"two of {rule.Nodes.Length / 2}" : $"{rule.Nodes.Length}";
            Console.WriteLine(
                $"| {exact.Length} | {Timing.Format(ours)} | {error:0.0e+0} | {rows} rows "
                + $"| {Timing.Format(theirs)} | {Error(values, exact):0.0e+0} | {theirs / ours:0.0} |");
        }
    }

    private static ConvolutionOperator<T> Laser<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        T two = T.CreateChecked(2);
        return new(Fun.Approximate<T>(Kernel, -two, two), new(-T.One, T.One));
    }

    // √(iF/π) exp(−iFx²) with F = 64π.
    private static ComplexNumber<T> Kernel<T>(T x)
        where T : struct, IFloatingPointIeee754<T> =>
        ComplexMath.Exp<T>(new(T.Zero, T.Pi * (T.CreateChecked(0.25) - T.CreateChecked(64) * x * x)))
        * T.CreateChecked(8);

    private static Complex[] Nystrom(Rule rule, bool halves)
    {
        (double[] x, double[] w) = rule;
        Complex[] Eigenvalues(int size, int mirror) => [.. Matrix<Complex>.Build.Dense(size, size, (i, j) =>
            ToComplex(Kernel(x[i] - x[j]) + (mirror == 0 ? default : Kernel(x[i] + x[j]) * mirror))
            * Math.Sqrt(w[i] * w[j])).Evd(Symmetricity.Asymmetric).EigenValues];
        int[] mirrors = [1, -1];
        return halves
            ? [.. mirrors.AsParallel().SelectMany(mirror => Eigenvalues(x.Length / 2, mirror))]
            : Eigenvalues(x.Length, 0);
    }

    private static Complex ToComplex(ComplexNumber<double> z) => new(z.Real, z.Imaginary);

    private static double Error(Complex[] values, Complex[] exact) =>
        exact.Max(expected => values.Min(value => (value - expected).Magnitude));

    private sealed record Rule(double[] Nodes, double[] Weights)
    {
        // Math.NET's own rule has only about ten digits at these sizes, which would handicap it.
        public static Rule Gauss(int size)
        {
            var rule = new Rule(new double[size], new double[size]);
            Legendre.GaussRule<double>(rule.Nodes, rule.Weights);
            return rule;
        }
    }
}
