using System.CommandLine;
using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Cli;

/// <summary><c>fastfred solve</c>: a convolution integral equation.</summary>
internal sealed class SolveCommand : Calculation
{
    private readonly Option<string> kernel = Syntax.Required(
        "--kernel", "K", "A formula alone, or a function that covers every x-t. It may have a kink or a jump at 0.");
    private readonly Option<string> rightSide = Syntax.Required(
        "--rhs", "F", "The right side, such as '1 on [-1,1]'. Its interval [a,b] is that of the solution.");
    private readonly Option<string> lambda = Syntax.Value(
        "--lambda", "L", "The real or complex factor of the integral. [default: 1]");
    private readonly Option<string> over = Syntax.Value(
        "--over", "[c,d]", "The part of [a,b] that the integral runs over. [default: all of it]");
    private readonly Option<bool> volterra = Syntax.Flag("--volterra", "Integrate from a to x.");
    private readonly Option<bool> firstKind = Syntax.Flag(
        "--first-kind", "With --volterra: solve L * integral of K(x-t) y(t) dt = F(x).");

    public SolveCommand()
        : base("solve", "Solve y(x) - L * integral of K(x-t) y(t) dt = F(x) for y.", ResultKind.Function)
    {
        Add(kernel);
        Add(rightSide);
        Add(lambda);
        Add(over);
        Add(volterra);
        Add(firstKind);
        Examples =
        [
            "solve --kernel '1/(1+x^2)' --rhs '1 on [-1,1]' --lambda 1/pi --at 0,0.5,1",
            "solve --kernel 'exp(-abs(x))' --rhs 'cos(x) on [0,5]' --lambda 0.5 --over [1,2] --plot y.svg",
            "solve --kernel '1+exp(-x)' --rhs 'x on [0,5]' --volterra --first-kind",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        RequireSensibleKind(job);
        ComplexNumber<T> factor = job.Has(lambda) ? job.Number(lambda) : T.One;
        Interval<T>? part = job.Has(over) ? job.Interval(over) : null;
        Fun<T> f = job.Function(rightSide);
        IntegralEquation<T> equation = job.Flag(volterra)
            ? Volterra(job, f.Domain, factor)
            : Fredholm(job, f, part ?? f.Domain, factor);

        EquationSolution<T> solution = equation.Solve(f, job.Cancellation);
        job.Note($"y: {solution.Function}");
        job.Note(Invariant($"residual {solution.Residual:G2}, condition number {solution.ConditionNumber:G2}, ")
            + Invariant($"estimated error {solution.ErrorEstimate:G2}"));
        if (solution.IsPoorlyConditioned)
        {
            job.Warn($"The problem is poorly conditioned: trust only about {solution.TrustedDigits} digits of the "
                + "solution, counted from its overall size. Use a wider --precision for more.");
        }

        return new FunctionResult<T>(solution.Function)
        {
            Label = "y",
            Inputs = [("f", f)],
        };
    }

    private void RequireSensibleKind<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (job.Flag(firstKind) && !job.Flag(volterra))
        {
            throw new ArgumentException(
                "A Fredholm equation of the first kind is ill-posed: the integral smooths y, so rounding errors in the "
                + "right side can change y without limit. Add --volterra if the integral ends at x, or regularise the "
                + "equation as one of the second kind.");
        }

        if (job.Flag(volterra) && job.Has(over))
            throw new ArgumentException("With --volterra the integral runs from a to x. Leave out --over.");
    }

    // The usual remedy for an unresolved function, to split its interval, does not help a kernel.
    private Fun<T> Kernel<T>(Job<T> job, Interval<T> needed)
        where T : struct, IFloatingPointIeee754<T>
    {
        try
        {
            return job.Kernel(kernel, needed);
        }
        catch (NumericalException failure)
        {
            throw new NumericalException(
                "A singular kernel, or one with a kink away from 0, is outside the method: it must be smooth on "
                + $"each side of 0, up to and including 0. {failure.Message}",
                failure);
        }
    }

    private IntegralEquation<T> Fredholm<T>(Job<T> job, Fun<T> f, Interval<T> part, ComplexNumber<T> factor)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!f.Contains(part.Start) || !f.Contains(part.End))
        {
            throw new ArgumentException(
                $"--over {part} must lie within {f.Domain}, the interval of --rhs. Widen that, or narrow --over.");
        }

        (T start, T end) = (T.Min(f.Domain.Start, part.Start), T.Max(f.Domain.End, part.End));
        Fun<T> k = Kernel(job, new(start - part.End, end - part.Start));
        return IntegralEquation.Fredholm(k, part, factor, job.Cancellation);
    }

    private IntegralEquation<T> Volterra<T>(Job<T> job, Interval<T> interval, ComplexNumber<T> factor)
        where T : struct, IFloatingPointIeee754<T>
    {
        Fun<T> k = Kernel(job, new(T.Zero, interval.Length));
        if (!job.Flag(firstKind))
            return IntegralEquation.Volterra(k, interval, factor, job.Cancellation);
        return T.IsZero(factor.Magnitude)
            ? throw new ArgumentException("With --first-kind, --lambda 0 removes y. Give a nonzero value.")
            : IntegralEquation.VolterraFirstKind(job.Has(lambda) ? k * factor : k, interval, job.Cancellation);
    }
}
