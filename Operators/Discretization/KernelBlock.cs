namespace FastFred.Operators;

/// <summary>
/// A convolution operator from the Legendre coefficients on one panel to those on another, or the same.
/// </summary>
internal abstract class KernelBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public abstract int Bandwidth { get; }

    public abstract bool IsReal { get; }

    /// <summary>
    /// Whether the kernel is even to rounding, so that on one panel it keeps even and odd degrees apart.
    /// </summary>
    public abstract bool IsEven { get; }

    /// <summary>An entry of the infinite matrix, which is built when it is first needed.</summary>
    public abstract ComplexNumber<T> this[int row, int column] { get; }

    /// <summary>The image of a series, computed without the matrix.</summary>
    public abstract Series<T> Apply(Series<T> function, CancellationToken cancellation);

    protected static ParallelOptions OneThread(CancellationToken cancellation) =>
        new() { MaxDegreeOfParallelism = 1, CancellationToken = cancellation };

    protected static bool AgreeToRounding(Series<T> a, Series<T> b) =>
        OrthonormalBasis<T>.FromLegendre(a + -b).Largest() <= Rounding<T>.Slack(OrthonormalBasis<T>.RootMeanSquare(a));
}
