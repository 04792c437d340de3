using System.Diagnostics;

namespace FastFred.Bench;

/// <summary>Times work the way the native baseline does, so that the two can be divided.</summary>
internal static class Timing
{
    /// <summary>The best time of at least two runs that together fill <paramref name="budget"/> seconds.</summary>
    public static double BestSeconds(Action work, double budget = 0.5)
    {
        double best = double.PositiveInfinity, total = 0;
        for (int run = 0; run < 2 || total < budget; run++)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            double seconds = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
            best = Math.Min(best, seconds);
            total += seconds;
        }

        return best;
    }

    public static string Format(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:G3} ns",
        < 1e-3 => $"{seconds * 1e6:G3} µs",
        < 1 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };
}
