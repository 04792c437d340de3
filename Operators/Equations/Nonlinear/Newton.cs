using FastFred.Operators.Equations.Adaptive;
using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Nonlinear;

/// <summary>Damped Newton's method on functions.</summary>
/// <remarks>
/// Each step solves the linearised problem for the next iterate itself, not for a correction, which would in the end
/// be noise. So the last step also gives the solution's error, and the method has converged when a step is within it.
/// </remarks>
internal sealed class Newton<T>(Statement<T> statement, SolverSettings settings)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most steps to take.</summary>
    public int MostSteps { get; init; } = 60;

    /// <summary>How many times a step may be halved.</summary>
    public int MostHalvings { get; init; } = 10;

    /// <summary>The degree at which an iterate counts as diverging.</summary>
    public int MostDegree { get; init; } = 1 << 12;

    public IProgress<double>? Progress { get; init; }

    /// <summary>The steps that the last solution took.</summary>
    public int Steps { get; private set; }

    /// <summary>Finds a solution near a guess at y and its derivatives, or says why it does not.</summary>
    public Outcome<LinearSolution<T>> Solve(Fun<T>[] guess)
    {
        var iterate = new Iterate(this, guess);
        (T previous, var mesh) = (T.PositiveInfinity, new MeshSolver<T>(settings.Threads));
        for (Steps = 1; Steps <= MostSteps; Steps++)
        {
            Outcome<LinearSolution<T>> step = iterate.Values.Linearise(statement.Expression, statement.Conditions)
                .Then(problem => LinearSolver<T>.SolveOnce(problem, settings, mesh));
            if (step.Value is not { } next)
                return step;
            if (next.Derivatives[0].Degree > MostDegree)
                return new NumericalException($"Its iterates need a degree above {MostDegree}.");

            // A step that no longer shrinks is noise, which may be a little above the estimate.
            (T overError, T overSize) = Distance(iterate.Y[0], next.Derivatives[0]);
            bool isCovered =
                overError <= T.One || (overError <= T.CreateChecked(16) && overError + overError >= previous);

            // The error of a solution with no digits covers any step, and so tells nothing.
            bool isSmall = overSize <= T.ScaleB(T.One, -10);
            if (isCovered && (isSmall || next.RelativeError <= Refusals<T>.WorstError))
                return WithErrorsTimes(next, T.One + overError);
            previous = overError;
            Progress?.Report(Math.Clamp(-T.ILogB(overSize) / (double)Rounding<T>.Bits, 0, 1));
            if ((isSmall ? new(this, next.Derivatives) : Damped(iterate, next.Derivatives)) is not { } better)
                return new NumericalException(Invariant($"No step lowers the residual from {iterate.Misfit:G2}."));
            iterate = better;
        }

        return new NumericalException($"It has not converged after {MostSteps} steps.");
    }

    /// <summary>The solution from the first guess that leads to one, or else the failure from the first.</summary>
    public Outcome<LinearSolution<T>> SolveFromAny(IEnumerable<Fun<T>[]> guesses)
    {
        Exception? first = null;
        foreach (Outcome<LinearSolution<T>> attempt in guesses.Select(Solve))
        {
            if (!attempt.Failed)
                return attempt;
            first ??= attempt.Failure;
        }

        return first!;
    }

    private static LinearSolution<T> WithErrorsTimes(LinearSolution<T> solution, T factor) => solution with
    {
        Derivatives = [solution.Derivatives[0].WithErrors(error => error * factor), .. solution.Derivatives[1..]],
        RelativeError = solution.RelativeError * factor,
    };

    // Inside each piece, and in no pattern that a wave could share.
    private static T[] PointsOf(Fun<T> f) => [.. f.Pieces.SelectMany(piece =>
    {
        int count = Math.Min(piece.Degree, 64) + 8;
        return Enumerable.Range(0, count).Select(j =>
            piece.Interval.FromCanonical(-T.CosPi(T.CreateChecked(3 * j + 1) / T.CreateChecked(3 * count))));
    })];

    /// <summary>The largest change over the new iterate's error there, and over the iterates' size.</summary>
    private static (T OverError, T OverSize) Distance(Fun<T> old, Fun<T> next)
    {
        T[] points = PointsOf(old.Degree > next.Degree && old.Pieces.Count >= next.Pieces.Count ? old : next);
        (T overError, T largest, T size) = (T.Zero, T.Zero, T.Zero);
        foreach ((ComplexNumber<T> before, Sample<T> after) in old.Evaluate(points).Zip(next.Estimate(points)))
        {
            T change = (after.Value - before).Magnitude;
            overError = T.IsZero(change) ? overError : T.Max(overError, change / after.Error);
            (largest, size) = (T.Max(largest, change), T.Max(size, T.Max(before.Magnitude, after.Value.Magnitude)));
        }

        return (overError, largest / size);
    }

    /// <summary>The longest of the steps 1, ½, ¼, … towards the next iterate that lowers the residual.</summary>
    private Iterate? Damped(Iterate from, Fun<T>[] to)
    {
        T share = T.One;
        for (int halvings = 0; halvings <= MostHalvings; halvings++, share = T.ScaleB(share, -1))
        {
            Outcome<Fun<T>[]> y = halvings == 0 ? to : Outcome.All(
                from.Y.Zip(to, (f, g) => Pointwise<T>.Sum(g, -f).Then(step => Pointwise<T>.Sum(f, step * share))));
            if (!y.Failed && new Iterate(this, y.Value) is var trial
                && trial.Misfit <= from.Misfit * (T.One - T.ScaleB(share, -4)))
            {
                return trial;
            }
        }

        return null;
    }

    // It is infinite if the step has left the domain of a function in the equation, or overflowed.
    private T MisfitOf(Evaluation<T> values)
    {
        if (Outcome.All(statement.Conditions.Prepend(statement.Expression).Select(values.Value)).Value is not { } all)
            return T.PositiveInfinity;

        Fun<T> residual = all[0].Plain;
        T mean = residual.IsPolynomial
            ? PanelSeries<T>.RootMeanSquare(
                [.. residual.Row.Select(piece => piece.Interval)], p => residual.Row[p].Series.Rms)
            : residual.Evaluate(PointsOf(new([new Piece<T>(statement.Interval, [T.Zero])]))).Max(z => z.Magnitude);
        return all.Skip(1).Aggregate(mean, (sum, u) => T.Hypot(sum, Evaluation<T>.NumberOf(u).Value.Magnitude));
    }

    private Evaluation<T> At(Fun<T>[] y) => new(statement.Interval, y, settings.Cancellation);

    /// <summary>A function at which to linearise. Being only that, it counts as exact.</summary>
    private sealed class Iterate
    {
        private readonly Newton<T> newton;
        private T? misfit;

        public Iterate(Newton<T> newton, Fun<T>[] y)
        {
            Y = Array.ConvertAll(y, f => f.IsPolynomial
                ? new([.. f.Pieces.Select(p => new Piece<T>(p.Interval, p.Series.WithoutNoise(p.Series.Rms)))])
                : f.WithErrors(_ => T.Zero));
            (this.newton, Values) = (newton, newton.At(Y));
        }

        public Fun<T>[] Y { get; }

        public Evaluation<T> Values { get; }

        /// <summary>The size of the residuals of the equation and the conditions.</summary>
        public T Misfit => misfit ??= newton.MisfitOf(Values);
    }
}
