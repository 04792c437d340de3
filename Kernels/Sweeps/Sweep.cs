namespace FastFred.Kernels;

/// <summary>Runs an <see cref="ISweep{T}"/> on the widest lanes allowed.</summary>
internal static class Sweep
{
    public static void Run<T, TSweep, TOutput>(TSweep sweep, Lines<T> lines, TOutput output, Execution execution)
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T> =>
        Lanes.Run<T, Launch<T, TSweep, TOutput>>(new(sweep, lines, output, execution), execution.Width);

    private readonly struct Launch<T, TSweep, TOutput>(
        TSweep sweep, Lines<T> lines, TOutput output, Execution execution) : ILaneKernel<T>
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            var strips = Strips.Plan<T>(TLanes.Count, sweep.Steps, sweep.LongestLine, lines.End);
            using var ends = new PooledIndices(sweep.Steps + 1);
            var runner = new StripRunner<T, TLanes, TSweep, TOutput>(sweep, lines, output, strips, ends);
            int threads = NumberTraits<T>.Instance.IsKnown ? Math.Min(execution.Threads, strips.UsefulThreads) : 1;
            if (threads > 1)
            {
                Pipeline<StripRunner<T, TLanes, TSweep, TOutput>>.Run(
                    runner, strips, sweep.Steps, threads, execution.Cancellation);
                return;
            }

            for (int strip = 0; strip < strips.Count; strip++)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                runner.Run(strip, strips.FirstStep(strip), sweep.Steps);
            }
        }
    }
}
