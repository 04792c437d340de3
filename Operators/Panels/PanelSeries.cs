using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>Polynomial functions seen as a series on each panel of an interval.</summary>
internal static class PanelSeries<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The function on a panel that has no breakpoint inside.</summary>
    public static Series<T> SeriesOn(Fun<T> f, Interval<T> panel) => PieceAt(f, panel) switch
    {
        null => Series<T>.Zero,
        { } piece when piece.Interval == panel => piece.Series,
        { } piece => piece.SeriesOn(panel).Trim(),
    };

    /// <summary>The function's error there, which is no less where it is far smaller than on its whole piece.</summary>
    public static T ErrorOn(Fun<T> f, Interval<T> panel) =>
        PieceAt(f, panel) is { } piece ? T.Max(piece.Error, Rounding<T>.Epsilon * piece.Series.Rms) : T.Zero;

    /// <summary>The root mean square over all panels, from that on each.</summary>
    public static T RootMeanSquare(Interval<T>[] panels, Func<int, T> onPanel)
    {
        (T length, T sum) = (panels[^1].End - panels[0].Start, T.Zero);
        for (int p = 0; p < panels.Length; p++)
            sum = T.Hypot(sum, onPanel(p) * T.Sqrt(panels[p].Length / length));
        return sum;
    }

    private static Piece<T>? PieceAt(Fun<T> f, Interval<T> panel)
    {
        (int low, int high) = (0, f.Pieces.Count - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = f.Pieces[middle].Interval.Start - panel.Start < panel.HalfLength
                ? (middle, high)
                : (low, middle - 1);
        }

        Interval<T> found = f.Pieces[low].Interval;
        return found.Start - panel.Start < panel.HalfLength && panel.End - found.End < panel.HalfLength
            ? f.Pieces[low]
            : null;
    }
}
