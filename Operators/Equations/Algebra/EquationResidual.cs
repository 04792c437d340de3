using FastFred.Operators.Numbers;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>How far a function is from solving an equation as it was given, by convolutions alone.</summary>
internal static class EquationResidual<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // The points in all, unless that leaves a segment fewer than two.
    private const int Points = 64;

    /// <summary>
    /// The L² norm of the expression, over the larger of those of its known terms and of its terms in the highest
    /// derivative. The norms are by Gauss's rule on each segment of y.
    /// </summary>
    public static T Of(Statement<T> statement, Fun<T>[] y, ParallelOptions threads)
    {
        Expression<T> equation = statement.Original ?? statement.Expression;
        Expression<T>[] terms = equation is Expression<T>.Sum ? equation.Operands : [equation];
        (T[] points, T[] weights) = RuleOn(y[0]);
        var evaluation = new Evaluation<T>(statement.Interval, y, threads.CancellationToken);
        if (Outcome.All(terms.Select(term => evaluation.At(term, points, threads))).Value is not { } values)
            return T.NaN;

        // A point may fall on a pole of a coefficient.
        int[] usable = [.. Enumerable.Range(0, points.Length).Where(j => values.All(row => row[j].Value.IsFinite))];
        T Norm(Func<Expression<T>, bool> takes)
        {
            Sample<T>[][] rows = [.. values.Where((_, i) => takes(terms[i]))];
            ComplexNumber<T> Sum(int j) => rows.Aggregate(default(ComplexNumber<T>), (sum, row) => sum + row[j].Value);
            return usable.Aggregate(T.Zero, (norm, j) => T.Hypot(norm, T.Sqrt(weights[j]) * Sum(j).Magnitude));
        }

        bool IsHighest(Expression<T> term) => term.Order == equation.Order && term.LocalOrder >= equation.LocalOrder;
        T size = T.Max(Norm(term => !term.HasUnknown), Norm(IsHighest));
        return T.IsZero(size) ? size : Norm(_ => true) / size;
    }

    private static (T[] Points, T[] Weights) RuleOn(Fun<T> y)
    {
        Interval<T>[] cells = [.. y.Segments
            .Where(segment => !segment.Chart.IsTail)
            .Select(segment => (Start: segment.Start.Value, End: segment.End.Value))
            .Where(cell => cell.End - cell.Start > T.ScaleB(Rounding<T>.Slack(cell.End), 8))
            .Select(cell => new Interval<T>(cell.Start, cell.End))];
        var rule = GaussRule<T>.WithAtLeast(Points / Math.Max(1, cells.Length));
        return (
            [.. cells.SelectMany(cell => rule.Nodes.Select(t => cell.Start + t * cell.Length))],
            [.. cells.SelectMany(cell => rule.Weights.Select(weight => weight * cell.Length))]);
    }
}
