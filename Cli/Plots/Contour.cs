using OxyPlot;

namespace FastFred.Cli.Plots;

/// <summary>
/// Level curves by marching squares, in time proportional to the grid. OxyPlot's contour series has no entry in
/// the legend, and no rule for values that are infinite or unknown.
/// </summary>
internal static class Contour
{
    // Towards a pole the logarithm falls without bound. This many decades down is steep enough to interpolate.
    private const double PoleDepth = 1;

    /// <summary>
    /// The curves at a level, with an undefined point after each. Cells with a NaN corner are left out.
    /// </summary>
    public static List<DataPoint> Trace(double[,] heights, double[] x, double[] y, double level)
    {
        Dictionary<Edge, List<Edge>> links = Links(heights, level);
        var points = new List<DataPoint>();

        // Open curves first, each from one of its ends. What is left is loops.
        Edge[] starts = [.. links.Keys.OrderBy(edge => links[edge].Count)];
        foreach (Edge start in starts.Where(edge => links[edge].Count > 0))
        {
            Edge edge = start;
            points.Add(Crossing(edge));
            while (links[edge] is [Edge next, ..])
            {
                links[edge].Remove(next);
                links[next].Remove(edge);
                points.Add(Crossing(edge = next));
            }
            points.Add(DataPoint.Undefined);
        }
        return points;

        DataPoint Crossing(Edge edge)
        {
            double from = Above(edge.Column, edge.Row), to = Above(edge.EndColumn, edge.EndRow), t = from / (from - to);
            return new(double.Lerp(x[edge.Column], x[edge.EndColumn], t), double.Lerp(y[edge.Row], y[edge.EndRow], t));
        }

        double Above(int column, int row) => double.IsFinite(heights[column, row])
            ? heights[column, row] - level
            : Math.CopySign(PoleDepth, heights[column, row]);
    }

    // For each grid edge that the level crosses, the edges that the curve goes on to.
    private static Dictionary<Edge, List<Edge>> Links(double[,] heights, double level)
    {
        var links = new Dictionary<Edge, List<Edge>>();
        for (int i = 0; i + 1 < heights.GetLength(0); i++)
        {
            for (int j = 0; j + 1 < heights.GetLength(1); j++)
            {
                double mean = (heights[i, j] + heights[i + 1, j] + heights[i, j + 1] + heights[i + 1, j + 1]) / 4;
                ReadOnlySpan<Edge> sides = [new(i, j, i + 1, j), new(i + 1, j, i + 1, j + 1),
                    new(i, j + 1, i + 1, j + 1), new(i, j, i, j + 1)];
                if (double.IsNaN(mean) || !Crosses(sides[0]) && !Crosses(sides[1]) && !Crosses(sides[2]))
                    continue;
                Edge[] crossed = Array.FindAll(sides.ToArray(), Crosses);

                // At a saddle the mean decides which two corners are joined through the middle.
                int turn = crossed.Length == 4 && mean < level != heights[i, j] < level ? 1 : 0;
                for (int k = turn; k < crossed.Length; k += 2)
                {
                    Link(crossed[k], crossed[(k + 1) % crossed.Length]);
                    Link(crossed[(k + 1) % crossed.Length], crossed[k]);
                }
            }
        }
        return links;

        bool Crosses(Edge edge) =>
            heights[edge.Column, edge.Row] < level != heights[edge.EndColumn, edge.EndRow] < level;

        void Link(Edge from, Edge to) => (links.TryGetValue(from, out var list) ? list : links[from] = []).Add(to);
    }

    private readonly record struct Edge(int Column, int Row, int EndColumn, int EndRow);
}
