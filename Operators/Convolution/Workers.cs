using System.Runtime.ExceptionServices;

namespace FastFred.Operators;

/// <summary>Runs independent jobs on as many threads as the caller allows, and reports their progress.</summary>
internal sealed class Workers
{
    private const int ReportsPerStage = 100;

    private readonly IProgress<double>? progress;
    private readonly ParallelOptions oneThread;

    public Workers(ConvolutionOptions options)
    {
        Check(options);
        progress = options.Progress;
        CancellationToken token = options.CancellationToken;
        AllThreads = new() { MaxDegreeOfParallelism = options.MaxThreads ?? -1, CancellationToken = token };
        oneThread = new() { MaxDegreeOfParallelism = 1, CancellationToken = token };
    }

    public Workers(ParallelOptions parallel, IProgress<double>? progress = null)
        : this(new ConvolutionOptions
        {
            MaxThreads = parallel.MaxDegreeOfParallelism > 0 ? parallel.MaxDegreeOfParallelism : null,
            CancellationToken = parallel.CancellationToken,
            Progress = progress,
        })
    {
    }

    public ParallelOptions AllThreads { get; }

    public static void Check(ConvolutionOptions options)
    {
        if (options.MaxThreads < 1)
            throw new ArgumentException("The number of threads must be at least 1, or null to use every core.");
        if (!Enum.IsDefined(options.Method))
            throw new ArgumentException($"There is no convolution method {options.Method}.");
        options.CancellationToken.ThrowIfCancellationRequested();
    }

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
