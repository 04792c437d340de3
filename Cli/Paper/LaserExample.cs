using FastFred.Cli.Plots;
using FastFred.Operators;

namespace FastFred.Cli.Paper;

/// <summary>The pseudospectra of the Huygens–Fresnel operator, with kernel √(iF/π) exp(−iFx²), on [−1, 1].</summary>
internal static class LaserExample
{
    /// <summary>The paper's Fresnel number is this multiple of π.</summary>
    public const int PaperMultiple = 64;

    public static void Run<T>(PaperReport<T> report, T fresnelNumber, int gridPoints)
        where T : struct, IFloatingPointIeee754<T>
    {
        string multiple = $"{double.CreateChecked(fresnelNumber / T.Pi):G6}";
        report.Job.Note($"pseudospectra: --fresnel {multiple}*pi --grid {gridPoints}");
        T two = T.CreateChecked(2);
        ComplexNumber<T> factor = ComplexMath.Sqrt(new ComplexNumber<T>(T.Zero, fresnelNumber / T.Pi));
        Fun<T> kernel = Fun.Approximate<T>(
            x => factor * ComplexMath.Exp(new ComplexNumber<T>(T.Zero, -fresnelNumber * x * x)),
            -two,
            two,
            new ApproximationOptions<T> { CancellationToken = report.Job.Cancellation });

        // The operator is a unitary one cut off to [−1, 1], so these pseudospectra lie within 1.1 of the origin.
        T reach = T.CreateChecked(6) / T.CreateChecked(5);
        var options = new PseudospectraOptions<T>
        {
            RealRange = new(-reach, reach),
            ImaginaryRange = new(-reach, reach),
            Columns = gridPoints,
            Rows = gridPoints,
            Levels = [.. Enumerable.Range(2, 5).Select(k => T.Exp10(-T.CreateChecked(k) / two))],
        };
        Pseudospectra<T> result = report.Job.WithProgress("pseudospectra", progress =>
            new ConvolutionOperator<T>(kernel, new(-T.One, T.One))
                .Pseudospectra(options, report.Job.Parallel, progress));

        const string Claim = "shown in a figure";
        report.Print("Fresnel number over pi", multiple, $"{PaperMultiple}");
        report.Print("eigenvalue of largest modulus", result.Eigenvalues.MaxBy(z => z.Magnitude), Claim);
        report.Print(
            "eigenvalues of modulus above 0.1", result.Eigenvalues.Count(z => z.Magnitude > result.Levels[0]), Claim);
        report.Draw("huygens-fresnel", path => PseudospectraPlot.Save(
            path, result, $"Huygens–Fresnel operator, F = {multiple}π"));
    }
}
