using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Formulas;
using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred deconv</c>: a regularised solution of a convolution equation of the first kind.</summary>
internal sealed class DeconvCommand : Calculation
{
    private readonly Argument<string> data = Syntax.Argument("DATA", "A file of samples, or any other function.");
    private readonly Option<string> kernel = Syntax.Required(
        "--kernel", "K", "A formula alone, or a function that is zero outside its interval.");
    private readonly Option<string> interval = Syntax.Value(
        "--on", "[a,b]", "The interval outside which u is zero. [default: the range of DATA]");
    private readonly Option<string> noise = Syntax.Value(
        "--noise", "S", "The standard deviation of a sample's error. [default: found by cross-validation]");
    private readonly Option<string> parameter = Syntax.Value(
        "--parameter", "L", "The weight of the slope of u against the misfit. [default: chosen from the noise]");
    private readonly Option<bool> nonnegative = Syntax.Flag("--nonnegative", "Hold u to be at least 0.");

    public DeconvCommand()
        : base("deconv", "Estimate the function u whose convolution with K fits DATA.", ResultKind.Function)
    {
        Add(data);
        Add(kernel);
        Add(interval);
        Add(noise);
        Add(parameter);
        Add(nonnegative);
        Examples =
        [
            "deconv 'exp(-x^2/10) on [-20,20]' --kernel 'exp(-x^2/2)/sqrt(2*pi)' --at 0,1",
            "deconv 'x*exp(-x) on [0,9]' --kernel 'exp(-x) on [0,9]' --noise 1e-3 --nonnegative --plot u.svg",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        var options = new DeconvolutionOptions<T>
        {
            Interval = job.Has(interval) ? job.Interval(interval) : null,
            Noise = job.Has(noise) ? job.Real(noise) : null,
            Parameter = job.Has(parameter) ? job.Real(parameter) : null,
            Nonnegative = job.Flag(nonnegative),
            CancellationToken = job.Cancellation,
        };
        PreparedFormula<T> argument = job.Prepare(data);
        Fun<T> d = Data(job, argument);
        DeconvolutionResult<T> result = Deconvolution.Solve(d, Kernel(job, d.Domain, options), options);
        Report(job, result, options);

        // A logarithmic axis is left to the usual plot of functions.
        bool isLogarithmic = job.Has(CommonOptions.LogName);
        return new FunctionResult<T>(result.Function)
        {
            IsStatistical = true,
            Label = "solution",
            IsContinuous = true,
            Plot = isLogarithmic ? null : path => DeconvolutionPlot.Save(path, result),
            Inputs = isLogarithmic ? [("data", d), ("fit", Fit(result))] : [],
            Grid = argument.Samples is null ? null
                : options.Interval is null ? argument.Samples.X.ToArray()
                : OutputPoints<T>.EvenlySpaced(result.Function.Domain, result.Function.Pieces.Count + 1),
        };
    }

    private static Fun<T> Fit<T>(DeconvolutionResult<T> result)
        where T : struct, IFloatingPointIeee754<T> => Fun.FromSamples<T>(
        [.. result.Samples.Select(sample => sample.X)], result.Samples.Select(sample => sample.Fit).ToArray());

    private static void Report<T>(Job<T> job, DeconvolutionResult<T> result, DeconvolutionOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        string choice = options.Parameter is not null ? "as given"
            : options.Noise == result.Noise ? "from the stated noise"
            : "by cross-validation";
        job.Note($"u: {result.Function}");
        job.Note(Invariant($"parameter {result.Parameter:G3} ({choice}), RMS misfit {result.Misfit:G2}, ")
            + Invariant($"resolution {result.Resolution:G2}"));
        job.Note("This is a regularised estimate, not an exact solution: its values are uncertain by about "
            + Invariant($"{result.Uncertainty:G2}, and details narrower than the resolution are smoothed away."));
        foreach (string warning in result.Warnings)
            job.Warn(warning);
    }

    // Samples are used as they stand, so the usual note on their interpolant would mislead.
    private Fun<T> Data<T>(Job<T> job, PreparedFormula<T> argument)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (argument.Samples is not { } samples)
            return job.Function(data, argument);
        foreach (string note in argument.Notes)
            job.Note(note);
        return samples.ToFun(SampleInterpolation.Linear);
    }

    private Fun<T> Kernel<T>(Job<T> job, Interval<T> range, DeconvolutionOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        Interval<T> source = options.Interval ?? range;
        var needed = new Interval<T>(range.Start - source.End, range.End - source.Start);
        return job.Function(kernel, job.Prepare(kernel, needed));
    }
}
