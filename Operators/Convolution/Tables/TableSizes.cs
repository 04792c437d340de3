using System.Runtime.CompilerServices;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Numbers;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>The size and the error of the values on each cell of a table, in units of a power of two.</summary>
internal sealed class TableSizes<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Takes the arrays, and scales them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TableSizes(T[] sizes, T[] errors)
    {
        foreach (T size in sizes)
            Largest = size > Largest ? size : Largest;
        if (!T.IsFinite(Largest))
            throw RangeChecks<T>.Overflow();
        Exponent = T.IsZero(Largest) ? 0 : T.ILogB(T.Max(Largest, Rounding<T>.Floor));
        T factor = Factor = T.ScaleB(T.One, -Exponent);
        for (int cell = 0; cell < sizes.Length; cell++)
            (sizes[cell], errors[cell]) = (factor * (sizes[cell] + errors[cell]), factor * errors[cell]);
        Cells = (sizes, errors);
    }

    public T Largest { get; }

    public int Exponent { get; }

    /// <summary>2^−<see cref="Exponent"/></summary>
    public T Factor { get; }

    public (T[] Sizes, T[] Errors) Cells { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TableSizes<T> Of(PieceTable<T> table)
    {
        T[] sizes = new T[table.Count], errors = new T[table.Count];
        for (int cell = 0; cell < sizes.Length; cell++)
            errors[cell] = table.ValueErrorOn(cell, sizes[cell] = table.SizeOn(cell));
        return new(sizes, errors);
    }

    /// <summary>Multiplies by a length and by the units of two tables, none of which need be in range alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(TableSizes<T> other, T length, T[] entries)
    {
        int lengthExponent = T.ILogB(length), exponent = Exponent + other.Exponent + lengthExponent;
        T first = T.ScaleB(length, exponent / 2 - lengthExponent), second = T.ScaleB(T.One, exponent - exponent / 2);
        for (int k = 0; k < entries.Length; k++)
            entries[k] = entries[k] * first * second;
        if (NumberTraits<T>.FirstNonFinite(entries) >= 0)
            throw RangeChecks<T>.Overflow();
    }
}
