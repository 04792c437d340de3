using System.Globalization;
using FastFred.Cli.Plots;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Paper;

/// <summary>
/// A wild function of degree 2000 smoothed by a heat kernel of degree 65, against the same coefficients convolved in
/// Octuple and by Hale and Townsend's method.
/// </summary>
internal static class WeierstrassExample
{
    private const string Claim = "shown in a figure";
    private const ConvolutionMode Mode = ConvolutionMode.Valid;

    public static void Run<T>(PaperReport<T> report)
        where T : struct, IFloatingPointIeee754<T>
    {
        static T Number(string digits) => T.Parse(digits, NumberStyles.Float, CultureInfo.InvariantCulture);
        T fourT = Number("4e-7"), reach = Number("3e-3");
        T start = Number("0.2885554757"), end = Number("0.3549060246");
        Fun<T> f = Fun.Interpolate<T>(x => T.Sin(T.One / x) * T.Sin(T.One / T.Sin(T.One / x)), start, end, 2000);
        Fun<T> g = Fun.Interpolate<T>(x => T.Exp(-x * x / fourT) / T.Sqrt(T.Pi * fourT), -reach, reach, 65);

        var options =
            new ConvolutionOptions { MaxThreads = report.Job.Threads, CancellationToken = report.Job.Cancellation };
        Fun<T> h = f.Convolve(g, Mode, options);
        List<ErrorCurve<Octuple>> curves = [];
        void Add(string label, string quantity, FunctionErrorReport errors)
        {
            report.PrintError(quantity, errors.AbsoluteError, Claim);
            curves.Add(new(label, errors.Points, errors.Errors));
        }

        Fun<T> other = f.Convolve(g, Mode, options with { Method = ConvolutionMethod.HaleTownsend });
        Add("against Hale–Townsend", "largest difference from Hale-Townsend",
            Verification.CompareSeries(h, other.ToPrecision<Octuple>(), options.CancellationToken));
        if (typeof(T) == typeof(Octuple))
            report.Job.Note("No precision is wider than octuple, so the comparison is with Hale-Townsend alone.");
        else
            Add("against octuple", "largest error against octuple", Verification.Convolution(f, g, Mode, options));

        report.Draw("weierstrass", path => FunctionPlot.Save(path, [("f", f), ("g", g), ("f ∗ g", h)]));
        report.Draw("weierstrass-error", path => ErrorPlot.Save(path, curves, title: "The Weierstrass example"));
    }
}
