using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli;

/// <summary>
/// Deals with points that fall on a jump, where pieces do not say what the value is. A formula does: sign(0) is 0 and
/// ceil(1) is 1. Without one, the user is told which of the two values is printed.
/// </summary>
internal sealed class Jumps<T>(Fun<T> function, PreparedFormula<T>? source)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostWarnings = 3;

    private static readonly T Epsilon = Precisions.Epsilon<T>(), Underflow = T.Epsilon / Epsilon;
    private readonly T[] starts = [.. function.Pieces.Select(piece => piece.Interval.Start)];

    public void Settle(T[] points, ComplexNumber<T>[] values, Job<T> job)
    {
        int warnings = 0;
        T? visible = null;
        for (int row = 0; row < points.Length; row++)
        {
            T x = points[row];
            List<ComplexNumber<T>> limits = LimitsAt(x);
            if (limits.Count == 0)
                continue;

            // The pieces' errors are a few roundings of the function's size, and a jump must stand well clear of them.
            visible ??= T.Sqrt(Epsilon) * function.Norm() / T.Sqrt(function.Domain.Length);
            if (source?.ValueAtJump(x) is { Value.IsFinite: true } own && own.Error <= visible + Underflow)
                values[row] = (own.Value - values[row]).Magnitude > visible ? own.Value : values[row];
            else if ((limits[^1] - limits[0]).Magnitude > visible && warnings++ < MostWarnings)
                job.Warn(Describe(x, limits[0], limits[^1], values[row]));
        }
    }

    private string Describe(T x, ComplexNumber<T> left, ComplexNumber<T> right, ComplexNumber<T> printed) =>
        $"The function jumps at x = {x}, from {Text(left)} to {Text(right)}. It is given as {Text(printed)}.";

    private string Text(ComplexNumber<T> value) => function.IsReal ? $"{value.Real}" : $"{value}";

    /// <summary>The one-sided limits of the pieces that end or start at <paramref name="x"/>, up to rounding.</summary>
    private List<ComplexNumber<T>> LimitsAt(T x)
    {
        List<ComplexNumber<T>> limits = [];
        int found = Array.BinarySearch(starts, x), next = found < 0 ? ~found : found;
        for (int index = Math.Max(0, next - 2); index <= Math.Min(next, starts.Length - 1); index++)
        {
            Piece<T> piece = function.Pieces[index];
            T end = x - piece.Interval.Start < piece.Interval.End - x ? piece.Interval.Start : piece.Interval.End;
            if (T.Abs(x - end) <= T.ScaleB(Epsilon, 2) * T.Abs(end))
                limits.Add(Fun.FromPieces([piece]).Evaluate(end));
        }

        return limits;
    }
}
