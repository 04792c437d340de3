using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Results;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred eval</c>: a function as the tool sees it.</summary>
internal sealed class EvalCommand : Calculation
{
    private readonly Argument<string> function =
        Syntax.Argument("F", "The function, such as 'exp(x) on [-2,2]' or h.json.");

    public EvalCommand()
        : base("eval", "Evaluate, save or plot a function.", ResultKind.Function)
    {
        Add(function);
        Examples =
        [
            "eval 'sin(x)/x on [0,pi]' --at 0,pi/2 --precision octuple",
            "eval 'abs(sin(3*x)) on [0,4]' --out f.json",
            "eval 'exp(-x)/sqrt(x) on [0,inf]' --cumulative --at 1 --errors",
            "eval f.json --samples 101 --plot f.svg",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        PreparedFormula<T> argument = job.Prepare(function);
        Fun<T> f = job.Function(function, argument);

        // No interpolant jumps at one of its own samples, of which there may be millions.
        bool isOnSamples = argument.Samples is not null && job.RealPoints() is null && job.SampleCount is null;
        return new FunctionResult<T>(f) { Source = argument, Label = "f", IsContinuous = isOnSamples };
    }
}
