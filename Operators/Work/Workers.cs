using System.Runtime.ExceptionServices;

namespace FastFred.Operators.Work;

/// <summary>Runs independent jobs on as many threads as the caller allows, and reports their progress.</summary>
internal sealed class Workers
{
    private const int ReportsPerStage = 100;

    private readonly IProgress<double>? progress;
    private readonly ParallelOptions oneThread;

    public Workers(ParallelOptions threads, IProgress<double>? progress = null)
    {
        (AllThreads, this.progress) = (threads, progress);
        oneThread = new() { MaxDegreeOfParallelism = 1, CancellationToken = threads.CancellationToken };
    }

    public ParallelOptions AllThreads { get; }

    /// <summary>The results of the jobs in order.</summary>
    public TResult[] Run<TResult>(int count, double from, double to, Func<int, ParallelOptions, TResult> job)
    {
        var results = new TResult[count];
        void Keep(int index, ParallelOptions threads) => results[index] = job(index, threads);
        Run(count, from, to, Keep);
        return results;
    }

    /// <summary>
    /// Runs the jobs, while progress goes from <paramref name="from"/> to <paramref name="to"/>. Each job is told what
    /// threads it may use itself: all of them if it is alone.
    /// </summary>
    public void Run(int count, double from, double to, Action<int, ParallelOptions> job)
    {
        int done = 0, stride = Math.Max(1, count / ReportsPerStage);
        void RunOne(int index)
        {
            AllThreads.CancellationToken.ThrowIfCancellationRequested();
            job(index, count == 1 ? AllThreads : oneThread);
            if (progress is null)
                return;
            lock (oneThread)
            {
                if (++done % stride == 0 && done < count)
                    progress.Report(from + (to - from) * done / count);
            }
        }

        bool isParallel = count > 1 && AllThreads.MaxDegreeOfParallelism != 1;
        if (isParallel)
            RunInParallel(count, RunOne);
        for (int index = 0; !isParallel && index < count; index++)
            RunOne(index);
        progress?.Report(to);
    }

    private void RunInParallel(int count, Action<int> job)
    {
        try
        {
            Parallel.For(0, count, AllThreads, job);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
