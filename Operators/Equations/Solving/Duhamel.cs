using FastFred.Operators.Approximation;
using FastFred.Operators.Convolution;
using FastFred.Operators.Equations.Adaptive;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Solving;

/// <summary>
/// Solves a time-invariant problem whose right side has many breaks, as a table has, from its response S to a step:
/// y = S ∗ df. One mesh is then graded, toward the start, and not one toward every break.
/// </summary>
internal static class Duhamel<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // An equation of the first kind loses digits at every break. Another is as quick on a mesh up to this many.
    private const int FewBreaks = 4;

    /// <summary>Null if the problem is not of that kind.</summary>
    public static Outcome<LinearSolution<T>>? Solve(
        LinearProblem<T> problem, ParallelOptions threads, IProgress<double>? progress)
    {
        (Fun<T> f, Interval<T> interval) = (problem.RightSide, problem.Interval);
        if (!problem.IsCausal || !problem.Terms.All(term => term.Factors.All(factor => factor.IsTimeInvariant))
            || (f.IsPolynomial ? f.Pieces.Count + 1 : f.Segments.Breaks().Length) - 2
                <= (problem.IsFirstKind ? 0 : FewBreaks)
            || StepSum<T>.Increments(f) is not { } increments)
        {
            return null;
        }

        // Time starts at 0 for the response, and conditions hold at the start alone.
        var lags = new Interval<T>(T.Zero, interval.Length);
        LinearTerm<T> AtZero(LinearTerm<T> term) => term with { Factors = [new Factor<T>.ValueAt(T.Zero)] };
        var step = new LinearProblem<T>(
            lags,
            problem.Terms,
            Fun.Number<T>(T.One, lags),
            [.. problem.Conditions.Select(given => new LinearCondition<T>([.. given.Terms.Select(AtZero)], default))]);
        if (new MeshSolver<T>(threads).Solve(step, progress).Value is not { } response)
            return null;

        Outcome<LinearSolution<T>>? free = Array.TrueForAll(problem.Conditions, given => given.Value == default)
            ? default(Outcome<LinearSolution<T>>?)
            : new MeshSolver<T>(threads).Solve(problem with { RightSide = Fun.Number(default, interval) }, null);
        if (free is { Failed: true })
            return free;

        Fun<T>[] y = [.. response.Derivatives.Select((s, k) =>
            new Fun<T>(new StepSum<T>(s, increments, free?.Value!.Derivatives[k], interval)))];
        return response with
        {
            Derivatives = y,
            RelativeError = RelativeError(y[0]),
            Residual = ResidualOf(step, response),
        };
    }

    private static T RelativeError(Fun<T> y)
    {
        Sample<T>[] samples = Array.FindAll(
            y.Representation.Sample(Scatter<T>.Over(y.Domain, 16), countsRoundingOfX: false), one => one.IsUsable);
        T size = samples.Aggregate(T.Zero, (sum, one) => T.Hypot(sum, one.Value.Magnitude));
        return T.IsZero(size) ? size : samples.Aggregate(T.Zero, (sum, one) => T.Hypot(sum, one.Error)) / size;
    }

    // That of y is the same sum of shifts of this one.
    private static Lazy<T> ResidualOf(LinearProblem<T> step, LinearSolution<T> response) => new(() =>
    {
        T[] points = Scatter<T>.Over(step.Interval, 16);
        Sample<T>[] Image(LinearTerm<T> term)
        {
            Fun<T> inner = term.Factors.Skip(1).Reverse().Aggregate(
                response.Derivatives[term.Order], (v, factor) => factor.Apply(v, step.Interval, default).OrThrow());
            Sample<T>[] values =
                term.Factors is [var outer, ..] ? outer.At(inner, points, new()) : inner.Estimate(points);
            return Array.ConvertAll(values, value => term.Scale * value);
        }

        Sample<T>[][] images = Array.ConvertAll(step.Terms, Image);
        return points.Select((_, j) => images.Aggregate((ComplexNumber<T>)T.One, (rest, row) => rest - row[j].Value))
            .Aggregate(T.Zero, (sum, rest) => T.Hypot(sum, rest.Magnitude)) / T.Sqrt(T.CreateChecked(points.Length));
    });
}
