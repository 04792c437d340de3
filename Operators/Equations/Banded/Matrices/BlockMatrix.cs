using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Panels;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>
/// One factor of a term as a matrix in the orthonormal basis, with a block for each pair of panels. A column is made
/// when it is needed, and kept while the band can reach it. Only one thread may use it at a time.
/// </summary>
/// <param name="blocks">The block to each panel (first index) from each panel; null for zero.</param>
/// <param name="first">The lowest degree that is kept.</param>
/// <param name="step">The step between the degrees that are kept: 2 keeps one parity.</param>
/// <param name="window">How many neighbouring columns of a block are in use at once.</param>
internal sealed class BlockMatrix<TScalar, T>(KernelBlock<T>?[,] blocks, int first, int step, int window)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<(int Index, ShortVector<TScalar> Column)>?[,] columns =
        new List<(int, ShortVector<TScalar>)>[blocks.GetLength(0), blocks.GetLength(1)];

    /// <summary>The product with a vector that has a short vector on each panel.</summary>
    public ShortVector<TScalar>[] Apply(ShortVector<TScalar>[] vector)
    {
        var image = new ShortVector<TScalar>[vector.Length];
        for (int target = 0; target < image.Length; target++)
            image[target] = Apply(vector, target);
        return image;
    }

    private ShortVector<TScalar> Apply(ShortVector<TScalar>[] vector, int target)
    {
        (int start, int end, int count) = (int.MaxValue, 0, 0);
        (TScalar Weight, ShortVector<TScalar> Column) last = default;
        for (int source = 0; source < vector.Length; source++)
        {
            for (int i = 0; i < vector[source].Length && blocks[target, source] is not null; i++)
            {
                if (Column(target, source, vector[source].Start + i) is not { Length: > 0 } column)
                    continue;
                (start, end) = (Math.Min(start, column.Start), Math.Max(end, column.End));
                (last, count) = ((vector[source].Entries![i], column), count + 1);
            }
        }

        // Most often the vector only picks out a column.
        if (count == 0 || (count == 1 && last.Weight.Real == T.One && T.IsZero(last.Weight.Imaginary)))
            return last.Column;
        var sum = new TScalar[end - start];
        for (int source = 0; source < vector.Length; source++)
        {
            for (int i = 0; i < vector[source].Length && blocks[target, source] is not null; i++)
            {
                TScalar weight = vector[source].Entries![i];
                if (Column(target, source, vector[source].Start + i) is { Length: > 0 } column)
                    Vectors<TScalar, T>.AddScaled(weight, column.Entries, sum.AsSpan(column.Start - start));
            }
        }

        return new(start, sum);
    }

    private ShortVector<TScalar> Column(int target, int source, int index)
    {
        List<(int Index, ShortVector<TScalar> Column)> known = columns[target, source] ??= [];
        int place = index % window;
        while (known.Count <= place)
            known.Add((-1, default));
        if (known[place].Index != index)
            known[place] = (index, Column(blocks[target, source]!, first + index * step));
        return known[place].Column;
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
