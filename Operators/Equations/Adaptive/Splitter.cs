using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>Makes the first mesh, and replaces an element by finer ones.</summary>
/// <remarks>
/// A singular point gets a grading: logarithmic elements of 2, 4, 8, … octaves, and then a tail.
/// <code>
///   anchor | tail |       16       |   8   | 4 |2|  linear elements
/// </code>
/// </remarks>
internal sealed class Splitter<T>(CollocationSystem<T> system)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T[] level = new T[system.Stored.Count];

    public static NumericalException Unresolved(Place<T> x) => new(
        Invariant($"The solution cannot be resolved near x = {x.Value:G6}: it is not integrable there, or changes ")
        + "faster than this precision can follow.");

    /// <summary>Whether a tail is as near to its anchor as numbers allow.</summary>
    public static bool IsDeepest(Element<T> tail) => tail.Width <= T.ScaleB(Rounding<T>.Depth, 2);

    public IEnumerable<Element<T>> FirstMesh() => Row([.. system.Breaks.Seeds.Select(Place<T>.Break)], null, level);

    /// <summary>Cuts an element, at a suspect place if there is one. It fails if numbers leave no room.</summary>
    public Outcome<Element<T>[]> Split(Element<T> element, SeriesTail<T> tail, Place<T>? suspect = null)
    {
        (Place<T> start, Place<T> end, Chart<T> chart) = (element.Start, element.End, element.Chart);
        Place<T>? proposal = suspect is { } place ? Snap(place, element)
            : chart.IsLogarithmic ? chart.PlaceAt(T.ScaleB(chart.Span, -1))
            : null;
        var cut = MeshCut<T>.Of(
            (start, end), tail, system.Breaks, system.Graph.IsSingular && !chart.IsLogarithmic, tail.IsDeep,
            proposal);
        return cut.IsGraded ? WithGrading(start, end, tail).ToArray()
            : cut.LeavesRoom(start, end, 64)
                ? Row([start, cut.Place, end], chart.IsLogarithmic ? chart.Origin : null, element.Rates).ToArray()
                : Unresolved(cut.Place);
    }

    /// <summary>Doubles the depth of a tail's grading.</summary>
    public IEnumerable<Element<T>> Deepen(Element<T> tail, T[] rates) =>
        Graded(tail.Chart.Origin, OuterEdge(tail), rates, tail.Depth, tail.Depth + 1);

    private static Place<T> OuterEdge(Element<T> tail) => tail.Start == tail.Chart.Origin ? tail.End : tail.Start;

    private static Place<T> Snap(Place<T> place, Element<T> element) =>
        !element.Chart.IsLogarithmic && element.Width > Rounding<T>.HalfDigits * T.Abs(place.Value)
            ? new(place.Value)
            : element.Chart.Origin + (place - element.Chart.Origin);

    private IEnumerable<Element<T>> WithGrading(Place<T> start, Place<T> end, SeriesTail<T> tail)
    {
        // Deepening costs a causal problem one small step, and any other a whole solution.
        int depth = system.IsCausal ? 1 : Rounding<T>.Bits;
        (Place<T> anchor, Place<T> far) = tail.Side < 0 ? (start, end) : (end, start);
        if (!far.IsBreak)
            return Graded(anchor, far, level, 0, depth);
        Place<T> middle = tail.Cut(start, end, 2);
        IEnumerable<Element<T>> graded = Graded(anchor, middle, level, 0, depth);
        return tail.Side < 0
            ? [.. graded, .. Row([middle, end], null, level)]
            : [.. Row([start, middle], null, level), .. graded];
    }

    private IEnumerable<Element<T>> Graded(Place<T> anchor, Place<T> from, T[] rates, int depth, int wanted)
    {
        List<Place<T>> edges = [from];
        for (T offset = from - anchor; depth < wanted && T.Abs(offset) > T.ScaleB(Rounding<T>.Depth, 2);)
        {
            // A weight must stay well within range across one element.
            int most = int.CreateSaturating(T.CreateChecked(4 * Rounding<T>.Bits) / T.Max(rates.Max(T.Abs), T.One));
            int octaves =
                Math.Min(Math.Min(depth + 2, Math.Max(most, 1)), T.ILogB(offset) - T.ILogB(Rounding<T>.Depth));
            (offset, depth) = (T.ScaleB(offset, -octaves), depth + octaves);
            edges.Add(anchor + offset);
        }

        Element<T> tail = Element<T>.Tail(anchor, edges[^1], rates, depth);
        return from - anchor > T.Zero
            ? [tail, .. Row([.. Enumerable.Reverse(edges)], anchor, rates)]
            : [.. Row([.. edges], anchor, rates), tail];
    }

    private IEnumerable<Element<T>> Row(Place<T>[] edges, Place<T>? anchor, T[] rates) =>
        edges.Zip(edges[1..], (start, end) => Element<T>.Between(start, end, anchor, rates, system.IsFirstKind));
}
