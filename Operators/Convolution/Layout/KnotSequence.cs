using System.Runtime.InteropServices;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Layout;

/// <summary>The breakpoints of a convolution, with those that differ by rounding alone merged into one.</summary>
/// <remarks>
/// Each cell stands for the exact stretch between its two clusters of knots, on which the convolution is one
/// polynomial. Every term is restricted to that same stretch and only their sum is stretched onto the rounded cell. So
/// steep terms that cancel still cancel, and each value is the true one at a point within rounding of its own.
/// <code>
///   knots    · ··            ·            ·· ·
///   cells       |------------|------------|
/// </code>
/// </remarks>
internal sealed class KnotSequence<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // For each cluster: its first and last knots, the first one's value, and the value of its surest one.
    private readonly Knot<T>[] firsts, lasts;
    private readonly T[] values, surest;

    /// <param name="knots">The knots in any order. The list is sorted in place.</param>
    /// <param name="leastTolerance">A distance below which knots merge wherever they are.</param>
    public KnotSequence(List<Knot<T>> knots, T leastTolerance)
    {
        knots.Sort();
        Span<Knot<T>> all = CollectionsMarshal.AsSpan(knots);
        int count = 0;
        for (int next = 0; next < all.Length; next += ClusterSize(all[next..], leastTolerance))
            count++;

        (firsts, lasts, values, surest) = (new Knot<T>[count], new Knot<T>[count], new T[count], new T[count]);
        for (int i = 0, next = 0; i < count; i++)
        {
            Span<Knot<T>> cluster = all.Slice(next, ClusterSize(all[next..], leastTolerance));
            Knot<T> best = cluster[0];
            foreach (Knot<T> knot in cluster)
                best = knot.Tolerance < best.Tolerance ? knot : best;
            (firsts[i], lasts[i], values[i], surest[i]) = (cluster[0], cluster[^1], cluster[0].Value, best.Value);
            WidestCluster = T.Max(WidestCluster, T.ScaleB(lasts[i] - firsts[i], 1));
            next += cluster.Length;
        }
    }

    /// <summary>Knots that are farther apart than this were not merged.</summary>
    public T WidestCluster { get; }

    /// <summary>The number of the breakpoint into which a knot was merged, and of the cell that it starts.</summary>
    public int IndexOf(Knot<T> knot)
    {
        // No two clusters start at one rounded value, and numbers are quicker to search than knots.
        int index = values.AsSpan().BinarySearch(knot.Value);
        return index < 0 ? ~index - 1 : knot.Remainder < firsts[index].Remainder ? index - 1 : index;
    }

    /// <summary>The breakpoints from one knot to another, which keep their own values.</summary>
    public T[] Breaks(Knot<T> start, Knot<T> end) => [start.Value, .. BreaksWithin(start, end), end.Value];

    /// <summary>The breakpoints strictly between two knots. An infinite one need not be in the mesh.</summary>
    public T[] BreaksWithin(Knot<T> start, Knot<T> end)
    {
        int first = IndexOf(start) + 1, limit = T.IsFinite(end.Value) ? IndexOf(end) : surest.Length;
        return first < limit ? surest[first..limit] : [];
    }

    public Cells CellsBetween(Knot<T> start, Knot<T> end) => new(IndexOf(start), IndexOf(end));

    /// <summary>The exact stretch that a run of cells stands for.</summary>
    public (Knot<T> Start, Knot<T> End) Stretch(Cells cells) => (lasts[cells.Start], firsts[cells.End]);

    /// <summary>Takes a series between two knots to the stretch of some cells that lie between them.</summary>
    public Series<T> Restrict(Series<T> series, (Knot<T> Start, Knot<T> End) whole, Cells part)
    {
        (T start, T end) = Locate(whole, part);
        return series.Restrict(start, end);
    }

    /// <summary>The stretch of some cells, when the one between two knots round them is [-1, 1].</summary>
    public (T Start, T End) Locate((Knot<T> Start, Knot<T> End) whole, Cells part)
    {
        (Knot<T> start, Knot<T> end) = Stretch(part);
        T half = (whole.End - whole.Start) / (T.One + T.One);
        return (T.Clamp((start - whole.Start) / half - T.One, -T.One, T.One),
            T.Clamp((end - whole.End) / half + T.One, -T.One, T.One));
    }

    // Distance is measured from a cluster's first knot, so that a chain of near ones cannot creep.
    private static int ClusterSize(ReadOnlySpan<Knot<T>> knots, T leastTolerance)
    {
        int size = 1;
        T tolerance = T.Max(leastTolerance, knots[0].Tolerance);
        while (size < knots.Length && (knots[size].Value == knots[size - 1].Value
            || knots[size] - knots[0] <= T.Max(tolerance, knots[size].Tolerance)))
            size++;
        return size;
    }
}
