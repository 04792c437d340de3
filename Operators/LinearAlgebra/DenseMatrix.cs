namespace FastFred.Operators.LinearAlgebra;

/// <summary>
/// A column-major matrix, or a block of one. Copies of this struct and its blocks share their entries.
/// </summary>
internal readonly struct DenseMatrix<TScalar>
    where TScalar : struct
{
    private readonly TScalar[] entries;
    private readonly int offset;

    /// <summary>A matrix of zeros.</summary>
    /// <exception cref="NumericalException">The matrix would not fit in memory.</exception>
    public DenseMatrix(int rows, int columns)
        : this(MatrixMemory.Allocate<TScalar>(rows, columns), 0, rows, columns, rows)
    {
    }

    private DenseMatrix(TScalar[] entries, int offset, int rows, int columns, int stride) =>
        (this.entries, this.offset, Rows, Columns, Stride) = (entries, offset, rows, columns, stride);

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The distance in <see cref="Entries"/> from one column to the next.</summary>
    public int Stride { get; }

    /// <summary>The storage from the first entry to the last, which for a block includes the gaps.</summary>
    public Span<TScalar> Entries => Columns == 0 ? default : entries.AsSpan(offset, (Columns - 1) * Stride + Rows);

    public ref TScalar this[int row, int column] => ref entries[offset + column * Stride + row];

    /// <summary>The matrix with the given entry at each row and column.</summary>
    public static DenseMatrix<TScalar> Of(int rows, int columns, Func<int, int, TScalar> entry)
    {
        var matrix = new DenseMatrix<TScalar>(rows, columns);
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
                matrix[row, column] = entry(row, column);
        }

        return matrix;
    }

    /// <summary>The first columns of the identity. The scalar type has no 1 of its own here.</summary>
    public static DenseMatrix<TScalar> Identity(int rows, int columns, TScalar one)
    {
        var matrix = new DenseMatrix<TScalar>(rows, columns);
        for (int i = 0; i < columns; i++)
            matrix[i, i] = one;
        return matrix;
    }

    public Span<TScalar> Column(int column) => entries.AsSpan(offset + column * Stride, Rows);

    public DenseMatrix<TScalar> Block(Range rows, Range columns)
    {
        (int row, int height) = rows.GetOffsetAndLength(Rows);
        (int column, int width) = columns.GetOffsetAndLength(Columns);
        return new(entries, offset + column * Stride + row, height, width, Stride);
    }

    /// <summary>A matrix with the same entries in storage of its own.</summary>
    public DenseMatrix<TScalar> Copy()
    {
        var copy = new DenseMatrix<TScalar>(Rows, Columns);
        for (int column = 0; column < Columns; column++)
            Column(column).CopyTo(copy.Column(column));
        return copy;
    }
}
