namespace FastFred.Operators;

/// <summary>
/// The infinite matrix of a convolution operator in the orthonormal basis. With p panels, degree n on panel q has the
/// index np + q, which keeps the matrix banded.
/// </summary>
internal sealed class OperatorMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly KernelBlock<T>[,] blocks;

    /// <summary>Takes the block from each panel (second index) to each panel (first index).</summary>
    public OperatorMatrix(KernelBlock<T>[,] blocks)
    {
        this.blocks = blocks;
        Panels = blocks.GetLength(0);
        Bandwidth = Panels * (blocks.Cast<KernelBlock<T>>().Max(block => block.Bandwidth) + 1) - 1;
        IsReal = blocks.Cast<KernelBlock<T>>().All(block => block.IsReal);
    }

    public OperatorMatrix(KernelBlock<T> block)
        : this(new[,] { { block } })
    {
    }

    public int Panels { get; }

    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public int Bandwidth { get; }

    public bool IsReal { get; }

    /// <summary>Whether the matrix vanishes beyond its first <see cref="Bandwidth"/> rows and columns.</summary>
    public bool IsFinite => Panels == 1 && blocks[0, 0] is FredholmBlock<T>;

    /// <summary>Whether the entries with an odd sum of row and column are mere rounding errors.</summary>
    public bool KeepsParity => Panels == 1 && blocks[0, 0].IsEven;

    /// <summary>Writes the entries of a column in the rows first, first + step, and so on.</summary>
    public void WriteColumn<TScalar>(int column, int first, int step, Span<TScalar> destination)
        where TScalar : struct, IScalar<TScalar, T>
    {
        (int n, int source) = Math.DivRem(column, Panels);
        T weight = OrthonormalBasis<T>.Weight(n);
        for (int i = 0, row = first; i < destination.Length; i++, row += step)
        {
            (int m, int target) = Panels == 1 ? (row, 0) : Math.DivRem(row, Panels);
            (T real, T imaginary) = blocks[target, source][m, n];
            destination[i] = TScalar.FromParts(real, imaginary) * (weight / OrthonormalBasis<T>.Weight(m));
        }
    }

    /// <summary>The submatrix whose rows and columns are first, first + step, and so on.</summary>
    public DenseMatrix<TScalar> Section<TScalar>(
        int rows, int columns, int first, int step, CancellationToken cancellation)
        where TScalar : struct, IScalar<TScalar, T>
    {
        var section = new DenseMatrix<TScalar>(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            int top = Math.Clamp(j - Bandwidth / step, 0, rows);
            int end = Math.Clamp(Bandwidth / step + 1 + (IsFinite ? -j : j), top, rows);
            WriteColumn(first + j * step, first + top * step, step, section.Column(j)[top..end]);
        }

        return section;
    }

    /// <summary>The image on one panel of the Legendre series on all of them, computed without the matrix.</summary>
    public Series<T> Apply(IReadOnlyList<Series<T>> function, int target, CancellationToken cancellation) =>
        Enumerable.Range(0, Panels).Aggregate(
            Series<T>.Zero, (sum, source) => sum + blocks[target, source].Apply(function[source], cancellation));
}
