using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>A segment as met on a walk, at whose distance w its offset has risen or fallen by w.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Offset">The offset from its chart's origin where the walk begins.</param>
/// <param name="Rises">Whether the offset rises.</param>
internal readonly record struct Multiplicand<T>(Segment<T> Segment, T Offset, bool Rises)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The constant 1, which turns a product into a plain integral.</summary>
    public static Multiplicand<T> One { get; } = new(
        new(
            new(T.NegativeInfinity),
            new(T.PositiveInfinity),
            new(default, T.Zero, T.PositiveInfinity),
            new Series<T>([T.One], [])),
        T.Zero,
        true);

    /// <summary>
    /// Whether the walk leads away from the anchor of a logarithmic chart, so that no offset cancels.
    /// </summary>
    public bool LeavesAnchor => Segment.Chart.IsLogarithmic && Rises == T.IsPositive(Segment.Chart.Reference);

    public bool IsConstant => T.IsZero(Segment.Rate) && Segment.Series.Length == 1;

    public int Exponent { get; } = Segment.Exponent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Coordinate(T w) => Segment.Chart.Coordinate(Rises ? Offset + w : Offset - w);

    /// <summary>Replaces distances walked by their coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCoordinates(Span<T> distances)
    {
        (T offset, T sign) = (Offset, Rises ? T.One : -T.One);
        foreach (ref T w in distances)
            w = offset + sign * w;
        Segment.Chart.ToCoordinates(distances);
    }

    /// <summary>
    /// About the degree that the series has between two coordinates: each halving gains a bit a term.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DegreeBetween(T first, T second)
    {
        int degree = Segment.Series.Length - 1, bits = Rounding<T>.Bits;
        if (degree == 0 || first == second)
            return 0;
        long halvings = Math.Max(0, -1L - T.ILogB((second - first) / Segment.Chart.Span));
        return (int)(degree * (long)bits / (bits + degree * halvings)) + 1;
    }
}
