using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Kernels.Sweeps;

/// <summary>Runs an <see cref="ISweep{T}"/> on the widest lanes allowed.</summary>
internal static class Sweep
{
    private const int LeastFixedSteps = 24;

    [MethodImpl(AggressiveInlining)]
    public static void Run<T, TSweep, TOutput>(TSweep sweep, Lines<T> lines, TOutput output, Execution execution)
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T>
    {
        // Entries that are kept stay in floating point, and a short sweep would not repay its conversion.
        var launch = new Launch<T, TSweep, TOutput>(ref sweep, ref lines, ref output, ref execution);
        if (typeof(T) == typeof(Octuple)
            && (typeof(TOutput) == typeof(LineStore<T>) || Math.Min(sweep.Steps, sweep.LongestLine) < LeastFixedSteps))
            Lanes.Run<T, Launch<T, TSweep, TOutput>>(launch, execution.Width);
        else
            Lanes.RunPacked<T, Launch<T, TSweep, TOutput>>(launch, execution.Width);
    }

    // By reference, since at a low degree copies of these would cost as much as the sweep.
    private readonly ref struct Launch<T, TSweep, TOutput>(
        ref TSweep sweep, ref Lines<T> lines, ref TOutput output, ref Execution execution) : ILaneKernel<T>
        where T : INumber<T>
        where TSweep : struct, ISweep<T>
        where TOutput : struct, IOutput<T>
    {
        private readonly ref TSweep sweep = ref sweep;
        private readonly ref Lines<T> lines = ref lines;
        private readonly ref TOutput output = ref output;
        private readonly ref Execution execution = ref execution;

        [MethodImpl(NoInlining)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            sweep.Prepare<TLanes>();
            if (TLanes.IsPacked)
                Convert<Pack<T, TLanes>>();
            RunStrips<TLanes>();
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

        private void RunStrips<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            var strips = Strips.Plan<T>(TLanes.Count, sweep.Steps, sweep.LongestLine, lines.End);
            using var ends = new PooledIndices(sweep.Steps + 2);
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
