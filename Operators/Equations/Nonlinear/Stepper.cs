using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Banded;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Nonlinear;

/// <summary>
/// Solves a nonlinear initial value problem or Volterra equation on one panel after another. Each is an equation of
/// its own, in which the past is a known function, and is so short that Newton's method needs no guess.
/// </summary>
internal sealed class Stepper<T>(Statement<T> statement, SolverSettings settings, IProgress<double>? progress)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostPanels = 1 << 13, SteadyRetries = 3;

    // Each panel's solution, and what each convolution has acted on so far.
    private readonly List<LinearSolution<T>> panels = [];
    private readonly Dictionary<Expression<T>, Piece<T>[]> past = [];
    private readonly Evaluation<T> known = new(statement.Interval, [], settings.Cancellation);
    private readonly CancellationToken cancellation = settings.Cancellation;

    private int retries;

    // Newton's method doubles the digits in a step. It has a few more steps than that needs, to find its way.
    private int UsualSteps { get; } =
        statement.IsAnalytic ? BitOperations.Log2((uint)Rounding<T>.Bits) + 1 : Rounding<T>.Bits / 3;

    /// <summary>Fails, and says where, if the solution blows up or cannot be followed.</summary>
    public Outcome<LinearSolution<T>> Solve()
    {
        statement = statement with { Expression = Graded(statement.Expression) };
        var marcher = new Marcher<Trial>(MostPanels + 1, trial => new NumericalException(
            Invariant($"The solution needs more than {MostPanels} panels to reach x = {trial.Start:G6}. ")
            + "Use a shorter interval."));

        // A step over the whole interval finds how the errors of the panels travel.
        Fun<T> Whole(int k) => new([.. panels.SelectMany(panel => panel.Derivatives[k].Pieces)]);
        Outcome<LinearSolution<T>> Joined() =>
            new Newton<T>(statement, settings).Solve([.. Enumerable.Range(0, statement.Order + 1).Select(Whole)]);
        var first = new Trial(statement.Interval.Start, statement.Interval.Length, IsRetry: false);
        return marcher.Run([first], Try, cancellation).Then(_ => panels is [var only] ? only : Joined());
    }

    /// <summary>A panel that fails is halved, and an easy one is followed by one twice as long.</summary>
    private Outcome<Step<Trial>> Try(Trial trial)
    {
        (Interval<T> whole, (T start, T length, bool isRetry)) = (statement.Interval, trial);
        Interval<T> panel = new(start, whole.End - start < length + T.ScaleB(length, -2) ? whole.End : start + length);
        Outcome<Newton<T>> solved = Advance(panel);
        if (solved.Failed)
        {
            T shortest =
                T.Max(T.ScaleB(whole.Length, -Math.Min(36, Rounding<T>.Bits - 8)), T.ScaleB(whole.Tolerance, 4));
            return T.ScaleB(length, -1) < shortest
                ? Stuck(start, solved.Failure)
                : new Step<Trial>(IsAccepted: false, new Trial(start, T.ScaleB(length, -1), IsRetry: true));
        }

        progress?.Report(0.9 * (1 - double.CreateSaturating((whole.End - panel.End) / whole.Length)));

        // Toward a blow-up each step is shorter than the last, and a trial that is bound to fail costs the most.
        retries = isRetry ? retries + 1 : solved.Value.Steps <= UsualSteps - 2 ? 0 : Math.Max(0, retries - 1);
        T next = retries >= SteadyRetries ? T.ScaleB(length, -1)
            : solved.Value.Steps <= UsualSteps && !isRetry ? length + length
            : length;
        return new Step<Trial>(IsAccepted: true, panel.End < whole.End ? [new(panel.End, next, IsRetry: false)] : []);
    }

    /// <summary>Solves the next panel, and gives the iteration that did.</summary>
    private Outcome<Newton<T>> Advance(Interval<T> panel)
    {
        Dictionary<Expression<T>, Expression<T>> integrands = [];
        Expression<T> Localise(Expression<T> u) => u.Rewrite((node, operands) => node switch
        {
            Expression<T>.Unknown => new Expression<T>.Unknown(panel, node.Order),
            Expression<T>.Known { Function: var f } => new Expression<T>.Known(f.Restrict(panel)),
            Expression<T>.Applied { HasUnknown: false } => known.On(panel, node),
            Expression<T>.Applied { Factor.IsCausal: true } applied =>
                Expression<T>.Add(node.With([integrands[node] = operands[0]]), History(applied)),
            _ => null,
        });

        Exception? failure = null;
        Expression<T> History(Expression<T>.Applied node)
        {
            if (panels.Count == 0)
                return Expression<T>.Zero;
            Outcome<Fun<T>> image = node.Factor.Apply(new(past[node]), panel, cancellation);
            failure ??= image.Failure;
            return image.Failed ? Expression<T>.Zero : new Expression<T>.Known(image.Value);
        }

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
        var newton = new Newton<T>(local, settings)
        {
            MostSteps = UsualSteps + (panels.Count == 0 ? 12 : 4),
            MostHalvings = panels.Count == 0 ? 4 : 1,
            MostDegree = 2 * Rounding<T>.Bits + 32,
        };
        Outcome<LinearSolution<T>> solution = failure ?? (panels.Count == 0
            ? newton.SolveFromAny(Guesses<T>.For(local, settings).Take(statement.Order == 0 ? 2 : 1))
            : newton.Solve(Guesses<T>.Taylor(initial, statement.Order, panel)));
        return solution.Then(found => Accept(found, panel, integrands)).Select(_ => newton);
    }

    private Outcome<LinearSolution<T>> Accept(
        LinearSolution<T> solution, Interval<T> panel, Dictionary<Expression<T>, Expression<T>> integrands)
    {
        var values = new Evaluation<T>(panel, solution.Derivatives, cancellation);
        Outcome<Fun<T>[]> inner = Outcome.All(integrands.Values.Select(values.Value));
        if (inner.Failed)
            return inner.Failure;

        foreach ((Expression<T> node, Fun<T> integrand) in integrands.Keys.Zip(inner.Value))
            past[node] = [.. past.GetValueOrDefault(node, []), .. Exact(integrand).Pieces];
        panels.Add(solution);
        return solution;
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

    private NumericalException Stuck(T x, Exception failure)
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

    private readonly record struct Trial(T Start, T Length, bool IsRetry);
}
