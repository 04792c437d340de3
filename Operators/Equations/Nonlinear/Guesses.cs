using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Solving;

namespace FastFred.Operators.Equations.Nonlinear;

/// <summary>Where Newton's method starts when it is given no guess.</summary>
internal static class Guesses<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The polynomial with these values of y, y′, … at the start, and its derivatives.</summary>
    public static Fun<T>[] Taylor(ComplexNumber<T>[] initial, int order, Interval<T> interval)
    {
        var y = new Fun<T>[order + 1];
        for (int k = order; k >= 0; k--)
        {
            Fun<T> start = Fun.Constant(k < initial.Length ? initial[k] : T.Zero, interval);
            y[k] = k == order ? start : y[k + 1].Antiderivative().Plain + start;
        }

        return y;
    }

    /// <summary>The polynomial of lowest degree that meets the conditions, if there is one; then 0; then 1.</summary>
    public static IEnumerable<Fun<T>[]> For(Statement<T> statement, SolverSettings settings)
    {
        Fun<T>[] Constant(T value) => Taylor([value], statement.Order, statement.Interval);
        Fun<T>[]? plain = statement.Order == 0 ? null : Plainest(statement, Constant(T.One), settings);
        if (plain is not null)
            yield return plain;
        if (plain is null || !T.IsZero(plain[0].Norm()))
            yield return Constant(T.Zero);
        yield return Constant(T.One);
    }

    private static Fun<T>[]? Plainest(Statement<T> statement, Fun<T>[] guess, SolverSettings settings)
    {
        var highest = new Expression<T>.Unknown(statement.Interval, statement.Order);
        return new Newton<T>(statement with { Expression = highest }, settings).Solve(guess).Value?.Derivatives;
    }
}
