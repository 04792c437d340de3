using FastFred.Operators.Numbers;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// The matrix that takes a spline's weights to its convolution with a kernel at the data's points. Entry (i, j) is
/// (k ∗ B_j)(x_i). All but six splines are translates of one, so seven convolutions give every entry.
/// </summary>
internal sealed class Blur<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The relative size below which an entry is rounding. It bounds the band, and λ from below.</summary>
    public static readonly T Negligible = T.ScaleB(Rounding<T>.Epsilon, 8);

    // What a grid may cost, in entries that are rotated (a few 10⁹ a second in double) and that are stored.
    private const double WorkAllowed = 4e9, WorkPerSample = 5e4, EntriesAllowed = 1 << 24;
    private const double Factorisations = 30, EntriesPerRotation = 100, MostCells = 1 << 18;

    private readonly Fun<T> kernel;
    private readonly CancellationToken cancellation;
    private readonly Dictionary<(int, int), Fun<T>> responses = [];

    // The distances from the start of a spline between which its response is not negligible.
    private readonly T nearest, farthest;

    private Blur(Fun<T> kernel, T[] x, SplineGrid<T> grid, CancellationToken cancellation)
    {
        (this.kernel, X, Grid, this.cancellation) = (kernel, x, grid, cancellation);

        // A response is at least four cells wide, so three points to a cell cannot miss it.
        Fun<T> response = Response(SplineGrid<T>.Order - 1);
        int span = int.CreateChecked(T.Ceiling(response.Domain.Length / grid.Step));
        var scan = new SplineGrid<T>(response.Domain, 3 * span);
        T[] sizes = Array.ConvertAll(
            response.Evaluate([.. Enumerable.Range(0, scan.Cells + 1).Select(scan.Knot)]), value => value.Magnitude);
        Largest = sizes.Max();
        if (!T.IsNormal(Largest))
            throw Unreachable(x, grid.Interval);
        T noise = T.Clamp(response.Pieces.Max(piece => piece.ValueError), Negligible * Largest,
            Rounding<T>.HalfDigits * Largest);
        Predicate<T> counts = size => size > noise;
        nearest = scan.Knot(Array.FindIndex(sizes, counts)) - grid.Step;
        farthest = scan.Knot(Array.FindLastIndex(sizes, counts)) + grid.Step;
        Width = Math.Min(grid.Count, int.CreateChecked((farthest - nearest) / grid.Step) + 2);
    }

    public T[] X { get; }

    public SplineGrid<T> Grid { get; }

    /// <summary>The most entries in a row that are not negligible.</summary>
    public int Width { get; }

    /// <summary>About the largest modulus of an entry.</summary>
    public T Largest { get; }

    /// <summary>Whether cost kept the grid coarser than the samples.</summary>
    public bool IsCoarse { get; private set; }

    /// <summary>The matrix for a grid as fine as the ascending points, or as fine as can be afforded.</summary>
    public static Blur<T> Finest(
        Fun<T> kernel, T[] x, Interval<T> interval, int samplesPerCell, CancellationToken cancellation)
    {
        Interval<T> range = new(x[0], x[^1]);
        T start = T.Max(kernel.Domain.Start, x[0] - interval.End);
        T end = T.Min(kernel.Domain.End, x[^1] - interval.Start);
        if (!(start < end))
            throw Unreachable(x, interval);

        // An interval far shorter than the data's range gets few cells, and they may then be shorter than the spacing.
        double share = double.CreateSaturating(interval.Length / range.Length);
        double wanted = Math.Max(2 * SplineGrid<T>.Order, Math.Round(share * CellsOver(x) / samplesPerCell));
        double cells =
            Math.Min(wanted, Math.Max(2 * SplineGrid<T>.Order, Math.Floor(MostCells * Math.Min(1, 4 * share))));
        if (2 * SplineGrid<T>.Order / share > 4.0 * Math.Max(x.Length, MostCells))
            throw new ArgumentException($"The interval {interval} is too short beside the data's {range}. Widen it.");

        kernel = SingularKernel<T>.AsPolynomials(
            kernel.Restrict(new(start, end)), interval.Length / T.CreateChecked(cells));
        var blur = new Blur<T>(kernel, x, new(interval, (int)cells), cancellation);
        double reach = double.CreateChecked((blur.farthest - blur.nearest) / interval.Length);
        while (cells > 64 && !IsAffordable(x.Length, cells, Math.Min(1, reach) * cells))
            cells = Math.Floor(0.9 * cells);
        if (cells < blur.Grid.Cells)
            blur = new(kernel, x, new(interval, (int)cells), cancellation);
        blur.IsCoarse = cells < wanted;
        return blur;
    }

    /// <summary>The entries of row i that count, and the column of the first, which never falls as i rises.</summary>
    public (int First, ComplexNumber<T>[] Entries) Row(int i)
    {
        const int Cut = SplineGrid<T>.Order - 1;
        T offset = X[i] - Grid.Interval.Start;
        T Place(T distance) => (offset - distance) / Grid.Step + T.CreateChecked(Cut);
        int first = Math.Clamp(int.CreateSaturating(T.Ceiling(Place(farthest))), 0, Grid.Count);
        int limit = Math.Min(Grid.Count, first + Width);
        int end = Math.Clamp(int.CreateSaturating(T.Ceiling(Place(nearest))), first, limit);

        var entries = new ComplexNumber<T>[end - first];
        for (int j = first, next; j < end; j = next)
        {
            next = j < Cut || j >= Grid.Cells ? j + 1 : Math.Min(end, Grid.Cells);
            Fun<T> response = Response(j);
            var distances = new T[next - j];
            for (int k = 0; k < distances.Length; k++)
                distances[k] = offset - T.CreateChecked(j + k - Cut) * Grid.Step;
            if (Array.FindIndex(distances, response.Contains) is int from and >= 0)
            {
                int to = Array.FindLastIndex(distances, response.Contains) + 1;
                response.Evaluate(distances.AsSpan(from..to)).CopyTo(entries, j - first + from);
            }
        }
        return (first, entries);
    }

    /// <summary>How many cells the points' range takes at the spacing of their densest twentieth.</summary>
    private static double CellsOver(T[] x)
    {
        // Runs of several gaps tell a dense stretch from points that are close by chance.
        int run = Math.Min(8, x.Length / 2);
        T[] spans = [.. x.Zip(x[run..], (first, last) => last - first).Order()];
        double densest = run * double.CreateSaturating((x[^1] - x[0]) / spans[spans.Length / 20]);
        return densest > 2 * x.Length ? densest : x.Length - 1;
    }

    private static bool IsAffordable(double samples, double cells, double width) =>
        cells * width <= EntriesAllowed && WorkAllowed + WorkPerSample * samples
            >= (samples / 2 + Factorisations * (cells - 5 * width / 6)) * width * (width + EntriesPerRotation);

    private static ArgumentException Unreachable(T[] x, Interval<T> interval) =>
        new($"The kernel is zero at every x - t with x in {new Interval<T>(x[0], x[^1])} and t in {interval}, so the "
            + "data say nothing of the solution. Centre the kernel on 0, or move the solution's interval.");

    private Fun<T> Response(int j)
    {
        (int, int) shape = Grid.Shape(j);
        if (!responses.TryGetValue(shape, out Fun<T>? response))
        {
            var options = new ConvolutionOptions { CancellationToken = cancellation };
            responses[shape] = response = Fun.FromPieces(kernel.Convolve(Grid.Basis(shape), options: options).Pieces);
        }
        return response;
    }
}
