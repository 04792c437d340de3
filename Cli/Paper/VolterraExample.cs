using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Operators;

namespace FastFred.Cli.Paper;

/// <summary>
/// R for exp(x) on [−2, 2], beside Hale's sum of two Volterra matrices, whose cancellation hides its zeros.
/// </summary>
internal static class VolterraExample
{
    // The paper's degree resolves the kernel in double. Wider precisions need their own.
    private const int PaperDegree = 17;

    public static void Run<T>(PaperReport<T> report)
        where T : struct, IFloatingPointIeee754<T>
    {
        T two = T.CreateChecked(2);
        Fun<T> kernel = typeof(T) == typeof(double)
            ? Fun.Interpolate<T>(T.Exp, -two, two, PaperDegree)
            : Fun.Approximate<T>(T.Exp, -two, two);
        var source = new Interval<T>(-T.One, T.One);
        ConvolutionMatrix<T> sum = ConvolutionMatrix.Hale(kernel, source);
        ConvolutionMatrix<T> fredholm = ConvolutionMatrix.Fredholm(kernel, source);
        T[,] hale = Entries.Tabulate(sum.Rows, sum.Columns, (m, n) => sum[m, n].Real);
        T[,] direct =
            Entries.Tabulate(sum.Rows, sum.Columns, (m, n) => m < fredholm.Rows ? fredholm[m, n].Real : T.Zero);

        T Beyond(T[,] matrix) =>
            Entries.Of(matrix).Where(e => e.Row + e.Column > kernel.Degree).Max(e => T.Abs(e.Value));
        T noise = Beyond(hale);
        T[] triangle =
            [.. Entries.Of(direct).Where(e => e.Row + e.Column <= kernel.Degree).Select(e => T.Abs(e.Value))];
        report.Print("degree of the kernel", kernel.Degree, $"{PaperDegree}");
        report.PrintError("largest entry of R beyond the triangle", Beyond(direct), "0");
        report.PrintError("largest entry of Hale's sum beyond the triangle", noise, "machine epsilon or greater");
        report.Print("entries of R's triangle below that",
            $"{triangle.Count(entry => entry < noise)} of {triangle.Length}", "many");
        report.PrintError(
            "largest difference of the matrices",
            Entries.Of(hale).Max(e => T.Abs(e.Value - direct[e.Row, e.Column])),
            "0 in exact arithmetic");

        var scale = Entries.DecadesOf(hale, direct);
        report.Draw("volterra-sum", path => MatrixPlot.Save(path, hale, null, "Sum of two Volterra matrices", scale));
        report.Draw(
            "volterra-fredholm", path => MatrixPlot.Save(path, direct, null, "R by the stable recursion", scale));
    }
}
