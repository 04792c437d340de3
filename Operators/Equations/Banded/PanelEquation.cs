using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>The operator and the conditions of a linear problem, as they act on y[panel][derivative].</summary>
internal sealed record PanelEquation<T>(T Length, int Order, PanelTerm<T>[] Terms, PanelTerm<T>[][] Conditions)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The equation, or null if a term does not suit panels.</summary>
    public static PanelEquation<T>? Of(LinearProblem<T> problem)
    {
        LinearTerm<T>[][] given = [problem.Terms, .. problem.Conditions.Select(condition => condition.Terms)];
        PanelTerm<T>[][] taken = Array.ConvertAll(given, terms =>
            terms.Select(term => PanelTerm<T>.Of(term, problem.Interval)).OfType<PanelTerm<T>>().ToArray());
        return given.Zip(taken).All(pair => pair.First.Length == pair.Second.Length)
            ? new(problem.Interval.Length, problem.Order, taken[0], taken[1..])
            : null;
    }

    /// <summary>The sum of some terms on the panels from <paramref name="first"/> on.</summary>
    public static Series<T>[] Apply(
        IEnumerable<PanelTerm<T>> terms,
        Interval<T>[] panels,
        Series<T>[][] y,
        int first,
        CancellationToken cancellation)
    {
        Series<T>[] sum = [.. Enumerable.Repeat(Series<T>.Zero, panels.Length)];
        foreach (PanelTerm<T> term in terms)
        {
            Series<T>[] image = term.Apply(panels, y, first, cancellation);
            for (int p = first; p < panels.Length; p++)
                sum[p] += image[p];
        }

        return sum;
    }

    /// <summary>The error of that sum on each panel.</summary>
    public static T[] Errors(
        PanelTerm<T>[] terms, Interval<T>[] panels, Series<T>[][] y, CancellationToken cancellation) =>
        terms.Aggregate(
            new T[panels.Length], (sum, term) => [.. sum.Zip(term.Errors(panels, y, cancellation), (a, b) => a + b)]);

    /// <summary>The coefficient of the highest derivative on a panel.</summary>
    public Series<T> LeadingCoefficient(Interval<T> panel) => Apply(
        Terms.Where(term => term.IsLocal && term.Order == Order),
        [panel],
        [[.. Enumerable.Repeat(new Series<T>([T.One], []), Order + 1)]],
        0,
        CancellationToken.None)[0];
}

/// <summary>The right side of a problem on one panel.</summary>
/// <param name="Equation">That of the equation.</param>
/// <param name="Jumps">On the first panel the values of the conditions; on another the jumps at its start.</param>
internal readonly record struct Load<T>(Series<T> Equation, ComplexNumber<T>[] Jumps)
    where T : struct, IFloatingPointIeee754<T>;
