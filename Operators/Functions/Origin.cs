namespace FastFred.Operators;

/// <summary>
/// Where a function of polynomial pieces came from. A polynomial is accurate only beside its largest value, so far
/// smaller values are fetched from here. Nothing is computed until one is asked for.
/// </summary>
internal sealed class Origin<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // An origin keeps its inputs alive and is sharpened through them, so a long chain starts afresh.
    private const int LongestChain = 64;

    private readonly Lazy<Fun<T>?> sharp;

    /// <param name="sharpen">Builds the function with every value accurate beside the values nearby.</param>
    public Origin(Func<Fun<T>> sharpen) => sharp = new(() =>
    {
        try
        {
            return sharpen();
        }
        catch (Exception failure) when (failure is NumericalException or ArgumentException)
        {
            // The polynomials still stand, with errors that say what they are worth.
            return null;
        }
    });

    public Fun<T>? Sharp => sharp.Value;

    /// <summary>Improves the values at some points, or gives null if <see cref="Sharp"/> is the cheaper way.</summary>
    public Func<T[], Sample<T>[], Sample<T>[]?>? Improve { get; init; }

    /// <summary>The relative error of the inputs, which no second look can remove.</summary>
    public T Noise { get; init; }

    /// <summary>Whether the pieces were cut short for narrow features, at points where nothing breaks.</summary>
    public bool IsSplit { get; init; }

    private int Chain { get; init; }

    /// <summary>The origin of a result of these inputs, or null at the end of a long chain.</summary>
    public static Origin<T>? Of(
        Fun<T>[] inputs, T noise, Func<Fun<T>> sharpen, Func<T[], Sample<T>[], Sample<T>[]?>? improve = null)
    {
        int chain = 1 + inputs.Max(input => input.Origin?.Chain ?? 0);
        return chain > LongestChain ? null : new(sharpen)
        {
            Improve = improve,
            Noise = noise,
            IsSplit = Array.Exists(inputs, input => input.Origin?.IsSplit == true),
            Chain = chain,
        };
    }

    /// <summary>Whether an error is as small beside this size as a second look could be expected to make it.</summary>
    public static bool IsAccurate(T error, T size, T noise) =>
        error <= size * T.Max(T.ScaleB(Rounding<T>.Epsilon, 9), T.ScaleB(noise, 4));
}
