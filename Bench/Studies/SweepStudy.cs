using System.Diagnostics;
using System.Runtime.CompilerServices;
using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Bench;

/// <summary>
/// Each sweep spends three multiplications, fused or not, and one addition on an entry. The multipliers are the scarcer
/// unit, so the share of the peak is the rate of multiplications over that of a loop that does nothing else.
/// </summary>
internal sealed class SweepStudy : IStudy
{
    private const int MultiplicationsPerEntry = 3;

    public string Name => "sweeps";

    public string Summary => "The time of each sweep of Convolve in double, and its share of the arithmetic peak.";

    public void Run(string[] arguments)
    {
        double peak = Lanes.Widest == LaneWidth.Vector512
            ? Peak<Vector512Lanes<double>>()
            : Peak<VectorLanes<double>>();
        Console.WriteLine(
            $"Peak: {peak / 1e9:F1} billion multiply-adds a second on one core, with {Lanes.Widest} lanes.");
        Markdown.Header("M, at r = 2", "Sweep", "Entries", "Time", "Share of peak");
        foreach (int degree in new[] { 256, 1024, 8192 })
        {
            long[] entries = new long[3];
            Sweeps(degree, stage => new Counter(entries, stage));
            double[] best = [1e9, 1e9, 1e9];
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 2;)
                best = [.. best.Zip(Sweeps<Counter>(degree, null), Math.Min)];
            Markdown.Row($"{degree}", "first columns", "", Timing.Format(best[0]), "");
            foreach ((int stage, string name) in new[] { (1, "column"), (2, "row") })
            {
                double share = MultiplicationsPerEntry * entries[stage] / best[stage] / peak;
                Markdown.Row($"{degree}", name, $"{entries[stage]}", Timing.Format(best[stage]), $"{share:P0}");
            }
        }
    }

    /// <summary>Runs the three stages as Convolve does, or into the given outputs, and returns their times.</summary>
    private static double[] Sweeps<TOutput>(int degree, Func<int, TOutput>? outputs)
        where TOutput : struct, IOutput<double>
    {
        var execution = new Execution(Lanes.Widest, Threads: 1);
        var border = new Border<double>(degree + 1, 2, new int[Border<double>.IndexCount(degree + 1)]);
        using var scratch = new Scratch<double>(7, degree + 1);
        Inputs.Function<double>(degree).CopyTo(scratch[0].Span);
        double[] kernel = Inputs.Kernel<double>(degree);
        long begun = Stopwatch.GetTimestamp();
        Lines<double> columns =
            FredholmSweeps.FirstColumns<double>(kernel, border, scratch[2], scratch[3], execution).Lines;
        double first = (double)(Stopwatch.GetTimestamp() - begun) / Stopwatch.Frequency;
        var rows = new RowSweep<double>(border, columns, scratch[4]);
        var across = new ColumnSweep<double, Border<double>>(border, 2, LegendreTables<double>.InverseOdd, scratch[4]);

        double Time<TSweep, TProduct>(int stage, TSweep sweep, Lines<double> lines, TProduct product)
            where TSweep : struct, ISweep<double>
            where TProduct : struct, IOutput<double>
        {
            long start = Stopwatch.GetTimestamp();
            if (outputs is null)
                Sweep.Run(sweep, lines, product, execution);
            else
                Sweep.Run(sweep, lines, outputs(stage), execution);
            return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
        }

        return
        [
            first,
            Time(1, across, columns, new AsColumns<double>(scratch[0], scratch[1])),
            Time(2, rows, new(scratch[5], scratch[6], rows.Limit(0)), new AsRows<double>(scratch[0], scratch[1])),
        ];
    }

    private static double Peak<TLanes>()
        where TLanes : struct, ILanes<TLanes, double>
    {
        const int Rounds = 100_000;
        return 12.0 * TLanes.Count * Rounds / Timing.BestSeconds(() => MultiplyAdds(TLanes.Broadcast(0.5), Rounds));
    }

    // Twelve independent chains keep two multipliers with a latency of four cycles full.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double MultiplyAdds<TLanes>(TLanes x, int rounds)
        where TLanes : struct, ILanes<TLanes, double>
    {
        TLanes a = x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        TLanes g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c) = (TLanes.MultiplyAdd(a, x, x), TLanes.MultiplyAdd(b, x, x), TLanes.MultiplyAdd(c, x, x));
            (d, e, f) = (TLanes.MultiplyAdd(d, x, x), TLanes.MultiplyAdd(e, x, x), TLanes.MultiplyAdd(f, x, x));
            (g, h, i) = (TLanes.MultiplyAdd(g, x, x), TLanes.MultiplyAdd(h, x, x), TLanes.MultiplyAdd(i, x, x));
            (j, k, l) = (TLanes.MultiplyAdd(j, x, x), TLanes.MultiplyAdd(k, x, x), TLanes.MultiplyAdd(l, x, x));
        }

        return (a + b + c + d + e + f + g + h + i + j + k + l).Sum();
    }

    /// <summary>Counts the entries that a sweep computes.</summary>
    private readonly struct Counter(long[] counts, int stage) : IOutput<double>
    {
        public void Convert<TPacking>()
            where TPacking : IPacking<double>
        {
        }

        public void Take<TLanes, TStencil>(int line, RunOfEntries<double> segment, TStencil stencil)
            where TLanes : struct, ILanes<TLanes, double>
            where TStencil : IStencil<TLanes>, allows ref struct
        {
            var sink = new Dot<double, TLanes>(ref segment.Current);
            segment.Run<TLanes, TStencil, Dot<double, TLanes>>(stencil, ref sink);
            counts[stage] += Math.Max(0, segment.To - segment.From);
        }
    }
}
