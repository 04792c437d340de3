using System.CommandLine;
using System.Globalization;
using FastFred.Cli.Frame;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Commands.Spectra;

/// <summary>A command about the operator that convolves with a kernel on one interval.</summary>
internal abstract class OperatorCommand : Calculation
{
    private readonly Option<string> kernel =
        Syntax.Required("--kernel", "K", "The kernel: a formula alone, or a function that covers [a-b,b-a].");

    private readonly Option<string> on = Syntax.Required("--on", "[a,b]", "The interval on which the operator acts.");

    protected OperatorCommand(string name, string description, ResultKind kind)
        : base(name, description, kind)
    {
        Add(kernel);
        Add(on);
    }

    /// <summary>An error or a bound to two digits, however far beyond the range of double it is.</summary>
    protected static string Brief<T>(T x)
        where T : struct, IFloatingPointIeee754<T> => x.ToString("0.0e+0", CultureInfo.InvariantCulture);

    /// <summary>The number of digits that a relative error leaves.</summary>
    protected static int Digits<T>(T relativeError)
        where T : struct, IFloatingPointIeee754<T> => Math.Max(0, int.CreateSaturating(-T.Log10(relativeError)));

    /// <summary>The warning for a number with a large relative error.</summary>
    protected static string Distrust<T>(string subject, T relativeError)
        where T : struct, IFloatingPointIeee754<T> => Digits(relativeError) switch
        {
            0 => "Trust no more than the magnitude",
            1 => "Trust only 1 digit",
            int digits => $"Trust only {digits} digits",
        } + $" of {subject}. A wider --precision gives more.";

    /// <summary>Whether a relative error takes more than half the digits of the precision.</summary>
    protected static bool IsPoor<T>(T relativeError)
        where T : struct, IFloatingPointIeee754<T> => relativeError > T.Sqrt(Precisions.Epsilon<T>());

    /// <summary>Asks the operator a question, under a progress bar if someone is watching.</summary>
    protected TResult Study<T, TResult>(Job<T> job, string label, Func<ConvolutionOperator<T>, TResult> question)
        where T : struct, IFloatingPointIeee754<T>
    {
        ConvolutionOperator<T> built = Operator(job);
        return job.WithProgress(label, progress => question(new(built.Kernel, built.Interval) { Progress = progress }));
    }

    protected ConvolutionOperator<T> Operator<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        Interval<T> interval = job.Interval(on), needed = new(-interval.Length, interval.Length);
        PreparedFormula<T> argument = job.Prepare(kernel, needed);
        long size = argument.StatedDegree(within: needed) + 1;
        InputLimits.CheckMatrix<ComplexNumber<T>>(size * size);
        return new(job.Kernel(kernel, needed, argument), interval);
    }
}
