using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Meshes;

/// <summary>
/// Where a solution may break: at the ends and at the data's breaks, which are generation 0, and at any such point plus
/// a break of a kernel, which is of the next. Each generation is smoother, so a mesh takes only those that it needs.
/// </summary>
internal sealed class PropagatedBreakpoints<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostPoints = 50_000, MostSums = 500_000, Seniority = 3;

    private readonly Point[] points;

    /// <summary>Takes the breaks of generation 0 other than the ends, and the kernels' breaks.</summary>
    public PropagatedBreakpoints(Interval<T> interval, IEnumerable<T> seeds, T[] steps)
    {
        // Sums that differ by their roundings alone are one point.
        var known = new SortedSet<Point>(Comparer<Point>.Create((p, q) =>
            T.Abs(p.X - q.X) <= T.Max(p.Slack, q.Slack) ? 0 : p.X.CompareTo(q.X)));
        Point[] parents = [.. new[] { interval.Start, interval.End }
            .Concat(seeds.Where(x => interval.Start < x && x < interval.End))
            .Select(x => new Point(x, 0, T.Zero)).Where(known.Add)];
        Seeds = [.. known.Select(point => point.X)];
        for (long sums = 0; parents.Length > 0 && known.Count < MostPoints && sums < MostSums;)
        {
            sums += (long)parents.Length * steps.Length;
            parents = [.. parents.SelectMany(parent => steps.Select(parent.Plus)).Take(MostSums)
                .Where(child => interval.Start < child.X && child.X < interval.End && known.Add(child))];
        }

        points = [.. known];
    }

    /// <summary>Generation 0, ascending.</summary>
    public T[] Seeds { get; }

    /// <summary>Whether a singular break is to be dealt with before those of a much later generation.</summary>
    public bool Outranks(Place<T> place, int generation) => generation > Seniority
        + points[Math.Min(points.Length - 1, points.CountWhile(point => point.X < place.Anchor))].Generation;

    /// <summary>Of the earliest generation strictly between two places, the break nearest to a third.</summary>
    public (Place<T> Place, int Generation)? Between(Place<T> start, Place<T> end, Place<T> near)
    {
        int first = points.CountWhile(point => new Place<T>(point.X) - start <= point.Slack);
        int last = points.CountWhile(point => end - new Place<T>(point.X) > point.Slack);
        if (first >= last)
            return null;
        Point best = points[first..last].MinBy(point => (point.Generation, T.Abs(new Place<T>(point.X) - near)));
        return (Place<T>.Break(best.X), best.Generation);
    }

    private readonly record struct Point(T X, int Generation, T Slack)
    {
        public Point Plus(T step) => new(X + step, Generation + 1, Rounding<T>.Slack(T.Abs(X) + T.Abs(step)));
    }
}
