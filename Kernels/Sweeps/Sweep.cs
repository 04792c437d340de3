using FastFred.Precision;

namespace FastFred.Kernels;

/// <summary>Runs an <see cref="ISweep{T}"/> on the widest lanes allowed.</summary>
internal static class Sweep
{
    private const int LeastFixedPointSteps = 24;

    public static void Run<T, TSweep, TOutput>(TSweep sweep, Lines<T> lines, TOutput output, Execution execution)
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T>
    {
        // Entries that are kept stay in floating point, and a short sweep would not repay its conversion.
        bool isShort = Math.Min(sweep.Steps, sweep.LongestLine) < LeastFixedPointSteps;
        if (typeof(T) == typeof(Octuple) && (isShort || typeof(TOutput) == typeof(LineStore<T>)))
            Lanes.Run<T, Launch<T, TSweep, TOutput>>(new(sweep, lines, output, execution), execution.Width);
        else
            Lanes.RunPacked<T, Launch<T, TSweep, TOutput>>(new(sweep, lines, output, execution), execution.Width);
    }

    private readonly struct Launch<T, TSweep, TOutput>(
        TSweep sweep, Lines<T> lines, TOutput output, Execution execution) : ILaneKernel<T>
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            TSweep prepared = sweep;
            prepared.Prepare<TLanes>();
            if (TLanes.IsPacked)
                Convert<Pack<T, TLanes>>();
            RunStrips<TLanes>(prepared);
            if (TLanes.IsPacked)
                Convert<Unpack<T, TLanes>>();
        }

        private void Convert<TPacking>()
            where TPacking : IPacking<T>
        {
            TPacking.Apply(lines.Even);
            TPacking.Apply(lines.Odd);
            output.Convert<TPacking>();
        }

        private void RunStrips<TLanes>(TSweep sweep)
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
