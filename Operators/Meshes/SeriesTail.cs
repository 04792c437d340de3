using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Meshes;

/// <summary>How far a series is from resolved, and where.</summary>
/// <param name="Size">Its last coefficients beside the whole.</param>
/// <param name="Side">−1 or 1 if they come from near that end of [-1, 1], and otherwise 0.</param>
internal readonly record struct SeriesTail<T>(T Size, int Side)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>A third of the digits: a singularity that leaves more than this is very near.</summary>
    private static readonly T Grave = T.Cbrt(Rounding<T>.Epsilon);

    /// <summary>Whether a few graded cuts would leave it unresolved.</summary>
    public bool IsDeep => Size > Grave * Grave;

    public static SeriesTail<T> Of(Series<T> series)
    {
        ComplexNumber<T> left = T.Zero, right = T.Zero;
        for (int k = 2 * series.Length / 3; k < series.Length; k++)
            (left, right) = (left + (k % 2 == 0 ? series[k] : -series[k]), right + series[k]);
        (T l, T r) = (left.Magnitude, right.Magnitude);
        return new(TailOf(series) / series.Largest(), l > T.ScaleB(r, 2) ? -1 : r > T.ScaleB(l, 2) ? 1 : 0);
    }

    /// <summary>The largest of the last few coefficients, any one of which may vanish by symmetry.</summary>
    public static T TailOf(Series<T> series) =>
        series.Length == 1 ? T.Zero : series.Largest(series.Length - 3, series.Length);

    /// <summary>Where to cut: at a number if one is near enough, so that the parts are plain polynomials.</summary>
    public Place<T> Cut(Place<T> start, Place<T> end) =>
        Cut(start, end, Side == 0 ? 2 : Size > Grave ? 8 : 3);

    /// <summary>The place that is a part in <paramref name="parts"/> from the end that the tail comes from.</summary>
    public Place<T> Cut(Place<T> start, Place<T> end, int parts)
    {
        T step = (end - start) / T.CreateChecked(parts);
        Place<T> cut = Side > 0 || (Side == 0 && T.Abs(end.Offset) < T.Abs(start.Offset)) ? end + -step : start + step;
        return start.IsNumber && end.IsNumber && step > T.ScaleB(Rounding<T>.Slack(cut.Value), 8)
            ? new(cut.Value)
            : cut;
    }
}
