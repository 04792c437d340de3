using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Kernels;
using FastFred.Precision;

namespace FastFred.Cli.Paper;

/// <summary>
/// The errors in R for M = 39, r = 2 and all coefficients 1: by naive recursion, and by the stable one.
/// </summary>
internal static class RecursionExample
{
    private const int Size = 40, Ratio = 2;

    public static void Run<T>(PaperReport<T> report)
        where T : struct, IFloatingPointIeee754<T>
    {
        Octuple[,] exact = FredholmReference.ByQuadrature<Octuple>([.. Enumerable.Repeat(Octuple.One, Size)], Ratio);
        Octuple[,] Errors(T[,] matrix) =>
            Entries.Tabulate(Size, Size, (m, n) => Octuple.Abs(Octuple.CreateChecked(matrix[m, n]) - exact[m, n]));

        T[] kernel = [.. Enumerable.Repeat(T.One, Size)];
        Octuple[,] naive = Errors(FredholmReference.ByRightwardRecursion<T>(kernel, T.CreateChecked(Ratio)));
        Octuple[,] stable = Errors(new FredholmMatrix<T>(kernel, T.CreateChecked(Ratio)).ToDense());

        var (row, column, worst) = Entries.Of(naive).MaxBy(entry => entry.Value);
        report.PrintError("largest error of the rightward recursion", worst, "2.7098e+30");
        report.Print("place of that error", $"row {row} column {column}", "row 1 column 37");
        report.PrintError("error at row 1 column 37", naive[1, 37], "2.7098e+30");
        report.PrintError("largest error of the stable recursion", stable.Cast<Octuple>().Max(), "2.3e-16");
        if (typeof(T) == typeof(Octuple))
            report.Job.Note("The reference is quadrature in octuple, so the stable error includes its rounding too.");

        var scale = Entries.DecadesOf(naive, stable);
        report.Draw(
            "recursion-naive", path => MatrixPlot.Save(path, naive, null, "Error of the rightward recursion", scale));
        report.Draw(
            "recursion-stable", path => MatrixPlot.Save(path, stable, null, "Error of the stable recursion", scale));
    }
}
