using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>A stretch on which one segment is sought.</summary>
/// <param name="Start">Its left end.</param>
/// <param name="End">Its right end.</param>
/// <param name="Grading">The grading of which it is a cell, or a part of one.</param>
internal readonly record struct FitCell<T>(Place<T> Start, Place<T> End, GeometricCells<T>? Grading = null)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The grading's anchor, unless the cell spans so little that x serves as well as ln x.</summary>
    public Place<T>? Anchor
    {
        get
        {
            if (Grading is not { Anchor: var anchor })
                return null;

            // Between 2 and 4, so that no cell of whole octaves is on the edge.
            T near = T.Min(T.Abs(Start - anchor), T.Abs(End - anchor));
            return near + (End - Start) > near * T.E ? anchor : null;
        }
    }

    public static FitCell<T> Between(Place<T> one, Place<T> other, GeometricCells<T>? grading = null) =>
        other - one > T.Zero ? new(one, other, grading) : new(other, one, grading);

    /// <summary>The chart that starts at the left end, or at the right.</summary>
    public Chart<T> Chart(bool fromEnd = false) =>
        fromEnd ? Chart<T>.Between(End, Start, Anchor) : Chart<T>.Between(Start, End, Anchor);

    /// <summary>The two halves in the cell's chart, or null if it holds too few numbers.</summary>
    public FitCell<T>[]? Halves()
    {
        Chart<T> chart = Chart();
        Place<T> middle = chart.PlaceAt(T.ScaleB(chart.Span, -1));
        middle = Grading?.Tidy(middle) ?? new(middle.Value);
        T least = T.ScaleB(Rounding<T>.Slack(T.IsZero(middle.Offset) ? middle.Anchor : middle.Offset), 3);
        return End - Start > least ? [this with { End = middle }, this with { Start = middle }] : null;
    }
}
