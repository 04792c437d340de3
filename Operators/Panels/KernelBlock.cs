using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>
/// A linear operator from the Legendre coefficients on one panel to those on another, or the same.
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

    /// <summary>The image of a series, computed without the matrix.</summary>
    public abstract Series<T> Apply(Series<T> function, CancellationToken cancellation);

    /// <summary>
    /// Writes a column of the infinite matrix, in the orthonormal basis, in the rows first, first + step, …. The step
    /// is 1 or 2. The matrix is built as it is needed.
    /// </summary>
    public abstract void WriteColumn<TScalar>(int column, int first, int step, Span<TScalar> destination)
        where TScalar : struct, IScalar<TScalar, T>;

    /// <summary>The rows outside which a column vanishes.</summary>
    public virtual (int Start, int End) RowsOf(int column) => (Math.Max(0, column - Bandwidth), column + Bandwidth + 1);

    /// <summary>The same operator as nearly as another precision, less some bits, can tell.</summary>
    public abstract KernelBlock<TOther> Round<TOther>(int droppedBits)
        where TOther : struct, IFloatingPointIeee754<TOther>;

    protected static Series<TOther> Round<TOther>(Series<T> series, int droppedBits)
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        Series<TOther> rounded = series.ToPrecision<TOther>();
        return rounded.WithoutNoise(TOther.ScaleB(rounded.Rms, droppedBits));
    }

    protected static ParallelOptions OneThread(CancellationToken cancellation) =>
        new() { MaxDegreeOfParallelism = 1, CancellationToken = cancellation };

    protected static bool AgreeToRounding(Series<T> a, Series<T> b) =>
        OrthonormalBasis<T>.FromLegendre(a + -b).Largest() <= Rounding<T>.Slack(a.Rms);
}
