using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// Solves a nonlinear initial value problem or Volterra equation on one panel after another. Each is an equation of
/// its own, in which the past is a known function, and is so short that Newton's method needs no guess.
/// </summary>
internal sealed class Stepper<T>(Statement<T> statement, IProgress<double>? progress, ParallelOptions threads)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostPanels = 1 << 13;

    // Each panel's solution, and what each convolution has acted on so far.
    private readonly List<LinearSolution<T>> panels = [];
    private readonly Dictionary<Expression<T>, Piece<T>[]> past = [];
    private readonly Evaluation<T> known = new(statement.Interval, [], threads.CancellationToken);
    private readonly CancellationToken cancellation = threads.CancellationToken;

    // Newton's method doubles the digits in a step. It has a few more steps than that needs, to find its way.
    private static int UsualSteps => BitOperations.Log2((uint)Rounding<T>.Bits) + 1;

    /// <exception cref="NumericalException">The solution blows up, or cannot be followed. It says where.</exception>
    public LinearSolution<T> Solve()
    {
        statement = statement with { Expression = Graded(statement.Expression) };
        (T start, T end, T step) = (statement.Interval.Start, statement.Interval.End, statement.Interval.Length);
        T shortest = T.Max(
            T.ScaleB(step, -Math.Min(36, Rounding<T>.Bits - 8)), T.ScaleB(statement.Interval.Tolerance, 4));
        for (bool hasFailed = false; start < end;)
        {
            Interval<T> panel = new(start, end - start < step + T.ScaleB(step, -2) ? end : start + step);
            try
            {
                bool wasEasy = Advance(panel) <= UsualSteps;
                (start, step) = (panel.End, wasEasy && !hasFailed ? step + step : step);
                progress?.Report(0.9 * (1 - double.CreateSaturating((end - start) / statement.Interval.Length)));
                hasFailed = false;
            }
            catch (NumericalException failure)
            {
                (step, hasFailed) = (T.ScaleB(step, -1), true);
                if (step < shortest)
                    throw Stuck(start, failure);
            }

            if (panels.Count > MostPanels)
            {
                throw new NumericalException(
                    Invariant($"The solution needs more than {MostPanels} panels to reach x = {start:G6}. ")
                    + "Use a shorter interval.");
            }
        }

        // A step over the whole interval finds how the errors of the panels travel.
        Fun<T> Whole(int k) => new([.. panels.SelectMany(panel => panel.Derivatives[k].Pieces)]);
        return panels is [var only]
            ? only
            : new Newton<T>(statement, threads).Solve([.. Enumerable.Range(0, statement.Order + 1).Select(Whole)]);
    }

    /// <summary>Solves the next panel, and returns the number of Newton steps that it took.</summary>
    private int Advance(Interval<T> panel)
    {
        Dictionary<Expression<T>, Expression<T>> integrands = [];
        Expression<T> Localise(Expression<T> u) => u.Rewrite((node, operands) => node switch
        {
            Expression<T>.Unknown => new Expression<T>.Unknown(panel, node.Order),
            Expression<T>.Known { Function: var f } => new Expression<T>.Known(f.Restrict(panel)),
            Expression<T>.Applied { HasUnknown: false, IsNumber: true } =>
                new Expression<T>.Number(known.Number(node)),
            Expression<T>.Applied { HasUnknown: false } => new Expression<T>.Known(known.Value(node).Restrict(panel)),
            Expression<T>.Applied { Factor: Factor<T>.Volterra(var kernel) } =>
                Expression<T>.Add(node.With([integrands[node] = operands[0]]), History(node, kernel, panel)),
            _ => null,
        });

        ComplexNumber<T>[] initial = panels.Count == 0
            ? []
            : [.. panels[^1].Derivatives.Select(f => f.Evaluate(panel.Start))];
        Expression<T> Continues(int k) => Expression<T>.Add(
            Expression<T>.Apply(new Factor<T>.ValueAt(panel.Start), new Expression<T>.Unknown(panel, k)),
            new Expression<T>.Number(new(-initial[k], T.Zero)));
        var local = new Statement<T>(
            panel,
            Localise(statement.Expression),
            [.. statement.Conditions.Select((condition, k) => panels.Count == 0 ? Localise(condition) : Continues(k))]);
        var newton = new Newton<T>(local, threads)
        {
            MostSteps = UsualSteps + (panels.Count == 0 ? 12 : 4),
            MostHalvings = panels.Count == 0 ? 4 : 1,
            MostDegree = 2 * Rounding<T>.Bits + 32,
        };
        LinearSolution<T> solution = panels.Count == 0
            ? newton.SolveFromAny(Guesses<T>.For(local, threads).Take(statement.Order == 0 ? 2 : 1))
            : newton.Solve(Guesses<T>.Taylor(initial, statement.Order, panel));

        var values = new Evaluation<T>(panel, solution.Derivatives, cancellation);
        var inner = integrands.ToDictionary(pair => pair.Key, pair => Exact(values.Value(pair.Value)).Pieces);
        foreach ((Expression<T> node, IReadOnlyList<Piece<T>> pieces) in inner)
            past[node] = [.. past.GetValueOrDefault(node, []), .. pieces];
        panels.Add(solution);
        return newton.Steps;
    }

    // A term matters beside the solution so far, but a factor matters however small it is, since y may be large.
    private static Expression<T> Graded(Expression<T> expression)
    {
        HashSet<Expression<T>> factors = [.. expression.Nodes().OfType<Expression<T>.Product>()
            .Where(product => !product.Operands.Any(u => u.IsNumber)).SelectMany(product => product.Operands)];
        return expression.Rewrite((node, _) => node is Expression<T>.Known { Function: var f }
            ? new Expression<T>.Known(Grading<T>.Of(f, whenFalling: factors.Contains(node)).Plain)
            : null);
    }

    // The errors of the past would only hide from a panel whether it has converged.
    private static Fun<T> Exact(Fun<T> f) => f.WithErrors(_ => T.Zero);

    private Expression<T> History(Expression<T> node, Fun<T> kernel, Interval<T> panel) => panels.Count == 0
        ? Expression<T>.Zero
        : new Expression<T>.Known(KernelIntegral<T>.Of(kernel, isCausal: true, new(past[node]), panel, cancellation).OrThrow());

    private NumericalException Stuck(T x, NumericalException failure)
    {
        // The steps have shrunk by 2³⁶. If the highest derivative has grown as they did, that is the cause.
        static T Size(LinearSolution<T> panel) =>
            panel.Derivatives[^1].Evaluate(panel.Derivatives[0].Domain.End).Magnitude;
        bool blowsUp = panels.Count > 1
            && Size(panels[^1]) > T.ScaleB(panels.TakeLast(64).Min(Size), 4) && Size(panels[^1]) > Size(panels[^2]);
        string remedy = panels.Count == 0 ? "There may be none; if there is, give a guess. " : "";
        return new(
            blowsUp
                ? Invariant($"The solution or a derivative blows up near x = {x:G8}. End the interval before that.")
                : Invariant($"Newton's method finds no solution beyond x = {x:G8}. {remedy}")
                    + $"What stopped its last linearised problem: {failure.Message}",
            failure);
    }
}
