using System.Runtime.CompilerServices;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Refuses a matrix that is too large before any of it is allocated.</summary>
internal static class MatrixMemory
{
    public static TScalar[] Allocate<TScalar>(int rows, int columns)
    {
        Require<TScalar>(rows, columns);
        return new TScalar[rows * columns];
    }

    /// <exception cref="NumericalException">
    /// It would pass <see cref="Limits.MaxMatrixBytes"/>. The inner exception is the usual one for a limit.
    /// </exception>
    public static void Require<TScalar>(long rows, long columns)
    {
        try
        {
            if ((double)rows * columns * Unsafe.SizeOf<TScalar>() > Limits.MaxMatrixBytes)
                Limits.RequireBytes<TScalar>((double)rows * columns, $"A matrix of {rows} by {columns}");
        }
        catch (ArgumentException limit)
        {
            throw new NumericalException($"The problem needs too much memory. {limit.Message}", limit);
        }
    }
}
