using FastFred.Operators.Pieces;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// The cubic B-splines on equal cells of an interval. Spline j covers cells j − 3 to j, so three are cut off at each
/// end. They are nonnegative and sum to 1.
/// </summary>
internal sealed class SplineGrid<T>(Interval<T> interval, int cells)
    where T : struct, IFloatingPointIeee754<T>
{
    public const int Order = 4;

    // The Legendre coefficients of a B-spline on each of its cells, times 240.
    private static readonly int[][] Parts =
        [[10, 18, 10, 2], [110, 66, -10, -6], [110, -66, -10, 6], [10, -18, 10, -2]];

    public Interval<T> Interval => interval;

    public int Cells => cells;

    public int Count => cells + Order - 1;

    public T Step { get; } = interval.Length / T.CreateChecked(cells);

    public T Knot(int k) => k == cells
        ? interval.End
        : interval.Start + interval.Length * (T.CreateChecked(k) / T.CreateChecked(cells));

    /// <summary>The cells of spline j that lie in the interval, counted from the first that it would have.</summary>
    public (int From, int To) Shape(int j) => (Math.Max(0, Order - 1 - j), Math.Min(Order, Count - j));

    /// <summary>A spline of this shape, moved so that it would begin at 0.</summary>
    public Fun<T> Basis((int From, int To) shape) => Fun.FromPieces(Enumerable.Range(shape.From, shape.To - shape.From)
        .Select(part => new Piece<T>(new(T.CreateChecked(part) * Step, T.CreateChecked(part + 1) * Step),
            Array.ConvertAll(Parts[part], Coefficient))));

    /// <summary>The sum of the splines with these weights, and with these errors at its knots.</summary>
    public Fun<T> Combine(ComplexNumber<T>[] weights, T[] errors) => new([.. Enumerable.Range(0, cells).Select(cell =>
    {
        var series = new ComplexNumber<T>[Order];
        for (int part = 0; part < Order; part++)
        {
            for (int degree = 0; degree < Order; degree++)
                series[degree] += weights[cell + Order - 1 - part] * Coefficient(Parts[part][degree]);
        }
        return new Piece<T>(new(Knot(cell), Knot(cell + 1)), Series<T>.From(series))
            .WithError(T.Max(errors[cell], errors[cell + 1]));
    })]);

    private static T Coefficient(int numerator) => T.CreateChecked(numerator) / T.CreateChecked(240);
}
