using System.Globalization;
using BenchmarkDotNet.Attributes;

namespace FastFred.Bench;

/// <summary>A step of a <see cref="NeuralField"/>, with a smooth kernel and one with a kink.</summary>
[MemoryDiagnoser]
public class FieldSuite
{
    private NeuralField.Stepper? stepper;

    /// <summary>The kernel, and the accuracy of the integral.</summary>
    [Params("smooth 1e-6", "smooth 1e-10", "smooth 1e-13", "kink 1e-6", "kink 1e-10")]
    public string Case { get; set; } = "";

    private NeuralField Field => new(
        Case.StartsWith("kink", StringComparison.Ordinal) ? "exp(-abs(x))" : "exp(-x^2)",
        double.Parse(Case.Split(' ')[1], CultureInfo.InvariantCulture));

    [GlobalSetup(Target = nameof(Nystrom))]
    public void SetUpNystrom() => Use(Field.Nystrom());

    [GlobalSetup(Target = nameof(Plan))]
    public void SetUpPlan() => Use(Field.Plan(isChecked: false));

    [GlobalSetup(Target = nameof(CheckedPlan))]
    public void SetUpCheckedPlan() => Use(Field.Plan(isChecked: true));

    [Benchmark(Baseline = true)]
    public double Nystrom() => stepper!.Step();

    [Benchmark]
    public double Plan() => stepper!.Step();

    [Benchmark]
    public double CheckedPlan() => stepper!.Step();

    private void Use(NeuralField.Stepper chosen) => Console.WriteLine($"// {(stepper = chosen).Nodes.Length} nodes");
}
