using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Precision;
using OxyPlot;

namespace FastFred.Cli;

/// <summary>
/// The graph of the real or the imaginary part of a function, as a run of points for each piece or gap.
/// </summary>
internal sealed class FunctionTrace
{
    // A polynomial of degree n sampled at 8n Chebyshev points shows every peak to within 2 percent.
    private const int Oversampling = 8;

    // The heights are held in this unit, a power of two, so that double suffices for any precision.
    private readonly Octuple unit;
    private List<List<DataPoint>> runs = [];

    private FunctionTrace(Octuple unit) => this.unit = unit;

    public Octuple Least => unit * runs.Min(run => run.Min(point => point.Y));

    public Octuple Greatest => unit * runs.Max(run => run.Max(point => point.Y));

    /// <summary>Whether the graph turns so often that it would hide another drawn with it.</summary>
    public bool IsDense => runs.Sum(run => Enumerable.Range(1, run.Count - 1).Skip(1).Count(k =>
        (run[k].Y - run[k - 1].Y) * (run[k - 1].Y - run[k - 2].Y) < -1e-6)) > Polyline.Columns / 10;

    public static FunctionTrace Of<T>(Fun<T> function, bool imaginary, LinearScale horizontal)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[][] series = [.. function.Pieces.Select(piece =>
            (imaginary ? piece.ImaginaryCoefficients : piece.RealCoefficients).ToArray())];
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

    /// <summary>The graph, broken at each visible jump, and the segments that span those jumps.</summary>
    public (List<DataPoint> Graph, List<DataPoint> Jumps) Place(LinearScale vertical)
    {
        List<DataPoint> graph = [], jumps = [];
        foreach (List<DataPoint> run in runs)
        {
            DataPoint[] placed = [.. run.Select(point => new DataPoint(point.X, vertical.Map(unit * point.Y)))];
            if (graph is [.., var last] && Math.Abs(placed[0].Y - last.Y) > (vertical.Greatest - vertical.Least) / 100)
            {
                graph.Add(DataPoint.Undefined);
                jumps.AddRange(last, placed[0], DataPoint.Undefined);
            }
            graph.AddRange(placed);
        }
        return (graph, jumps);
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
}
