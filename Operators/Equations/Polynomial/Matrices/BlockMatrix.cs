namespace FastFred.Operators;

/// <summary>
/// One factor of a term as a matrix in the orthonormal basis, with a block for each pair of panels. A column is made
/// when it is first needed, and kept. Only one thread may use it at a time.
/// </summary>
/// <param name="blocks">The block to each panel (first index) from each panel; null for zero.</param>
/// <param name="first">The lowest degree that is kept.</param>
/// <param name="step">The step between the degrees that are kept: 2 keeps one parity.</param>
internal sealed class BlockMatrix<TScalar, T>(KernelBlock<T>?[,] blocks, int first, int step)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<ShortVector<TScalar>>?[,] columns =
        new List<ShortVector<TScalar>>[blocks.GetLength(0), blocks.GetLength(1)];

    /// <summary>The product with a vector that has a short vector on each panel.</summary>
    public ShortVector<TScalar>[] Apply(ShortVector<TScalar>[] vector)
    {
        var image = new ShortVector<TScalar>[vector.Length];
        List<(TScalar Weight, ShortVector<TScalar> Column)> parts = [];
        for (int target = 0; target < image.Length; target++)
        {
            (int start, int end) = (int.MaxValue, 0);
            for (int source = 0; source < vector.Length; source++)
            {
                for (int i = 0; i < vector[source].Length && blocks[target, source] is not null; i++)
                {
                    ShortVector<TScalar> column = Column(target, source, vector[source].Start + i);
                    if (column.Length == 0)
                        continue;
                    parts.Add((vector[source].Entries![i], column));
                    (start, end) = (Math.Min(start, column.Start), Math.Max(end, column.End));
                }
            }

            if (parts.Count == 0)
                continue;
            var sum = new TScalar[end - start];
            foreach ((TScalar weight, ShortVector<TScalar> column) in parts)
                Vectors<TScalar, T>.AddScaled(weight, column.Entries, sum.AsSpan(column.Start - start));
            image[target] = new(start, sum);
            parts.Clear();
        }

        return image;
    }

    private ShortVector<TScalar> Column(int target, int source, int index)
    {
        List<ShortVector<TScalar>> known = columns[target, source] ??= [];
        while (known.Count <= index)
            known.Add(Column(blocks[target, source]!, first + known.Count * step));
        return known[index];
    }

    private ShortVector<TScalar> Column(KernelBlock<T> block, int n)
    {
        (int top, int bottom) = block.RowsOf(n);
        int start = (top - first + step - 1) / step, end = (bottom - first + step - 1) / step;
        if (end <= start)
            return default;
        var entries = new TScalar[end - start];
        block.WriteColumn<TScalar>(n, first + start * step, step, entries);
        return new(start, entries);
    }
}
