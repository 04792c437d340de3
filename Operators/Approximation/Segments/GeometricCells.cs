using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>A row of cells that closes in on an anchor, or leads from it to infinity, in ever more octaves.</summary>
/// <param name="Anchor">The place from which distances are taken.</param>
/// <param name="First">Where the grading begins.</param>
/// <param name="IsOutward">Whether it leads to infinity.</param>
internal sealed record GeometricCells<T>(Place<T> Anchor, Place<T> First, bool IsOutward)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>How many octaves are left beyond an edge. Outward, x² must not overflow.</summary>
    public int Room(Place<T> edge) => IsOutward
        ? -T.ILogB(Rounding<T>.Depth) / 2 - T.ILogB(edge - Anchor)
        : T.ILogB(edge - Anchor) - T.ILogB(Rounding<T>.Depth);

    public Place<T> Beyond(Place<T> edge, int octaves) =>
        Anchor + T.ScaleB(edge - Anchor, IsOutward ? octaves : -octaves);

    /// <summary>A plain number for a place, unless that is too close to the anchor to be told from it well.</summary>
    public Place<T> Tidy(Place<T> place) =>
        T.ScaleB(T.Abs(place - Anchor), 20) >= T.Max(T.Abs(Anchor.Anchor), T.Abs(First - Anchor))
            ? new(place.Value)
            : Anchor + (place - Anchor);

    public Segment<T> Tail(Place<T> edge, ComplexNumber<T> value) => IsOutward
        ? Segment<T>.OuterTail(Anchor, edge, Series<T>.From([value]))
        : Segment<T>.InnerTail(Anchor, edge, Series<T>.From([value]));
}
