using FastFred.Kernels;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Linear;

/// <summary>The coefficient of a problem's highest derivative. Where it vanishes, the equation is singular.</summary>
internal static class LeadingCoefficient<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The refusal that says where the coefficient vanishes, or null if it nowhere does.</summary>
    public static NumericalException? Vanishing(LinearProblem<T> problem)
    {
        int order = problem.Order;
        LinearTerm<T>[] terms = Array.FindAll(problem.Terms, term => term.IsLocal && term.Order == order);
        if (terms is [{ Factors: [], Scale: var scale }] && scale.Value.Magnitude > scale.Error)
            return null;

        Fun<T> coefficient = terms.Select(term => Of(term, problem.Interval)).Aggregate((f, g) => f + g);
        foreach (Piece<T> piece in coefficient.Pieces)
        {
            if (ZeroOf(coefficient, piece) is not { } x)
                continue;
            string name = order <= 4 ? "y" + new string('\'', order) : $"derivative {order} of y";
            return new(
                FormattableString.Invariant($"The leading coefficient, that of {name}, vanishes at x = {x:G6}, ")
                + "so the equation is singular there. Use an interval that keeps away from that point.");
        }

        return null;
    }

    private static Fun<T> Of(LinearTerm<T> term, Interval<T> interval) => term.Factors.Length == 0
        ? Fun.Number(term.Scale, interval)
        : term.Factors.Select(factor => ((Factor<T>.Multiplication)factor).Function).Aggregate((f, g) => f * g)
            * term.Scale.Value;

    // A grid finer than the shortest wave shows each dip of |f|, and a deep dip is followed to its bottom.
    private static T? ZeroOf(Fun<T> f, Piece<T> piece)
    {
        var alone = new Fun<T>([piece]);
        var nodes = new T[4 * piece.Degree + 5];
        Chebyshev.Points<T>(ChebyshevKind.Second, nodes);
        T[] x = Array.ConvertAll(nodes, piece.Interval.FromCanonical);
        T[] size = Array.ConvertAll(alone.Evaluate(x), value => value.Magnitude);
        for (int j = 0; j < x.Length; j++)
        {
            (int left, int right) = (Math.Max(0, j - 1), Math.Min(x.Length - 1, j + 1));
            T rise = T.Max(size[left], size[right]) - size[j];
            if (size[j] > T.Min(size[left], size[right]) || size[j] > rise + T.ScaleB(piece.Error, 2))
                continue;
            T lowest = T.IsZero(size[j]) ? x[j] : Lowest(alone, x[left], x[right]);
            lowest = alone.Evaluate(lowest).Magnitude < size[j] ? lowest : x[j];
            if (IsNegligible(alone, lowest) && IsNegligible(lowest < piece.Interval.End ? f.Sharpen() : alone, lowest))
                return T.Abs(lowest) <= Rounding<T>.HalfDigits * piece.Interval.Length ? T.Zero : lowest;
        }

        return null;
    }

    private static bool IsNegligible(Fun<T> f, T x) =>
        f.Estimate([x])[0] is { IsUsable: true } sample && sample.Value.Magnitude <= T.ScaleB(sample.Error, 2);

    private static T Lowest(Fun<T> f, T low, T high)
    {
        for (int step = 0; step < 2 * Rounding<T>.Bits; step++)
        {
            T third = (high - low) / T.CreateChecked(3);
            (low, high) = f.Evaluate(low + third).Magnitude <= f.Evaluate(high - third).Magnitude
                ? (low, high - third)
                : (low + third, high);
        }

        return low;
    }
}
