namespace FastFred.Operators;

/// <summary>Settings for a <see cref="Deconvolution"/>.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed record DeconvolutionOptions<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The interval outside which u is zero. By default it is the range of the data.</summary>
    public Interval<T>? Interval { get; init; }

    /// <summary>
    /// The standard deviation of a sample's error, from which λ is chosen. Without it, λ is chosen by cross-validation.
    /// </summary>
    public T? Noise { get; init; }

    /// <summary>A λ to use in place of a chosen one.</summary>
    public T? Parameter { get; init; }

    /// <summary>Whether u is held to be at least 0.</summary>
    public bool Nonnegative { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken CancellationToken { get; init; }
}
