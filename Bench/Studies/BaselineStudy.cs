using FastFred.Kernels;
using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Bench;

internal sealed class BaselineStudy : IStudy
{
    public string Name => "baseline";

    public string Summary => "Convolve and Octuple on one thread against the published algorithm in C++, QD and MPFR.";

    public void Run(string[] arguments)
    {
        Console.WriteLine($"Lanes: {Lanes.Widest}");
        Markdown.Header("Type", "M = N", "Baseline", "FastFred", "Ratio", "Target");
        foreach (int degree in new[] { 256, 1024, 2048, 8192 })
            Report(
                "double, r = 1, 2, 10, 100",
                $"{degree}",
                degree == 1024 ? 20 : null,
                [.. Inputs.Ratios.Select(r => Race<double>("double", degree, r))]);
        Report("DoubleDouble against QD, r = 2", "1024", 5.5, Race<DoubleDouble>("dd", 1024, 2));
        Report("Octuple against MPFR, r = 2", "1024", 35, Race<Octuple>("mpfr", 1024, 2));

        var suite = new NumberOperations<Octuple>();
        Action[] operations = [suite.Add, suite.Multiply, suite.Divide];
        (double, double)[] races = [.. NativeBaseline.Run("ops").Zip(operations, (nanoseconds, operation) =>
            (nanoseconds * 1e-9, Timing.BestSeconds(operation, budget: 1) / NumberOperations<Octuple>.Count))];
        Report("Octuple +, ×, ÷ against MPFR", "", 1, races);
    }

    private static (double Baseline, double Ours) Race<T>(string type, int degree, double ratio)
        where T : INumber<T>
    {
        double[] baseline = NativeBaseline.Run(type, $"{degree}", $"{degree}", $"{ratio}");
        (T[] a, T[] b, T[] c) = (Inputs.Kernel<T>(degree), Inputs.Function<T>(degree), new T[degree + 1]);

        // Long enough for the JIT to finish, since the rival is compiled beforehand.
        double seconds = Timing.BestSeconds(
            () => Fredholm.Convolve<T>(a, b, T.CreateChecked(ratio), c, Inputs.OneThread), budget: 2);
        return Math.Abs(double.CreateChecked(c[0]) - baseline[1]) < 1e-9
            ? (baseline[0], seconds)
            : throw new InvalidOperationException(
                $"The results differ: {c[0]} here and {baseline[1]} in the baseline.");
    }

    private static void Report(
        string type, string degree, double? target, params (double Baseline, double Ours)[] races)
    {
        double baseline = Math.Exp(races.Average(race => Math.Log(race.Baseline)));
        double ours = Math.Exp(races.Average(race => Math.Log(race.Ours)));
        Markdown.Row(type, degree, Timing.Format(baseline), Timing.Format(ours), $"{baseline / ours:F1}", $"{target}");
    }
}
