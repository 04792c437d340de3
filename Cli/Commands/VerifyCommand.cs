using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred verify</c>: any calculation, measured against its rerun in Octuple.</summary>
internal sealed class VerifyCommand : Subcommand
{
    private readonly Option<string> tolerance =
        Syntax.Value("--tolerance", "E", "Exit with code 3 if the total relative error exceeds E.");

    public VerifyCommand(Calculation[] calculations)
        : base("verify", "Rerun a command in octuple precision and report the error of its result.")
    {
        tolerance.Recursive = true;
        Add(tolerance);
        foreach (Calculation calculation in calculations)
            Add(calculation.WithOutputOptions());
        Examples =
        [
            "verify conv 'exp(x) on [-2,2]' 'cos(x) on [-1,1]' --mode valid --tolerance 1e-14",
            "verify eval 'sin(100*x) on [0,1]' --plot error.svg",
        ];
    }

    public override void Execute<T>(Job<T> job)
    {
        if (typeof(T) == typeof(Octuple))
            throw new ArgumentException(
                "Octuple is the reference, so it cannot be verified. Verify double or double-double.");
        T? allowed = job.Has(tolerance) ? job.Real(tolerance) : null;
        if (allowed < T.Zero)
            throw new ArgumentException("--tolerance cannot be negative.");

        var calculation = (Calculation)job.Command;
        calculation.CheckOutput(job);
        if (OutputPath.IsStandardOutput(job.OutPath))
            throw new ArgumentException("The report of verify takes standard output. Name a file for --out.");
        Result<T> result = calculation.Answer(job);
        List<Comparison> comparisons = [Measure(calculation, result, job, ErrorKind.Total)];
        if (calculation.SeparatesArithmetic)
            comparisons.Add(Measure(calculation, result, job, ErrorKind.Arithmetic));

        double error = comparisons[0].Report.RelativeError;
        bool isAccepted = allowed is not { } most || error <= double.CreateSaturating(most);
        if (job.PlotPath is { } plot)
            Draw<T>(plot, comparisons);
        if (job.OutPath is { } path && isAccepted)
            result.Write(path, job);
        Print<T>(comparisons, job.Output);
        if (!isAccepted)
            throw new NumericalException(
                $"The relative error {error:G3} exceeds the tolerance {allowed:G3}. Use a wider --precision.");
    }

    private static Comparison Measure<T>(Calculation calculation, Result<T> result, Job<T> job, ErrorKind kind)
        where T : struct, IFloatingPointIeee754<T>
    {
        Job<Octuple> rerun = job.Rerun(result.Locations, keepsInputs: kind == ErrorKind.Arithmetic);
        Result<Octuple> reference;
        try
        {
            reference = Reference(calculation, job, rerun);
        }
        catch (Exception failure) when (failure is ArithmeticException or ArgumentException or FormatException)
        {
            throw new NumericalException(
                $"The rerun in octuple failed, so nothing is verified. {Failure.Describe(failure).Message}");
        }

        return result.Compare(job, reference, rerun, kind);
    }

    // A mild singularity, such as that of x^2.5, can be resolved to 16 digits but never to 77. A reference with three
    // digits more than the result is still good enough to measure it.
    private static Result<Octuple> Reference<T>(Calculation calculation, Job<T> job, Job<Octuple> rerun)
        where T : struct, IFloatingPointIeee754<T>
    {
        try
        {
            return calculation.Answer(rerun);
        }
        catch (NumericalException)
        {
            rerun.Tolerance = Octuple.CreateChecked(Precisions.Epsilon<T>()) / 1000;
            job.Note($"No reference to 77 digits was found, so its formulas are resolved to {rerun.Tolerance:G1}.");
            return calculation.Answer(rerun);
        }
    }

    private static void Print<T>(List<Comparison> comparisons, TextWriter output)
        where T : struct, IFloatingPointIeee754<T>
    {
        // A result with no error at all still has only the digits of its type.
        double available = -Math.Log10(double.CreateChecked(Precisions.Epsilon<T>()) / 4);
        output.WriteLine("error,absolute,relative,location,correct_digits");
        foreach (Comparison comparison in comparisons)
        {
            ErrorReport report = comparison.Report;
            output.WriteLine(
                $"{comparison.Name},{report.AbsoluteError:G3},{report.RelativeError:G3},{comparison.Location},"
                + $"{Math.Min(report.CorrectDigits, available):F1}");
        }
    }

    private static void Draw<T>(string path, List<Comparison> comparisons)
        where T : struct, IFloatingPointIeee754<T>
    {
        ErrorPlot.Save(path, comparisons.ConvertAll(Curve), comparisons[0].Axis);

        // Where the result is exact, the reference's own rounding is left, which would stretch the axis for nothing.
        static ErrorCurve<Octuple> Curve(Comparison comparison)
        {
            Octuple floor = comparison.Report.AbsoluteError * Octuple.CreateChecked(Precisions.Epsilon<T>());
            return new(comparison.Name, comparison.Positions, [.. comparison.Errors.Select(e => e < floor ? 0 : e)]);
        }
    }
}
