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
        CancellationToken cancellation = options.CancellationToken;
        cancellation.ThrowIfCancellationRequested();
        var statement = Statement<T>.Of(expression, conditions);
        LinearSolution<T> solution;
        if (statement.IsLinear)
        {
            LinearProblem<T> problem = statement.Linearise([], cancellation);
            solution = (solver ?? new(problem, cancellation)).Solve(problem, options.Progress, options.Threads);
        }
        else
        {
            solution = statement.IsCausal && options.Guess is null
                ? new Stepper<T>(statement, options.Progress, options.Threads).Solve()
                : SolveByNewton(statement, options);
        }

        // An input that is known to be rough has been accepted as it is: the estimate says what comes of it.
        bool isRough = solution.RelativeError > Refusals<T>.WorstError && HasRoughInput();
        if (!T.IsFinite(solution.RelativeError) || (solution.RelativeError > Refusals<T>.WorstError && !isRough))
            throw Refusals.NoDigits(solution.RelativeError);
        options.Progress?.Report(1);
        return statement.Original is { } original ? WithResidualOf(original, solution, cancellation) : solution;
    }

    private static LinearSolution<T> SolveByNewton(Statement<T> statement, EquationOptions<T> options)
    {
        IEnumerable<Fun<T>[]> guesses = options.Guess is { } guess
            ? [new Expansion<T>(statement.Interval).Derivatives(guess, statement.Order)]
            : Guesses<T>.For(statement, options.Threads);
        try
        {
            return new Newton<T>(statement, options.Threads) { Progress = options.Progress }
                .SolveFromAny(guesses);
        }
        catch (NumericalException failure)
        {
            throw new NumericalException(
                "Newton's method found no solution. There may be none; if there is, give a guess nearer to it. "
                + $"What stopped the method: {failure.Message}",
                failure);
        }
    }

    private static LinearSolution<T> WithResidualOf(
        Expression<T> original, LinearSolution<T> solution, CancellationToken cancellation)
    {
        Fun<T> y = solution.Derivatives[0];
        if (!y.IsPolynomial)
            return solution;
        var values = new Evaluation<T>(y.Domain, solution.Derivatives, cancellation);
        T size = original.Operands.Select(term => values.Value(term).Norm()).Append(y.Norm()).Max();
        return solution with { Residual = T.IsZero(size) ? size : values.Value(original).Norm() / size };
    }

    private bool HasRoughInput() => conditions.Append(expression).SelectMany(u => u.Nodes())
        .SelectMany(node => node switch
        {
            Expression<T>.Known known => known.Function.Pieces,
            Expression<T>.Applied { Factor: Factor<T>.Volterra(var kernel) } => kernel.Pieces,
            Expression<T>.Applied { Factor: Factor<T>.Fredholm(var kernel) } => kernel.Pieces,
            _ => [],
        })
        .Any(piece => piece.IsPolynomial && piece.ErrorBeyondNoise > Rounding<T>.HalfDigits * piece.Series.Rms);
}
