using System.Runtime.CompilerServices;

namespace FastFred.Operators;

/// <summary>Refuses a matrix that is too large before any of it is allocated.</summary>
internal static class MatrixMemory
{
    // An algorithm holds a few matrices of one size at a time, so each may take a quarter of the memory.
    private static readonly long Limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4;

    public static TScalar[] Allocate<TScalar>(int rows, int columns)
    {
        Require<TScalar>(rows, columns);
        return new TScalar[rows * columns];
    }

    /// <exception cref="NumericalException">A matrix of this size would not fit.</exception>
    public static void Require<TScalar>(long rows, long columns)
    {
        double count = (double)rows * columns, bytes = count * Unsafe.SizeOf<TScalar>();
        // Complex entries are also addressed as twice as many real ones.
        if (count > Array.MaxLength / 2 || bytes > Limit)
        {
            throw new NumericalException(FormattableString.Invariant(
                $"The problem needs a {rows} by {columns} matrix ({bytes / 1e9:0.##} GB), more than memory allows. ")
                + "Use a shorter interval, a smoother kernel or a lower precision.");
        }
    }
}
