using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Runs the strips of a sweep on several threads. Each thread takes the next strip and stays behind the one before it.
/// </summary>
internal readonly struct Pipeline<TRunner>(TRunner runner, Strips strips, int steps, int[] finishedSteps) : IJobs
    where TRunner : struct, IStripRunner
{
    // Long enough that neighbouring strips stay off each other's cache lines.
    private const int StepsPerReport = 64;
    private const int IntsPerCacheLine = 16;

    public static void Run(TRunner runner, Strips strips, int steps, int threads, CancellationToken cancellation)
    {
        using var progress = new PooledIndices(strips.Count * IntsPerCacheLine);
        progress.Span.Clear();
        Crew<Pipeline<TRunner>>.Run(new(runner, strips, steps, progress.Array), strips.Count, threads, cancellation);
    }

    public void Run(int strip)
    {
        for (int first = strips.FirstStep(strip); first < steps; first += StepsPerReport)
        {
            int last = Math.Min(first + StepsPerReport, steps);
            for (SpinWait wait = default; strip > 0 && Volatile.Read(ref Finished(strip - 1)) < last;)
                wait.SpinOnce(sleep1Threshold: -1);
            if (!runner.Run(strip, first, last))
                break;
            Volatile.Write(ref Finished(strip), last);
        }

        Volatile.Write(ref Finished(strip), steps);
    }

    private ref int Finished(int strip) => ref finishedSteps[strip * IntsPerCacheLine];
}
