namespace FastFred.Kernels.Simd;

/// <summary>Which of a kernel's two methods runs. Tests and studies force one.</summary>
internal enum Method
{
    BySize,
    Quadratic,
    Fast,
}

/// <summary>How a kernel runs. The threads never change a result, and the rest only by rounding.</summary>
internal readonly record struct Execution(LaneWidth Width, int Threads, CancellationToken Cancellation = default)
{
    public static Execution Default => new(Lanes.Widest, Environment.ProcessorCount);

    public Method Method { get; init; }

    /// <summary>Whether the first columns are swept line by line: slower than giant steps, but more accurate.</summary>
    public bool TakesEveryStep { get; init; }

    public static Execution From(ParallelOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        int limit = options.MaxDegreeOfParallelism > 0 ? options.MaxDegreeOfParallelism : int.MaxValue;
        return new(Lanes.Widest, Math.Min(limit, Environment.ProcessorCount), options.CancellationToken);
    }

    /// <summary>Whether to take a sub-quadratic method. They work in double, so they serve no wider type.</summary>
    public bool GoesFast<T>(bool isLarge) =>
        (typeof(T) == typeof(double) || typeof(T) == typeof(float))
        && (Method == Method.BySize ? isLarge : Method == Method.Fast);
}
