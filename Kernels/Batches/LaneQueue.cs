using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Batches;

/// <summary>Work on short series that adds its result to an array, and runs <see cref="SeriesBatch{T}"/>.</summary>
internal interface ILaneJob<TSelf, T>
    where TSelf : struct, ILaneJob<TSelf, T>
{
    /// <summary>Runs at most one job in each lane.</summary>
    static abstract void Run<TLanes>(ReadOnlySpan<TSelf> jobs)
        where TLanes : struct, ILanes<TLanes, T>;
}

/// <summary>Holds jobs until they fill the lanes. Their results are complete only after <see cref="Flush"/>.</summary>
internal sealed class LaneQueue<TJob, T>
    where TJob : struct, ILaneJob<TJob, T>
    where T : INumber<T>
{
    private TJob[]? jobs;
    private int count;

    public void Add(TJob job)
    {
        (jobs ??= new TJob[SeriesBatch<T>.Width])[count++] = job;
        if (count == jobs.Length)
            Flush();
    }

    public void Flush()
    {
        if (count > 0)
            Lanes.Run<T, Kernel>(new(jobs.AsSpan(0, count)), Lanes.Widest);
        count = 0;
    }

    private readonly ref struct Kernel(ReadOnlySpan<TJob> jobs) : ILaneKernel<T>
    {
        private readonly ReadOnlySpan<TJob> jobs = jobs;

        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T> => TJob.Run<TLanes>(jobs);
    }
}
