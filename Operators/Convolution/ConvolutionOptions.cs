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
}
