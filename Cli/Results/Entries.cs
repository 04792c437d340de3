using FastFred.Cli.Plots;

namespace FastFred.Cli.Results;

/// <summary>The entries of a matrix with their places.</summary>
internal static class Entries
{
    public static IEnumerable<(int Row, int Column, T Value)> Of<T>(T[,] matrix) =>
        matrix.Cast<T>().Select((value, k) => (k / matrix.GetLength(1), k % matrix.GetLength(1), value));

    public static T[,] Tabulate<T>(int rows, int columns, Func<int, int, T> entry)
    {
        var matrix = new T[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                matrix[row, column] = entry(row, column);
        }
        return matrix;
    }

    /// <summary>The range of the nonzero magnitudes in powers of ten, for a colour scale that figures share.</summary>
    public static (double Least, double Greatest) DecadesOf<T>(params T[][,] matrices)
        where T : struct, IFloatingPointIeee754<T>
    {
        double[] decades =
            [.. matrices.SelectMany(matrix => matrix.Cast<T>()).Select(Decades.Of).Where(double.IsFinite)];
        return (decades.Min(), decades.Max());
    }
}
