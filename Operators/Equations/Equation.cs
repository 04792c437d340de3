using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Nonlinear;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators;

/// <summary>Creates the unknown from which an <see cref="Equation{T}"/> is written.</summary>
public static class Equation
{
    /// <summary>The unknown function y on an interval, which is also the identity operator.</summary>
    /// <exception cref="ArgumentException">The interval is empty or unbounded.</exception>
    public static OperatorExpression<T> Unknown<T>(Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T> =>
        Unknown(interval.Start, interval.End);

    /// <inheritdoc cref="Unknown{T}(Interval{T})"/>
    public static OperatorExpression<T> Unknown<T>(T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        new(new Expression<T>.Unknown(new Interval<T>(start, end).RequireBounded(), 0));
}

/// <summary>
/// An equation for a function, linear or not, with derivatives, convolutions and conditions.
/// <see cref="OperatorExpression{T}.EqualTo"/> creates one. It is immutable.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class Equation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Each is the difference between two sides.
    private readonly Expression<T> expression;
    private readonly Expression<T>[] conditions;

    internal Equation(Expression<T> expression, Expression<T>[] conditions) =>
        (this.expression, this.conditions) = (expression, conditions);

    /// <summary>The equation with further conditions, of which it needs as many in all as its order.</summary>
    /// <param name="conditions">Equations between numbers, such as <c>y.At(0).EqualTo(1)</c>.</param>
    public Equation<T> Given(params IEnumerable<Equation<T>> conditions)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        return new(expression, [.. this.conditions, .. conditions.SelectMany(condition => condition is null
            ? throw new ArgumentException("A condition is null.")
            : condition.conditions.Prepend(condition.expression))]);
    }

    /// <summary>Solves the equation to the working precision, or as near as its conditioning allows.</summary>
    /// <exception cref="ArgumentException">
    /// The problem is not well posed: it has too few or too many conditions, say, or one outside the interval.
    /// </exception>
    /// <exception cref="NumericalException">
    /// The problem is singular, Newton's method fails, or the solution blows up or has no reliable digits.
    /// </exception>
    public EquationSolution<T> Solve(EquationOptions<T>? options = null) => new(Solve(null, options ?? new()));

    /// <summary>Solves it, with the factors of its operator if they are at hand.</summary>
    internal LinearSolution<T> Solve(LinearSolver<T>? solver, EquationOptions<T> options)
    {
        SolverSettings settings = options.Settings;
        settings.Cancellation.ThrowIfCancellationRequested();
        var statement = Statement<T>.Of(expression, conditions);
        bool marches = !statement.IsLinear && statement.IsCausal && options.Guess is null;
        LinearSolution<T> solution = (statement.IsLinear ? SolveLinear(statement, solver, settings, options.Progress)
            : marches ? new Stepper<T>(statement, settings, options.Progress).Solve()
            : SolveByNewton(statement, options)).OrThrow();

        // An input that is known to be rough has been accepted as it is: the estimate says what comes of it.
        bool isRough = solution.RelativeError > Refusals<T>.WorstError && HasRoughInput();
        if (!T.IsFinite(solution.RelativeError) || (solution.RelativeError > Refusals<T>.WorstError && !isRough))
            throw Refusals.NoDigits(solution.RelativeError);
        options.Progress?.Report(1);
        ParallelOptions later = new() { MaxDegreeOfParallelism = settings.Threads.MaxDegreeOfParallelism };
        return statement.Original is null && solution.Residual is not null
            ? solution
            : solution with { Residual = new(() => EquationResidual<T>.Of(statement, solution.Derivatives, later)) };
    }

    private static Outcome<LinearSolution<T>> SolveLinear(
        Statement<T> statement, LinearSolver<T>? factored, SolverSettings settings, IProgress<double>? progress) =>
        statement.Linearise([], settings.Cancellation).Then(problem =>
            (factored ?? LinearSolver<T>.For(problem, settings))
                .Then(solver => solver.Solve(problem, settings, progress)));

    private static Outcome<LinearSolution<T>> SolveByNewton(Statement<T> statement, EquationOptions<T> options)
    {
        IEnumerable<Fun<T>[]> guesses = options.Guess is { } guess
            ? [new Expansion<T>(statement.Interval).Derivatives(guess, statement.Order)]
            : Guesses<T>.For(statement, options.Settings);
        Outcome<LinearSolution<T>> found =
            new Newton<T>(statement, options.Settings) { Progress = options.Progress }.SolveFromAny(guesses);
        return !found.Failed ? found : new NumericalException(
            "Newton's method found no solution. There may be none; if there is, give a guess nearer to it. "
            + $"What stopped the method: {found.Failure.Message}",
            found.Failure);
    }

    private bool HasRoughInput() => conditions.Append(expression).SelectMany(u => u.Nodes())
        .SelectMany(node => node switch
        {
            Expression<T>.Known known => known.Function.Pieces,
            Expression<T>.Applied applied => applied.Factor.Inputs.SelectMany(input => input.Pieces),
            _ => [],
        })
        .Any(piece => piece.IsPolynomial && piece.ErrorBeyondNoise > Rounding<T>.HalfDigits * piece.Series.Rms);
}
