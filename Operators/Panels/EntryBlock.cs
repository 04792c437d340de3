using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>A block whose entries are as quick to find one by one as a column at a time.</summary>
internal abstract class EntryBlock<T> : KernelBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>An entry of the matrix on Legendre coefficients.</summary>
    protected abstract ComplexNumber<T> this[int row, int column] { get; }

    public sealed override void WriteColumn<TScalar>(int column, int first, int step, Span<TScalar> destination)
    {
        T weight = OrthonormalBasis<T>.Weight(column);
        for (int i = 0, row = first; i < destination.Length; i++, row += step)
        {
            (T real, T imaginary) = this[row, column];
            destination[i] = TScalar.FromParts(real, imaginary) * (weight / OrthonormalBasis<T>.Weight(row));
        }
    }
}
