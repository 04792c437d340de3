namespace FastFred.Kernels;

/// <summary>How a kernel runs. Only the width can change a result, and only by rounding.</summary>
internal readonly record struct Execution(LaneWidth Width, int Threads, CancellationToken Cancellation = default)
{
    public static Execution Default => new(Lanes.Widest, Environment.ProcessorCount);

    public static Execution From(ParallelOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        int limit = options.MaxDegreeOfParallelism > 0 ? options.MaxDegreeOfParallelism : int.MaxValue;
        return new(Lanes.Widest, Math.Min(limit, Environment.ProcessorCount), options.CancellationToken);
    }
}
