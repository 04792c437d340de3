using System.Runtime.ExceptionServices;

namespace FastFred.Kernels.Simd;

/// <summary>Numbered jobs that may run on any threads.</summary>
internal interface IJobs
{
    void Run(int job);
}

/// <summary>
/// Hands out jobs in order to several threads. The caller takes jobs too, so it never waits for the thread pool. One
/// instance is kept for each calling thread, which makes a run free of allocation.
/// </summary>
internal sealed class Crew<TJobs> : IThreadPoolWorkItem
    where TJobs : struct, IJobs
{
    [ThreadStatic]
    private static Crew<TJobs>? spare;

    private TJobs jobs;
    private CancellationToken cancellation;
    private volatile Exception? failure;
    private int count, next, vacancies, helpers;

    public static void Run(TJobs jobs, int count, int threads, CancellationToken cancellation)
    {
        Crew<TJobs> crew = spare ??= new();
        (crew.jobs, crew.count, crew.next, crew.cancellation) = (jobs, count, 0, cancellation);
        crew.Lead(Math.Min(threads, count) - 1);
        Exception? failure = crew.failure;
        (crew.jobs, crew.cancellation, crew.failure) = (default, default, null);
        if (failure is not null)
            ExceptionDispatchInfo.Throw(failure);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Helps the current run. A request that is served after its run has ended finds no vacancy.</summary>
    public void Execute()
    {
        Interlocked.Increment(ref helpers);
        if (Interlocked.Decrement(ref vacancies) >= 0)
            TakeJobs();
        Interlocked.Decrement(ref helpers);
    }

    private void Lead(int helperCount)
    {
        Interlocked.Exchange(ref vacancies, helperCount);
        for (int i = 0; i < helperCount; i++)
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        TakeJobs();
        Interlocked.Exchange(ref vacancies, 0);
        for (SpinWait wait = default; Volatile.Read(ref helpers) > 0;)
            wait.SpinOnce(sleep1Threshold: -1);
    }

    private void TakeJobs()
    {
        try
        {
            while (failure is null && !cancellation.IsCancellationRequested
                && Interlocked.Increment(ref next) - 1 is var job && job < count)
                jobs.Run(job);
        }
        catch (Exception thrown)
        {
            // The caller throws it again, once no thread is using its memory.
            failure = thrown;
        }
    }
}
