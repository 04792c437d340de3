using FastFred.Cli.Plots;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Paper;

/// <summary>
/// Love's equation y(t) − (1/π) ∫₀¹ y(s) / (1 + (t − s)²) ds = f(t) on [0, 5], with f chosen so that y = 1.
/// </summary>
internal static class LoveExample
{
    private const int End = 5, Intervals = 500;

    public static void Run<T>(PaperReport<T> report)
        where T : struct, IFloatingPointIeee754<T>
    {
        T end = T.CreateChecked(End);
        Fun<T> kernel = Fun.Approximate<T>(x => T.One / (T.One + x * x), -T.One, end);
        Fun<T> rightSide = Fun.Approximate<T>(t => T.One - (T.Atan(T.One - t) + T.Atan(t)) / T.Pi, T.Zero, end);
        Fun<T> y = IntegralEquation.Fredholm<T>(kernel, new(T.Zero, T.One), T.One / T.Pi, report.Job.Cancellation)
            .Solve(rightSide, report.Job.Cancellation).Function;

        // Evaluated in Octuple, the error is that of the solution, free of the rounding of values near 1.
        Fun<Octuple> wide = y.ToPrecision<Octuple>();
        Octuple[] points = [.. Enumerable.Range(0, Intervals + 1).Select(k => (Octuple)(k * End) / Intervals)];
        Octuple[] errors = Array.ConvertAll(points, t => Octuple.Abs(wide[t] - 1));
        report.PrintError("largest error of the solution", errors.Max(), "in the last digit only");
        report.Draw("love-error", path =>
            ErrorPlot.Save<Octuple>(path, [new("|y − 1|", points, errors)], "t", "Love's equation"));
    }
}
