using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Results;
using FastFred.Operators;

namespace FastFred.Cli.Commands.Spectra;

/// <summary>The Fredholm determinant.</summary>
internal sealed class DetCommand : OperatorCommand
{
    private readonly Option<string> lambda = Syntax.Value("--lambda", "L", "A real or complex number. [default: 1]");

    public DetCommand()
        : base("det", "Find the Fredholm determinant det(I - lambda F).", ResultKind.Number)
    {
        Add(lambda);
        EstimatesErrors = true;
        Examples = ["det --kernel 'sin(pi*x)/(pi*x)' --on '[0,2]' --lambda 1"];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        ComplexNumber<T> factor = job.Has(lambda) ? job.Number(lambda) : T.One;
        (ComplexNumber<T> value, T error) =
            Study(job, "determinant", convolution => convolution.Determinant(factor, job.Parallel));
        job.Note($"determinant: error {Brief(error)}");
        if (value == default)
        {
            job.Warn($"The determinant is zero or lost in rounding (modulus below {Brief(error)}) and printed as 0: "
                + "lambda is at or near the reciprocal of an eigenvalue. A wider --precision may resolve it.");
        }
        else if (IsPoor(error / value.Magnitude))
            job.Warn(Distrust("the determinant", error / value.Magnitude));
        return new TableResult<T>(new ValueTable<T>([value]) { Errors = [error] });
    }
}
