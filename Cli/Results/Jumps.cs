using FastFred.Cli.Frame;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Results;

/// <summary>
/// Deals with points that fall on a jump, where pieces do not say what the value is. A formula does: sign(0) is 0 and
/// ceil(1) is 1. Without one, the user is told which of the two values is printed.
/// </summary>
internal sealed class Jumps<T>(Fun<T> function, PreparedFormula<T>? source)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostWarnings = 3;

    // A jump must stand well clear of the errors of the pieces, which are only estimates.
    private const int ClearOctaves = 6;

    private static readonly T Epsilon = Precisions.Epsilon<T>();

    public void Settle(T[] points, Sample<T>[] samples, Job<T> job)
    {
        int warnings = 0;
        for (int row = 0; row < points.Length; row++)
        {
            T x = points[row];
            if ((source is null && !MayJump(x, samples[row])) || LimitsAt(x) is not [var left, ..] limits)
                continue;
            bool jumps = Differ(left, limits[^1]);
            if (source?.ValueAtJump(x) is { Value.IsFinite: true } own && T.IsFinite(own.Error))
                samples[row] = Differ(own, samples[row]) ? own : samples[row];
            else if (jumps && warnings++ < MostWarnings)
            {
                job.Warn($"The function jumps at x = {x}, from {Text(left)} to {Text(limits[^1])}. "
                    + $"It is given as {Text(samples[row])}.");
            }
        }
    }

    private static bool Differ(Sample<T> one, Sample<T> other) =>
        (one.Value - other.Value).Magnitude > T.ScaleB(one.Error + other.Error, ClearOctaves);

    // Beside a singular break a continuous function changes by a power of the distance, and a jump does not shrink.
    private bool MayJump(T x, Sample<T> here)
    {
        T step = T.Max(T.ScaleB(Epsilon, 3) * T.Abs(x), T.Epsilon);
        return function.IsPolynomial || function.Estimate(Array.FindAll([x - step, x + step], function.Contains))
            .Any(beside => !((beside.Value - here.Value).Magnitude <= T.Sqrt(T.Sqrt(Epsilon)) * here.Value.Magnitude));
    }

    private string Text(Sample<T> sample) => function.IsReal ? $"{sample.Value.Real}" : $"{sample.Value}";

    // Pieces may be made on demand, so only a few are looked at.
    private int FirstFrom(T x)
    {
        (int low, int high) = (0, function.Pieces.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = function.Pieces[middle].Interval.Start < x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The one-sided limits of the pieces that end or start at <paramref name="x"/>, up to rounding.</summary>
    private List<Sample<T>> LimitsAt(T x)
    {
        List<Sample<T>> limits = [];
        int next = FirstFrom(x);
        for (int index = Math.Max(0, next - 2); index <= Math.Min(next, function.Pieces.Count - 1); index++)
        {
            Piece<T> piece = function.Pieces[index];
            T end = x - piece.Interval.Start < piece.Interval.End - x ? piece.Interval.Start : piece.Interval.End;
            if (T.IsFinite(end) && T.Abs(x - end) <= T.ScaleB(Epsilon, 2) * T.Abs(end))
                limits.Add(Fun.FromPieces([piece]).Estimate([end])[0]);
        }

        return limits;
    }
}
