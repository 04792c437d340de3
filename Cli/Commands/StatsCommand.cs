using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Operators;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred stats</c>: the integral, moments and quantiles of a function taken as a density.</summary>
internal sealed class StatsCommand : Calculation
{
    private readonly Argument<string> function = Syntax.Argument("F", "The density. Its integral need not be 1.");
    private readonly Option<string> quantiles = Syntax.Value(
        "--quantiles", "p1,p2,...", "Also find the points below which these shares of the integral lie.");
    private readonly Option<bool> noMoments =
        Syntax.Flag("--no-moments", "Leave out the mean and the variance, which a heavy tail may not have.");

    public StatsCommand()
        : base("stats", "Find the integral, mean, variance and quantiles of a function.", ResultKind.Number)
    {
        Add(function);
        Add(quantiles);
        Add(noMoments);
        EstimatesErrors = true;
        Examples =
        [
            "stats 'x^2*exp(-x) on [0,inf]' --quantiles 0.05,0.5,0.95",
            "stats '1/(1+x^2) on [-inf,inf]' --no-moments --quantiles 0.75 --errors",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        T[] shares = job.Has(quantiles) ? job.Reals(quantiles) : [];
        if (!Array.TrueForAll(shares, p => p >= T.Zero && p <= T.One))
            throw new ArgumentException("--quantiles takes shares from 0 to 1, such as 0.95 for 95%.");
        Fun<T> f = job.Function(function);

        // A place may be near 0 by symmetry, so its error is set beside the function's width.
        Interval<T> extent = Extent<T>.Of(f);
        T width = extent.Start < T.Zero && extent.End > T.Zero ? extent.Length : T.Zero;
        List<(string Name, Sample<T> Sample, T Size)> rows = [("integral", f.EstimateIntegral(), T.Zero)];
        if (!job.Flag(noMoments))
            rows.AddRange(("mean", Moment(f.Mean), width), ("variance", Moment(f.Variance), T.Zero));
        rows.AddRange(shares.Select(p => ($"quantile {p}", f.Quantile(p), width)));
        foreach ((string name, Sample<T> sample, T size) in rows)
        {
            if (LostDigits<T>.In(sample.Value.Magnitude + size, sample.Error))
                LostDigits<T>.Warn(job, $"the {name}", sample);
        }

        return new TableResult<T>(new ValueTable<T>([.. rows.Select(row => row.Sample.Value)])
        {
            Names = [.. rows.Select(row => row.Name)],
            ValueColumns = f.IsReal ? ["value"] : ["re", "im"],
            Errors = [.. rows.Select(row => row.Sample.Error)],
        });
    }

    private static Sample<T> Moment<T>(Func<Sample<T>> moment)
        where T : struct, IFloatingPointIeee754<T>
    {
        try
        {
            return moment();
        }
        catch (NumericalException failure)
        {
            throw new NumericalException($"{failure.Message} Add --no-moments for the rest.", failure);
        }
    }
}
