using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>An interval between places, so that windows in t and in x − t meet without a rounding between them.</summary>
internal readonly record struct Extent<T>(Place<T> Start, Place<T> End)
    where T : struct, IFloatingPointIeee754<T>
{
    public T Length => End - Start;

    /// <summary>x − p, as a number and what its rounding lost.</summary>
    public static Place<T> Difference(T x, Place<T> p)
    {
        T rounded = Rounding<T>.Add(x, -p.Anchor, out T first);
        rounded = Rounding<T>.Add(rounded, -p.Offset, out T second);
        return new(Rounding<T>.Add(rounded, first + second, out T lost), lost);
    }

    /// <summary>All differences x − t, for x in a cell and t in this.</summary>
    public Extent<T> From(Interval<T> cell) => new(Difference(cell.Start, End), Difference(cell.End, Start));

    public Extent<T> Within(Extent<T> other) =>
        new(other.Start - Start > T.Zero ? other.Start : Start, End - other.End > T.Zero ? other.End : End);
}
