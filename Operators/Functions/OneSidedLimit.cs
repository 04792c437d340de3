using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>One-sided limits, with errors so cautious that a value within its error may be taken as zero.</summary>
internal static class OneSidedLimit<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> FromRight(Fun<T> f, T x) =>
        Within(f.Pieces.FirstOrDefault(piece => piece.Interval.End - x > Margin(piece)) ?? f.Pieces[^1], x);

    public static Sample<T> FromLeft(Fun<T> f, T x) =>
        Within(f.Pieces.LastOrDefault(piece => x - piece.Interval.Start > Margin(piece)) ?? f.Pieces[0], x);

    /// <summary>The first point at which a function jumps or is infinite, other than one that is allowed.</summary>
    public static T? FirstJump(Fun<T> f, T? allowed = null)
    {
        foreach ((Piece<T> left, Piece<T> right) in f.Pieces.Zip(f.Pieces.Skip(1)))
        {
            T x = right.Interval.Start, end = left.Interval.End;
            Sample<T> before = Within(left, end), after = Within(right, x);
            if (end < x && !before.IsOn(T.Zero))
                return end;
            bool isAllowed = allowed is { } point && T.Abs(x - point) <= Margin(right);
            if (!isAllowed && !(after - before).IsOn(T.Zero))
                return x;
        }

        return null;
    }

    private static T Margin(Piece<T> piece) => T.Min(piece.Interval.Tolerance, T.ScaleB(piece.Interval.Length, -2));

    private static Sample<T> Within(Piece<T> piece, T x)
    {
        var alone = new Fun<T>([piece]);
        if (!alone.Contains(x))
            return default;
        Sample<T> value = alone.Estimate([x])[0];
        if (!piece.IsPolynomial)
            return value;

        // The errors of the coefficients add up at an end, and the end's own rounding moves a value along its slope.
        (Series<T> series, Interval<T> interval) = (piece.Series, piece.Interval);
        T sum = Rounding<T>.Slack(series.Rms) * T.CreateChecked(series.Length);
        Series<T> shift = (series * (interval.Tolerance / interval.HalfLength)).Differentiate();
        return value with { Error = value.Error + sum + shift.Evaluate(interval.ToCanonical(x)).Magnitude };
    }
}
