using System.Globalization;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>Reading samples, deconvolving them, and the special functions in double.</summary>
internal sealed class DataStudy : IStudy
{
    private const int Rows = 1_000_000, Samples = 2000, Calls = 10_000;

    public string Name => "data";

    public string Summary => "Reading a million rows, deconvolving 2000 samples, and the special functions.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| Job | Time |");
        Console.WriteLine("| --- | --- |");
        Read("F6", ',');
        Read("E18", ' ');
        Deconvolve("a Gaussian of 5 samples' width", Fun.Approximate(x => Math.Exp(-x * x / 50), -50.0, 50.0));
        Deconvolve("a decay that spans the data", Fun.Approximate(x => Math.Exp(-x / 200), 0.0, Samples));
        double[] x = [.. Enumerable.Range(0, Samples).Select(k => (double)k)];
        double[] response = [.. x.Select(point => Math.Exp(-point / 200))];
        Deconvolve("that decay as samples", Fun.FromSamples<double>(x, response));
        Call("erfc", x => SpecialFunctions.Erfc(x / 4));
        Call("gamma", SpecialFunctions.Gamma);
        Call("J of order 1/3", x => SpecialFunctions.BesselJ(1 / 3.0, x));
        Call("I of order 1/3", x => SpecialFunctions.BesselI(1 / 3.0, x));
    }

    private static void Read(string format, char separator)
    {
        var random = new Random(1);
        string Text(double x) => x.ToString(format, CultureInfo.InvariantCulture);
        using var file = new MemoryStream();
        using var writer = new StreamWriter(file);
        for (int k = 0; k < Rows; k++)
            writer.WriteLine($"{Text(k / 3000.0)}{separator}{Text(random.NextDouble())}");
        writer.Flush();
        Report($"Read {Rows} rows in the format {format}", () =>
        {
            file.Position = 0;
            SampleFile.ReadFrom<double>(file, "samples");
        });
    }

    private static void Deconvolve(string name, Fun<double> kernel)
    {
        var random = new Random(1);
        Fun<double> blurred = kernel.Convolve(Fun.Approximate(x => Math.Sin(x * x / 4e4), 0.0, Samples));
        double[] x = [.. Enumerable.Range(0, Samples).Select(k => (double)k)];
        double[] values = [.. x.Select(point => blurred[point] + 0.01 * (random.NextDouble() - 0.5))];
        Fun<double> data = Fun.FromSamples<double>(x, values);
        Report($"Deconvolve {Samples} samples by {name}", () => Deconvolution.Solve(data, kernel));
    }

    private static void Call(string name, Func<double, double> function) => Report(
        $"{name}, {Calls} values on (0, 30]",
        () => _ = Enumerable.Range(1, Calls).Sum(k => function(30.0 * k / Calls)));

    private static void Report(string job, Action work) =>
        Console.WriteLine($"| {job} | {Timing.Format(Timing.BestSeconds(work))} |");
}
