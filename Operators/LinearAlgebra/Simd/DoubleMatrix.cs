namespace FastFred.Operators;

/// <summary>A matrix seen as plain doubles, in which a complex entry takes two rows.</summary>
internal readonly ref struct DoubleMatrix(Span<double> entries, int rows, int columns, int stride)
{
    private readonly Span<double> entries = entries;

    public int Rows => rows;

    public int Columns => columns;

    public int Stride => stride;

    /// <summary>The storage from this entry on.</summary>
    public Span<double> From(int row, int column) => entries[(column * stride + row)..];
}
