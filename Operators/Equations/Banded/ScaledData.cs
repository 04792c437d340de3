using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>The data of a problem, divided by a power of two that brings them to the middle of the range.</summary>
/// <remarks>Tolerances, residuals and errors lie far below the data, and must not underflow.</remarks>
internal sealed class ScaledData<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Fun<T> f;

    public ScaledData(LinearProblem<T> problem)
    {
        f = problem.RightSide;
        int[] exponents = [.. f.Pieces.Select(piece => piece.Series.Largest())
            .Concat(problem.Conditions.Select(condition => condition.Value.Value.Magnitude))
            .Where(size => !T.IsZero(size)).Select(T.ILogB)];
        if (exponents.Length > 0)
            Exponent = Math.Max(exponents.Min() / 2 + exponents.Max() / 2, exponents.Max() - 8 * Rounding<T>.Bits);
        Values = [.. problem.Conditions.Select(condition => condition.Value).Select(value => new Sample<T>(
            new(T.ScaleB(value.Value.Real, -Exponent), T.ScaleB(value.Value.Imaginary, -Exponent)),
            T.ScaleB(value.Error, -Exponent) + Rounding<T>.Epsilon * T.ScaleB(value.Value.Magnitude, -Exponent)))];
    }

    public int Exponent { get; }

    /// <summary>The values of the conditions.</summary>
    public Sample<T>[] Values { get; }

    public Series<T> On(Interval<T> panel) => PanelSeries<T>.SeriesOn(f, panel).ScaleB(-Exponent);

    public T ErrorOn(Interval<T> panel) => T.ScaleB(PanelSeries<T>.ErrorOn(f, panel), -Exponent);

    /// <summary>The solution for the data as they were given.</summary>
    public Outcome<LinearSolution<T>> Restore(PanelSolution<T> solution, PanelEquation<T> equation, Lazy<T> condition)
    {
        (Interval<T>[] panels, Series<T>[][] y, T[] errors, T residual) = solution;
        if (!y.All(derivatives => derivatives.All(series => T.IsFinite(T.ScaleB(series.Largest(), Exponent)))))
            return Piece<T>.Overflow(new(panels[0].Start, panels[^1].End));

        T Mean(Func<int, T> onPanel) => PanelSeries<T>.RootMeanSquare(panels, onPanel);
        T size = Mean(p => y[p][0].Rms);
        T terms = T.Max(
            Mean(p => equation.LeadingCoefficient(panels[p]).Rms * y[p][^1].Rms), Mean(p => On(panels[p]).Rms));

        // Values near the bottom of the range are rounded to a multiple of the least number.
        T least = T.IsZero(size) ? T.Zero : T.Epsilon;
        Fun<T> Derivative(int k) => new([.. panels.Select((panel, p) => new Piece<T>(panel, y[p][k].ScaleB(Exponent))
            .WithError(k == 0 ? T.ScaleB(errors[p], Exponent) + least : T.Zero))]);
        return new LinearSolution<T>(
            [.. Enumerable.Range(0, y[0].Length).Select(Derivative)],
            T.IsZero(size) ? T.Zero : (Mean(p => errors[p]) + T.ScaleB(least, -Exponent)) / size,
            condition)
        {
            Residual = new(T.IsZero(terms) ? T.Zero : residual / terms),
        };
    }
}
