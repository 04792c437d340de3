namespace FastFred.Kernels;

/// <summary>
/// Runs the strips of a sweep on several threads. Each thread takes the next strip and stays behind the one before it.
/// The caller takes strips too, so it never waits for the thread pool. One instance is kept for each calling thread,
/// which makes a run free of allocation.
/// </summary>
internal sealed class Pipeline<TRunner> : IThreadPoolWorkItem
    where TRunner : struct, IStripRunner
{
    // Long enough that neighbouring strips stay off each other's cache lines.
    private const int StepsPerReport = 64;
    private const int IntsPerCacheLine = 16;

    [ThreadStatic]
    private static Pipeline<TRunner>? spare;

    private TRunner runner;
    private Strips strips;
    private CancellationToken cancellation;
    private int[] finishedSteps = [];
    private int steps, nextStrip, vacancies, helpers;

    public static void Run(TRunner runner, Strips strips, int steps, int threads, CancellationToken cancellation)
    {
        using var progress = new PooledIndices(strips.Count * IntsPerCacheLine);
        progress.Span.Clear();
        Pipeline<TRunner> pipeline = spare ??= new();
        (pipeline.runner, pipeline.strips, pipeline.steps, pipeline.nextStrip) = (runner, strips, steps, 0);
        (pipeline.finishedSteps, pipeline.cancellation) = (progress.Array, cancellation);
        pipeline.Lead(threads - 1);
        (pipeline.runner, pipeline.finishedSteps, pipeline.cancellation) = (default, [], default);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Helps the current run. A request that is served after its run has ended finds no vacancy.</summary>
    public void Execute()
    {
        Interlocked.Increment(ref helpers);
        if (Interlocked.Decrement(ref vacancies) >= 0)
            TakeStrips();
        Interlocked.Decrement(ref helpers);
    }

    private void Lead(int helperCount)
    {
        Interlocked.Exchange(ref vacancies, helperCount);
        for (int i = 0; i < helperCount; i++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        TakeStrips();
        Interlocked.Exchange(ref vacancies, 0);
        for (SpinWait wait = default; Volatile.Read(ref helpers) > 0;)
            wait.SpinOnce(sleep1Threshold: -1);
    }

    private void TakeStrips()
    {
        while (!cancellation.IsCancellationRequested)
        {
            int strip = Interlocked.Increment(ref nextStrip) - 1;
            if (strip >= strips.Count)
                return;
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
    }

    private ref int Finished(int strip) => ref finishedSteps[strip * IntsPerCacheLine];
}
