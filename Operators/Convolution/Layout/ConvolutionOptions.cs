using FastFred.Operators.Work;

namespace FastFred.Operators;

/// <summary>Settings for a convolution.</summary>
public sealed record ConvolutionOptions
{
    internal static ConvolutionOptions Default { get; } = new();

    /// <summary>The method for the Fredholm parts.</summary>
    public ConvolutionMethod Method { get; init; }

    /// <summary>The most threads to use, or null for one per core. The result does not depend on it.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Receives the share of the work that is done, from 0 to 1, possibly on a worker thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken CancellationToken { get; init; }

    internal static ConvolutionOptions On(ParallelOptions threads) => new()
    {
        MaxThreads = threads.MaxDegreeOfParallelism > 0 ? threads.MaxDegreeOfParallelism : null,
        CancellationToken = threads.CancellationToken,
    };

    internal void Validate()
    {
        if (MaxThreads < 1)
            throw new ArgumentException("The number of threads must be at least 1, or null to use every core.");
        if (!Enum.IsDefined(Method))
            throw new ArgumentException($"There is no convolution method {Method}.");
        CancellationToken.ThrowIfCancellationRequested();
    }

    internal Workers Workers()
    {
        Validate();
        return new(
            new() { MaxDegreeOfParallelism = MaxThreads ?? -1, CancellationToken = CancellationToken }, Progress);
    }

    /// <summary>The options for work that a later call sets off. A token and progress belong to one call.</summary>
    internal ConvolutionOptions ForLater() => new() { MaxThreads = MaxThreads };
}
