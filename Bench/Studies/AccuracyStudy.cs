using FastFred.Kernels;
using FastFred.Precision;

namespace FastFred.Bench;

internal sealed class AccuracyStudy : IStudy
{
    private const int Degree = 1000;

    public string Name => "accuracy";

    public string Summary =>
        "The error of Convolve in double at M = N = 1000, against Octuple, for r from 1e-9 to 1e9.";

    public void Run(string[] arguments)
    {
        // Four ratios in each decade, since the error depends on how r/(r+1) happens to round.
        Markdown.Header("r", "Largest error, no decay", "Largest error, decaying kernel");
        for (int from = -9; from < 9; from += 3)
        {
            double[] ratios = [.. Enumerable.Range(0, 13).Select(i => Math.Pow(10, from + i / 4.0))];
            Markdown.Row(
                $"1e{from} to 1e{from + 3}",
                $"{ratios.Max(r => Error(r, 0)):0.0e0}",
                $"{ratios.Max(r => Error(r, 36)):0.0e0}");
        }
    }

    private static double Error(double ratio, double decay)
    {
        Octuple[] exact = Convolve<Octuple>(ratio, decay);
        Octuple error = Convolve<double>(ratio, decay).Zip(exact, (c, e) => Octuple.Abs(c - e)).Max();
        return (double)(error / exact.Max(Octuple.Abs));
    }

    private static T[] Convolve<T>(double ratio, double decay)
        where T : INumber<T>
    {
        var result = new T[Degree + 1];
        Fredholm.Convolve<T>(
            Inputs.Kernel<T>(Degree, decay), Inputs.Function<T>(Degree), T.CreateChecked(ratio), result);
        return result;
    }
}
