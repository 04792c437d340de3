using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Results;
using FastFred.Formulas;
using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred solve</c>: an equation as typed, or one of the three classical kinds by its parts.</summary>
internal sealed class SolveCommand : Calculation
{
    private readonly Argument<string> equation = Syntax.OptionalArgument(
        "EQUATION", "Formulas in x and y on either side of =, with y', volt(K,U), fred(K,U) and integral(U).");
    private readonly Option<string> on = Syntax.Value("--on", "[a,b]", "The interval of the solution.");
    private readonly Option<string> given = Syntax.Value(
        "--given", "'C1; C2'", "As many conditions as the equation's order, such as 'y(0) = 1; integral(y) = 0'.");
    private readonly Option<string> guess = Syntax.Value(
        "--guess", "F", "Where Newton's method starts on a nonlinear equation.");
    private readonly Option<string> kernel = Syntax.Value(
        "--kernel", "K", "In place of EQUATION, solve y(x) - L * integral of K(x-t) y(t) dt = F(x).");
    private readonly Option<string> rightSide = Syntax.Value(
        "--rhs", "F", "The right side, such as '1 on [-1,1]', or a formula alone with --on.");
    private readonly Option<string> lambda = Syntax.Value(
        "--lambda", "L", "The real or complex factor of the integral. [default: 1]");
    private readonly Option<string> over = Syntax.Value(
        "--over", "[c,d]", "The part of [a,b] that the integral runs over. [default: all of it]");
    private readonly Option<bool> volterra = Syntax.Flag("--volterra", "Integrate from a to x.");
    private readonly Option<bool> firstKind = Syntax.Flag(
        "--first-kind", "With --volterra: solve L * integral of K(x-t) y(t) dt = F(x).");

    public SolveCommand()
        : base("solve", "Solve an integral or integro-differential equation for y.", ResultKind.Function)
    {
        Add(equation);
        foreach (Option option in TypedOptions.Prepend(on).Concat(PartOptions))
            Add(option);
        Examples =
        [
            "solve 'diff(y) + 100*y = volt(exp(-x), y)' --on '[0,1]' --given 'y(0) = 1' --plot y.svg",
            "solve 'y = x + fred(cos(x), y^2)/4' --on '[0,1]' --at 0,0.5,1 --errors",
            "solve --kernel '1/(1+x^2)' --rhs '1 on [-1,1]' --lambda 1/pi --at 0,0.5,1",
            "solve --kernel '1+exp(-x)' --rhs 'x on [0,5]' --volterra --first-kind",
        ];
    }

    private Option[] TypedOptions => [given, guess];

    private Option[] PartOptions => [kernel, rightSide, lambda, over, volterra, firstKind];

    public override Result<T> Compute<T>(Job<T> job)
    {
        Fun<T>? f = null;
        EquationSolution<T> solution = job.Text(equation) is null ? SolveFromParts(job, out f) : SolveTyped(job);
        job.Note($"y: {solution.Function}");
        job.Note(Invariant($"residual {solution.Residual:G2}, condition number {solution.ConditionNumber:G2}, ")
            + Invariant($"estimated error {solution.ErrorEstimate:G2}"));
        if (solution.IsPoorlyConditioned)
        {
            job.Warn("The problem is poorly conditioned or its inputs are rough: trust only about "
                + $"{solution.TrustedDigits} "
                + "digits of the solution, counted from its overall size. A wider --precision mends the first.");
        }

        return new FunctionResult<T>(solution.Function)
        {
            Label = "y",
            Inputs = f is null ? [] : [("f", f)],
        };
    }

    private EquationSolution<T> SolveTyped<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (Array.Find(PartOptions, job.Has) is { } part)
            throw new ArgumentException($"Give either an equation or its parts, such as {part.Name}, not both.");
        EquationFormula text = job.Read(equation, typed => EquationFormula.Parse(typed, job.Constants));
        text = job.Has(given) ? job.Read(given, text.Given) : text;
        Interval<T> interval = Interval(job)
            ?? throw new ArgumentException("The equation needs the interval of its solution, as in --on '[0,1]'.");

        Equation<T> problem = text.ToEquation(interval, job.FunctionWithin);
        Fun<T>? start = job.Has(guess) ? job.Function(guess, job.Prepare(guess, interval)) : null;
        return job.WithProgress("Solving", progress => problem.Solve(Settings(job, progress) with { Guess = start }));
    }

    private static EquationOptions<T> Settings<T>(Job<T> job, IProgress<double>? progress)
        where T : struct, IFloatingPointIeee754<T> =>
        new() { MaxThreads = job.Threads, Progress = progress, CancellationToken = job.Cancellation };

    private EquationSolution<T> SolveFromParts<T>(Job<T> job, out Fun<T> f)
        where T : struct, IFloatingPointIeee754<T>
    {
        RequireSensibleParts(job);
        ComplexNumber<T> factor = job.Has(lambda) ? job.Number(lambda) : T.One;
        Interval<T>? part = job.Has(over) ? job.Interval(over) : null;
        Fun<T> side = f = RightSide(job);
        Interval<T> whole = f.Domain, inner = part ?? whole;
        if (!f.Contains(inner.Start) || !f.Contains(inner.End))
        {
            throw new ArgumentException(
                $"--over {inner} must lie within {whole}, the interval of --rhs. Widen that, or narrow --over.");
        }

        if (job.Flag(firstKind) && T.IsZero(factor.Magnitude))
            throw new ArgumentException("With --first-kind, --lambda 0 removes y. Give a nonzero value.");
        Fun<T> k = job.Kernel(kernel, job.Flag(volterra)
            ? new(T.Zero, whole.Length)
            : new(T.Min(whole.Start, inner.Start) - inner.End, T.Max(whole.End, inner.End) - inner.Start));
        return job.WithProgress("Solving", progress =>
        {
            IntegralEquation<T> factored =
                !job.Flag(volterra) ? IntegralEquation.Fredholm(k, inner, factor, job.Cancellation)
                : !job.Flag(firstKind) ? IntegralEquation.Volterra(k, whole, factor, job.Cancellation)
                : IntegralEquation.VolterraFirstKind(job.Has(lambda) ? k * factor : k, whole, job.Cancellation);
            return factored.SolveWith(side, Settings(job, progress));
        });
    }

    private void RequireSensibleParts<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!job.Has(kernel) || !job.Has(rightSide))
        {
            throw new ArgumentException(
                "An equation is needed, as in 'y = 1 + volt(exp(-x), y)' --on '[0,1]', or both --kernel and --rhs.");
        }

        if (Array.Find(TypedOptions, job.Has) is { } option)
            throw new ArgumentException($"{option.Name} goes with a typed equation, not with --kernel and --rhs.");
        if (job.Flag(firstKind) && !job.Flag(volterra))
        {
            throw new ArgumentException(
                "A Fredholm equation of the first kind is ill-posed: the integral smooths y, so rounding errors in the "
                + "right side can change y without limit. Add --volterra if the integral ends at x, or use "
                + "'fastfred deconv F --kernel K' for a regularised solution.");
        }

        if (job.Flag(volterra) && job.Has(over))
            throw new ArgumentException("With --volterra the integral runs from a to x. Leave out --over.");
    }

    private Interval<T>? Interval<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T> => job.Has(on) ? Bounded(job.Interval(on), on) : null;

    private Fun<T> RightSide<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        Interval<T>? wanted = Interval(job);
        Fun<T> f = job.Function(rightSide, job.Prepare(rightSide, wanted));
        Interval<T> interval = wanted ?? Bounded(f.Domain, rightSide);
        if (interval == f.Domain)
            return f;
        return f.Contains(interval.Start) && f.Contains(interval.End)
            ? f.Restrict(interval)
            : throw new ArgumentException($"--rhs is given on {f.Domain}, which does not cover --on {interval}.");
    }

    private static Interval<T> Bounded<T>(Interval<T> interval, Option source)
        where T : struct, IFloatingPointIeee754<T> => T.IsFinite(interval.Length)
        ? interval
        : throw new ArgumentException(
            $"{source.Name}: an equation needs a bounded interval, not {interval}. Give one with --on.");
}
