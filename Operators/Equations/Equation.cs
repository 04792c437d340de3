using FastFred.Operators.Approximation;
using FastFred.Operators.Equations;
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
        if (Flux<T>.Of(expression, conditions) is { } flux)
            return flux.Restore(new Equation<T>(flux.Expression, flux.Conditions).Solve(null, flux.Adapt(options)));

        var statement = Statement<T>.Of(expression, conditions);
        LinearSolution<T> solution = Solve(statement, solver, options).OrThrow();
        if (!statement.IsAnalytic)
            solution = WithMeasuredErrors(statement, solution, options with { Progress = null });

        // An input that is known to be rough has been accepted as it is: the estimate says what comes of it.
        bool isRough = solution.RelativeError > Refusals<T>.WorstError && HasRoughInput();
        if (!T.IsFinite(solution.RelativeError) || (solution.RelativeError > Refusals<T>.WorstError && !isRough))
            throw Refusals.NoDigits(solution.RelativeError);
        options.Progress?.Report(1);
        EquationOptions<T> quiet = options with { Progress = null, CancellationToken = default };
        if (statement.IsCausal && options.Guess is null)
        {
            Fun<T> y = EarlyValues<T>.Of(
                solution.Derivatives[0], part => Solve(statement.OnFirst(part), null, quiet).Value?.Derivatives[0]);
            solution = solution with { Derivatives = [y, .. solution.Derivatives[1..]] };
        }

        ParallelOptions later = quiet.Settings.Threads;
        return statement.Original is null && solution.Residual is not null
            ? solution
            : solution with { Residual = new(() => EquationResidual<T>.Of(statement, solution.Derivatives, later)) };
    }

    private static Outcome<LinearSolution<T>> Solve(
        Statement<T> statement, LinearSolver<T>? solver, EquationOptions<T> options) =>
        statement.IsLinear ? SolveLinear(statement, solver, options.Settings, options.Progress)
        : statement.IsCausal && options.Guess is null
            ? new Stepper<T>(statement, options.Settings, options.Progress).Solve()
        : SolveByNewton(statement, options);

    /// <summary>
    /// The linearisation of |y| lacks its term in the conjugate, and so misjudges how errors grow. They are measured
    /// instead, by solving again with the highest derivative disturbed in size and in phase.
    /// </summary>
    private static LinearSolution<T> WithMeasuredErrors(
        Statement<T> statement, LinearSolution<T> solution, EquationOptions<T> options)
    {
        (Fun<T> y, T step) = (solution.Derivatives[0], T.ScaleB(Rounding<T>.HalfDigits, -4));
        T[] points = Scatter<T>.Over(y.Domain, 64);
        T Change(ComplexNumber<T> direction)
        {
            Expression<T> disturbed = statement.Expression.Rewrite((node, _) =>
                node is Expression<T>.Unknown && node.Order == statement.Order
                    ? Expression<T>.Multiply(new Expression<T>.Number(Sample<T>.Exact(direction * step + T.One)), node)
                    : null);
            Fun<T> other = Solve(statement with { Expression = disturbed }, null,
                statement.IsCausal ? options : options with { Guess = y })
                .OrThrow().Derivatives[0];
            return other.Evaluate(points).Zip(y.Evaluate(points), (a, b) => (a - b).Magnitude).Max();
        }

        T error = T.ScaleB(Rounding<T>.Epsilon, 4) * (Change(T.One) + Change(new(T.Zero, T.One))) / step;
        return solution with
        {
            Derivatives = [y.WithErrors(own => own + error), .. solution.Derivatives[1..]],
            RelativeError = solution.RelativeError
                + (T.IsZero(error) ? error : error / y.Evaluate(points).Max(value => value.Magnitude)),
        };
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
