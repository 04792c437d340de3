namespace FastFred.Operators;

/// <summary>The estimate that a <see cref="Deconvolution"/> gives, with figures that say what it is worth.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class DeconvolutionResult<T>
    where T : struct, IFloatingPointIeee754<T>
{
    internal DeconvolutionResult()
    {
    }

    /// <summary>The estimate u. The error of each piece is four standard errors there.</summary>
    public Fun<T> Function { get; internal init; } = null!;

    /// <summary>The weight λ of the slope of u against the misfit.</summary>
    public T Parameter { get; internal init; }

    /// <summary>The root mean square of the differences between the data and their fit.</summary>
    public T Misfit { get; internal init; }

    /// <summary>The noise for which λ was chosen: as given, or else as estimated from the misfit.</summary>
    public T Noise { get; internal init; }

    /// <summary>
    /// The length of the interval over the number of independent values of u that the data fix. Details narrower than
    /// this are smoothed away.
    /// </summary>
    public T Resolution { get; internal init; }

    /// <summary>
    /// The standard error of u at a typical point, if u is as rough as λ supposes. It is a statistical guide, not a
    /// bound: at a jump or a spike the error is larger.
    /// </summary>
    public T Uncertainty { get; internal init; }

    /// <summary>Reasons to doubt the result, each a sentence or two with its remedy.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The points in ascending order, each with its measurement and the value there of k ∗ u.</summary>
    public IReadOnlyList<(T X, ComplexNumber<T> Data, ComplexNumber<T> Fit)> Samples => Fitted.Value;

    // The fit costs a second pass over the matrix, and only a plot needs it.
    internal Lazy<(T, ComplexNumber<T>, ComplexNumber<T>)[]> Fitted { get; init; } = null!;
}
