using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;

namespace FastFred.Cli.Plots;

/// <summary>What a graph shows of a function's values.</summary>
internal enum Height
{
    Real,
    Imaginary,

    /// <summary>The logarithm of the modulus, to base 10.</summary>
    Decades,
}

/// <summary>The graph of a function, as a run of points for each piece or gap.</summary>
internal sealed class FunctionTrace
{
    // A polynomial of degree n sampled at 8n Chebyshev points shows every peak to within 2 percent.
    private const int Oversampling = 8;

    // Values that are computed one by one, perhaps each by a quadrature, are limited to so many for each column.
    private const int PointsInAColumn = 4;

    // A pole would flatten all else, so the values within this share of the width from one may run off the top.
    private const double PoleShare = 0.005;

    // The heights are held in this unit, a power of two, so that double suffices for any precision.
    private readonly Octuple unit;
    private List<List<DataPoint>> runs = [];
    private Func<DataPoint, bool> setsTheScale = _ => true;

    private FunctionTrace(Octuple unit) => this.unit = unit;

    public bool IsEmpty => runs.Count == 0;

    public Octuple Least => unit * Heights.Min();

    public Octuple Greatest => unit * Heights.Max();

    /// <summary>Whether the graph turns so often that it would hide another drawn after it.</summary>
    public bool IsDense => runs.Sum(run => Enumerable.Range(1, run.Count - 1).Skip(1).Count(k =>
        (run[k].Y - run[k - 1].Y) * (run[k - 1].Y - run[k - 2].Y) < -1e-6)) > Polyline.Columns / 10;

    private IEnumerable<double> Heights =>
        runs.SelectMany(run => run).Where(setsTheScale).Select(point => point.Y).DefaultIfEmpty(0);

    /// <summary>The graph over the part of the function's domain that lies in a window.</summary>
    public static FunctionTrace Of<T>(Fun<T> function, Height height, Interval<T> window, LinearScale horizontal)
        where T : struct, IFloatingPointIeee754<T> => function.IsPolynomial && height != Height.Decades
            ? OfPolynomials(function, height, horizontal)
            : OfValues(function, height, window, horizontal);

    /// <summary>The graph, broken at each visible jump, and the segments that span those jumps.</summary>
    /// <param name="map">Gives the place of a height on the axis.</param>
    /// <param name="span">The length of the axis.</param>
    public (List<DataPoint> Graph, List<DataPoint> Jumps) Place(Func<Octuple, double> map, double span)
    {
        List<DataPoint> graph = [], jumps = [];
        (double floor, double ceiling) = (map(Least) - 10 * span, map(Greatest) + 10 * span);
        foreach (List<DataPoint> run in runs)
        {
            DataPoint[] placed =
                [.. run.Select(point => new DataPoint(point.X, Math.Clamp(map(unit * point.Y), floor, ceiling)))];
            if (graph is [.., var last] && (Math.Abs(placed[0].Y - last.Y) > span / 100 || IsGap(last, placed[0])))
            {
                graph.Add(DataPoint.Undefined);
                if (!IsGap(last, placed[0]))
                    jumps.AddRange(last, placed[0], DataPoint.Undefined);
            }
            graph.AddRange(placed);
        }
        return (graph, jumps);

        bool IsGap(DataPoint left, DataPoint right) =>
            right.X - left.X > (runs[^1][^1].X - runs[0][0].X) / Polyline.Columns;
    }

    private static FunctionTrace OfPolynomials<T>(Fun<T> function, Height height, LinearScale horizontal)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[][] series = [.. function.Pieces.Select(piece =>
            (height == Height.Imaginary ? piece.ImaginaryCoefficients : piece.RealCoefficients).ToArray())];
        T largest = series.SelectMany(coefficients => coefficients).Select(T.Abs).DefaultIfEmpty(T.Zero).Max();
        int exponent = T.IsZero(largest) ? 0 : T.ILogB(largest);
        var trace = new FunctionTrace(Octuple.ScaleB(1, exponent));
        foreach (var (piece, coefficients) in function.Pieces.Zip(series))
        {
            double start = horizontal.Map(piece.Interval.Start), end = horizontal.Map(piece.Interval.End);
            if (trace.runs is [.., [.., var last]] && last.X < start)
                trace.runs.Add([new(last.X, 0), new(start, 0)]);
            double[] scaled = Array.ConvertAll(coefficients, c => double.CreateSaturating(T.ScaleB(c, -exponent)));
            trace.runs.Add(Polyline.Thin(Sample(scaled, start, end, horizontal), horizontal));
        }

        // Pieces narrower than a pixel cannot be told apart, so they are drawn as one curve.
        if (trace.runs.Count > Polyline.Columns)
            trace.runs = [Polyline.Thin([.. trace.runs.SelectMany(run => run)], horizontal)];
        return trace;
    }

    private static DataPoint[] Sample(double[] legendre, double start, double end, LinearScale horizontal)
    {
        if (legendre.Length <= 1)
            return [new(start, legendre.Sum()), new(end, legendre.Sum())];
        int columns = (int)(Polyline.Columns * (end - start) / (horizontal.Greatest - horizontal.Least));
        int count =
            (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(Oversampling * legendre.Length, columns / 2)) + 1;
        double[] chebyshev = new double[count], points = new double[count], values = new double[count];
        Legendre.ToChebyshev<double>(legendre, chebyshev.AsSpan(0, legendre.Length));
        Chebyshev.Points<double>(ChebyshevKind.Second, points);
        Chebyshev.CoefficientsToValues<double>(ChebyshevKind.Second, chebyshev, values);
        return [.. points.Zip(values, (t, value) => new DataPoint(double.Lerp(start, end, (t + 1) / 2), value))];
    }

    // A run ends where there is nothing to draw: at a pole or, on a logarithmic axis, where the error hides the value.
    private static FunctionTrace OfValues<T>(Fun<T> function, Height height, Interval<T> window, LinearScale horizontal)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] points = Points(function, window);
        Sample<T>[] samples = function.Estimate(points);
        T largest = samples.Select(sample => sample.Value.Magnitude).Where(T.IsFinite).DefaultIfEmpty(T.Zero).Max();
        int exponent = height == Height.Decades || T.IsZero(largest) ? 0 : T.ILogB(largest);
        List<List<DataPoint>> runs = [[]];
        List<double> poles = [];
        foreach ((T x, (ComplexNumber<T> value, T error)) in points.Zip(samples))
        {
            double y = height == Height.Decades
                ? value.Magnitude > error + error ? Decades.Of(value.Magnitude) : double.NaN
                : double.CreateSaturating(T.ScaleB(height == Height.Real ? value.Real : value.Imaginary, -exponent));
            if (!value.IsFinite)
                poles.Add(horizontal.Map(x));
            if (double.IsFinite(y))
                runs[^1].Add(new(horizontal.Map(x), y));
            else
                runs.Add([]);
        }

        double near = PoleShare * (horizontal.Greatest - horizontal.Least);
        return new(Octuple.ScaleB(1, exponent))
        {
            runs = [.. runs.Where(run => run.Count > 0).Select(run => Polyline.Thin([.. run], horizontal))],
            setsTheScale = point => poles.TrueForAll(pole => Math.Abs(point.X - pole) > near),
        };
    }

    // One for each column, and for each piece its ends and as many as its degree calls for and the budget allows.
    private static T[] Points<T>(Fun<T> function, Interval<T> window)
        where T : struct, IFloatingPointIeee754<T>
    {
        static IEnumerable<T> Spread(T start, T end, int steps) => Enumerable.Range(0, steps)
            .Select(k => start + (end - start) * (T.CreateChecked(k) / T.CreateChecked(steps))).Append(end);

        Piece<T>[] seen =
            [.. function.Pieces.Where(p => p.Interval.Start < window.End && p.Interval.End > window.Start)];
        int budget = PointsInAColumn * Polyline.Columns;
        IEnumerable<T> onPieces = seen.Where((_, k) => k % (1 + seen.Length / budget) == 0).SelectMany(piece => Spread(
            T.Max(piece.Interval.Start, window.Start),
            T.Min(piece.Interval.End, window.End),
            Math.Clamp(budget / seen.Length, 1, Oversampling * (piece.Degree + 1))));
        return [.. Spread(window.Start, window.End, Polyline.Columns).Concat(onPieces)
            .Where(function.Contains).Distinct().Order()];
    }
}
