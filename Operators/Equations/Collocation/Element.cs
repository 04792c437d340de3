using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>
/// Places at which an equation is enforced or read, ascending or descending, and the end of their range.
/// </summary>
internal class Sites<T>(Place<T>[] places, Place<T> start, Place<T> end)
    where T : struct, IFloatingPointIeee754<T>
{
    public Place<T>[] Places { get; } = places;

    public Place<T> Start { get; } = start;

    /// <summary>Here a function takes its limit from the left.</summary>
    public Place<T> End { get; } = end;
}

/// <summary>A segment of the mesh, whose series is still to be found, with its collocation points.</summary>
internal sealed class Element<T> : Sites<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private Element(Segment<T> shape, CollocationGrid<T> grid, T[] coordinates, Place<T>[] places, T[] rates)
        : base(places, shape.Start, shape.End) => (Shape, Grid, Coordinates, Rates) = (shape, grid, coordinates, rates);

    public Segment<T> Shape { get; }

    public Chart<T> Chart => Shape.Chart;

    public CollocationGrid<T> Grid { get; }

    /// <summary>The points in the chart, whose s is 0 at the end that is further from any anchor.</summary>
    public T[] Coordinates { get; }

    public int Size => Coordinates.Length;

    public T Width => End - Start;

    /// <summary>The rate of the weight of each <see cref="StoredStage{T}"/> here.</summary>
    public T[] Rates { get; private set; }

    /// <summary>How often the rates have been changed.</summary>
    public int Refits { get; private set; }

    /// <summary>How many of its forebears in a row were split when nearly resolved.</summary>
    public int NearMisses { get; set; }

    /// <summary>For a tail, the octaves between it and the far end of its grading.</summary>
    public int Depth { get; private init; }

    /// <summary>An element that is logarithmic if it has an anchor and doubles its distance from there.</summary>
    public static Element<T> Between(Place<T> start, Place<T> end, Place<T>? anchor, T[] rates, bool isFirstKind)
    {
        bool isLeftward = anchor is { } origin && origin - start > T.Zero;
        (Place<T> near, Place<T> far) = isLeftward ? (end, start) : (start, end);
        bool isLogarithmic = anchor is { } from && T.Abs(near - from) < end - start;
        (Place<T> first, Place<T> last) = isLogarithmic ? (far, near) : (start, end);
        Chart<T> chart = Chart<T>.Between(first, last, isLogarithmic ? anchor : null);
        CollocationGrid<T> grid = isFirstKind ? CollocationGrid<T>.Radau(last == end) : CollocationGrid<T>.Lobatto;
        T half = T.ScaleB(chart.Span, -1);
        T[] coordinates = Array.ConvertAll(grid.Points, t => half * (t + T.One));
        Place<T>[] places = [.. grid.Points.Select((t, j) =>
            t == T.One ? last
            : t == -T.One ? first
            : t > T.Zero && !isLogarithmic ? last + half * (t - T.One)
            : chart.PlaceAt(coordinates[j]))];

        // A power of the distance says nothing about an exponential rate.
        T[] kept = isLogarithmic || anchor is null ? rates : new T[rates.Length];
        return new(new(start, end, chart, Series<T>.Zero), grid, coordinates, places, kept);
    }

    /// <summary>The tail between an anchor and a place. Its one point is half-way.</summary>
    public static Element<T> Tail(Place<T> anchor, Place<T> from, T[] rates, int depth)
    {
        Segment<T> shape = Segment<T>.InnerTail(anchor, from, Series<T>.Zero);
        T offset = T.ScaleB(from - anchor, -1);
        return new(shape, CollocationGrid<T>.Single, [shape.Chart.Coordinate(offset)], [anchor + offset], rates)
        {
            Depth = depth,
        };
    }

    public void Refit(T[] rates) => (Rates, Refits) = (rates, Refits + 1);

    /// <summary>The same linear element with no point at its ends, where a coefficient may be infinite.</summary>
    public Element<T> WithoutEnds()
    {
        T[] coordinates = Array.ConvertAll(CollocationGrid<T>.Inner.Points, t => T.ScaleB(Width, -1) * (t + T.One));
        return new(Shape, CollocationGrid<T>.Inner, coordinates, Array.ConvertAll(coordinates, Chart.PlaceAt), Rates);
    }

    /// <summary>The weight at each point.</summary>
    public T[] Weights(T rate) => Array.ConvertAll(Coordinates, s => T.IsZero(rate) ? T.One : T.Exp(rate * s));

    /// <summary>How much a series changes because the points are rounded.</summary>
    public T Jitter(Series<T> series, T rate)
    {
        T shift = Chart.IsLogarithmic ? T.One : Places.Max(place => T.Abs(place.Offset));
        T slope = series.Select(static (x, n) => x * T.CreateChecked(2 * n)).SumOfSizes(shift / T.Abs(Chart.Span));
        return T.ScaleB(slope + series.SumOfSizes(T.Abs(rate) * shift), -1 - Rounding<T>.Bits);
    }

    /// <summary>About the length that a point stands for.</summary>
    public T Measure(int point) => Chart.IsTail ? Width
        : T.Abs(Chart.IsLogarithmic ? Chart.Span * (Places[point] - Chart.Origin) : Width) / T.CreateChecked(Size);
}
