using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Functions;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>
/// Cuts a function of wide range into pieces that are each accurate beside their own values. One polynomial for e^x on
/// [0, 50] has no digits near 0, and nor would a solution that starts there.
/// </summary>
internal static class Grading<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A piece that spans over 2⁸ is halved until its parts span 2⁵. A mere power, such as x⁵ near 0, is left alone: it
    // has a low degree, or the same range on every scale.
    private const int WidestRange = 8, GradedRange = 5, LowDegree = 16, MostHalvings = 10;

    /// <summary>The terms, with their coefficients graded wherever their small values matter.</summary>
    public static LinearTerm<T>[] Terms(LinearProblem<T> problem)
    {
        (int order, bool isCausal) = (problem.Order, problem.IsCausal);
        return Array.ConvertAll(problem.Terms, term => term with
        {
            Factors = Array.ConvertAll(term.Factors, factor => factor switch
            {
                Factor<T>.Multiplication(var f) when term.IsLocal && term.Order == order =>
                    new Factor<T>.Multiplication(Of(f, whenFalling: true)),
                Factor<T>.Multiplication(var f) when isCausal =>
                    new Factor<T>.Multiplication(Of(f, whenFalling: false)),
                _ => factor,
            }),
        });
    }

    /// <summary>Grades a function where it rises above all its earlier values, and perhaps where it falls.</summary>
    public static Fun<T> Of(Fun<T> f, bool whenFalling)
    {
        if (f.Refinable is null)
            return f;
        List<Piece<T>> pieces = [];
        T earlier = T.Zero;
        foreach (Piece<T> piece in f.Pieces)
        {
            // A part of a wide function may have no digits at all.
            bool isPoor = !Refinable<T>.IsAccurate(piece.Error, T.Max(earlier, piece.Series.Height), f.Noise);
            Fun<T>? sharp = isPoor ? f.Sharpen().Restrict(piece.Interval).Plain : null;
            Add(sharp is { IsPolynomial: true } ? sharp : new([piece]), 0);
        }

        return pieces.SequenceEqual(f.Pieces) ? f : new([.. pieces], f.EndTolerance);

        void Add(Fun<T> part, int halvings)
        {
            Interval<T> span = part.Domain;
            T near = T.ScaleB(span.Length, -3), height = part.Pieces.Max(piece => piece.Series.Height);
            T Beside(T end, T step) => T.Max(part.Evaluate(end).Magnitude, part.Evaluate(end + step).Magnitude);
            T least = whenFalling
                ? T.Min(Beside(span.Start, near), Beside(span.End, -near))
                : T.Max(earlier, Beside(span.Start, near));
            if (part.Degree > LowDegree && height > T.ScaleB(least, halvings == 0 ? WidestRange : GradedRange)
                && halvings < MostHalvings && span.HalfLength > span.Tolerance
                && f.Sharpen().Restrict(new(span.Start, span.Midpoint)) is { IsPolynomial: true } left
                && f.Sharpen().Restrict(new(span.Midpoint, span.End)) is { IsPolynomial: true } right)
            {
                Add(left.Plain, halvings + 1);
                Add(right.Plain, halvings + 1);
                return;
            }

            pieces.AddRange(part.Pieces);
            earlier = T.Max(earlier, height);
        }
    }
}
