using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Samples;

/// <summary>
/// The not-a-knot cubic spline on given points, from its slopes s there. With d the slopes of the chords, and λ and μ
/// the shares of the cells to the right and left of point j in their sum, a continuous second derivative means
/// <code>λ s[j−1] + 2 s[j] + μ s[j+1] = 3 (λ d[j−1] + μ d[j])</code>
/// At the second point and the last but one, the third derivative is continuous too (de Boor, A Practical Guide to
/// Splines, chapter IV).
/// </summary>
internal readonly struct Spline<T>(T[] x, bool isEven)
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Two = T.One + T.One, Three = Two + T.One;

    private readonly int cells = x.Length - 1;
    private readonly T step = (x[^1] - x[0]) / T.CreateChecked(x.Length - 1);

    /// <summary>The Legendre terms and the errors on each cell. Those of the lines are overwritten.</summary>
    public (Series<T>[] Terms, T[] Errors) Through(Series<T> y, Series<T>[] lines)
    {
        Series<T>[] terms = [.. lines, .. PieceTable<T>.NewTerms(2, cells, y.IsReal)];
        T[] slopes = new T[x.Length], doubts = new T[x.Length], work = new T[x.Length], errors = new T[cells];
        T five = Two + Three;
        for (int part = 0; part < y.Parts.Length; part++)
        {
            T[][] c = Array.ConvertAll(terms, term => term.Parts[part]);
            Solve(c[1], slopes, doubts, work);
            for (int j = 0; j < cells; j++)
            {
                (T left, T right) = (slopes[j] * Width(j) / Two, slopes[j + 1] * Width(j) / Two);
                (c[2][j], c[3][j]) = ((right - left) / Three, (left + right - c[1][j]) / five);
                (c[0][j], c[1][j]) = (c[0][j] - c[2][j], c[1][j] - c[3][j]);
                errors[j] += (doubts[j] + doubts[j + 1]) * Width(j);
            }
        }

        return (terms, errors);
    }

    // In mean steps. Slopes are per half of one, so that a line's is its second Legendre term.
    private T Width(int cell) => isEven ? T.One : (x[cell + 1] - x[cell]) / step;

    // The right side comes as its terms in the two chords.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Below, T Diagonal, T Above, T Before, T After) Row(int j, T[] rises)
    {
        if (cells == 1)
            return (T.Zero, T.One, T.Zero, rises[0], T.Zero);
        int inner = Math.Clamp(j, 1, cells - 1);
        (T left, T right) = (Width(inner - 1), Width(inner));
        (T lambda, T mu) = (right / (left + right), left / (left + right));
        (T before, T after) = (rises[inner - 1] / left, rises[inner] / right);
        return (j - inner, cells) switch
        {
            (0, _) => (lambda, Two, mu, Three * lambda * before, Three * mu * after),
            (-1, 2) => (T.Zero, T.One, T.One, Two * before, T.Zero),
            (1, 2) => (T.One, T.One, T.Zero, T.Zero, Two * after),
            (-1, _) => (T.Zero, lambda, T.One, (mu + Two) * lambda * before, mu * mu * after),
            _ => (T.One, mu, T.Zero, lambda * lambda * before, (lambda + Two) * mu * after),
        };
    }

    // Elimination needs no exchanges, and all its factors are positive. So the same steps, with every sign positive,
    // carry a bound on the rounding of each row into one on each slope.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(T[] rises, T[] slopes, T[] doubts, T[] ratios)
    {
        T ratio = T.Zero, slope = T.Zero, doubt = T.Zero;
        for (int j = 0; j <= cells; j++)
        {
            (T below, T diagonal, T above, T before, T after) = Row(j, rises);
            T inverse = T.One / (diagonal - below * ratio), carried = below * slope;
            (ratio, slope) = (above * inverse, (before + after - carried) * inverse);
            T rounding = T.Abs(before) + T.Abs(after) + T.Abs(carried) + diagonal * T.Abs(slope);
            doubt = (Rounding<T>.Epsilon * rounding + below * doubt) * inverse;
            (ratios[j], slopes[j], doubts[j]) = (ratio, slope, doubt);
        }

        for (int j = cells - 1; j >= 0; j--)
        {
            slopes[j] -= ratios[j] * slopes[j + 1];
            doubts[j] += ratios[j] * (doubts[j + 1] + Rounding<T>.Epsilon * T.Abs(slopes[j + 1]));
        }
    }
}
