using System.Numerics.Tensors;

namespace FastFred.Bench;

/// <summary>
/// The conventional method for y + λ ∫₀ˣ y(t)/√(π(x − t)) dt = f on [0, 1]: collocation by piecewise polynomials on a
/// mesh graded toward 0, with the kernel integrated exactly or by Gauss's rule. It is told the kernel's exponent and
/// the solution's, which FastFred has to find.
/// </summary>
internal sealed class ProductIntegration
{
    private readonly int order;
    private readonly double[] edges, points, pointWeights, nodes, weights;

    // The solution at each collocation point, and at each panel's quadrature nodes times their weights.
    private readonly double[] values, farPlaces, farMasses;

    /// <summary>Solves with so many panels, and so many points on each. The error falls like panels^−order.</summary>
    public ProductIntegration(Func<double, double> f, double lambda, int panels, int order)
    {
        this.order = order;
        edges = [.. Enumerable.Range(0, panels + 1).Select(j => Math.Pow((double)j / panels, order))];
        ((points, pointWeights), (nodes, weights)) = (Gauss(order), Gauss(order + 2));
        values = new double[panels * order];
        (farPlaces, farMasses) = (new double[panels * nodes.Length], new double[panels * nodes.Length]);
        for (int panel = 0; panel < panels; panel++)
        {
            var matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseIdentity(order);
            var right = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(order);
            for (int i = 0; i < order; i++)
            {
                double x = At(panel, points[i]);
                right[i] = f(x) - lambda * History(x, panel);
                double[] row = Moments(x, panel, x);
                for (int j = 0; j < order; j++)
                    matrix[i, j] += lambda * row[j];
            }

            matrix.Solve(right).ToArray().CopyTo(values, panel * order);
            for (int q = 0, k = panel * nodes.Length; q < nodes.Length; q++, k++)
            {
                double y = TensorPrimitives.Dot<double>(Cardinals(nodes[q]), values.AsSpan(panel * order, order));
                (farPlaces[k], farMasses[k]) =
                    (At(panel, nodes[q]), y * weights[q] * (edges[panel + 1] - edges[panel]));
            }
        }

        AtEnd = f(1) - lambda * History(1, panels);
    }

    /// <summary>y(1), from the equation itself, which is more accurate than the last polynomial.</summary>
    public double AtEnd { get; }

    private static (double[] Nodes, double[] Weights) Gauss(int count)
    {
        double[] nodes = new double[count], weights = new double[count];
        Kernels.Legendre.GaussRule<double>(nodes, weights);
        return (Array.ConvertAll(nodes, x => (x + 1) / 2), Array.ConvertAll(weights, weight => weight / 2));
    }

    private double At(int panel, double t) => edges[panel] + t * (edges[panel + 1] - edges[panel]);

    // The integral over the panels before one. Those more than two widths away need only Gauss's rule.
    private double History(double x, int panel)
    {
        double sum = 0;
        for (; panel > 0 && x - edges[panel] < 2 * (edges[panel] - edges[panel - 1]); panel--)
        {
            sum += TensorPrimitives.Dot<double>(
                Moments(x, panel - 1, edges[panel]), values.AsSpan((panel - 1) * order, order));
        }

        Span<double> kernel = new double[panel * nodes.Length];
        TensorPrimitives.Subtract(x, farPlaces.AsSpan(0, kernel.Length), kernel);
        TensorPrimitives.ReciprocalSqrt<double>(kernel, kernel);
        return sum + TensorPrimitives.Dot<double>(kernel, farMasses.AsSpan(0, kernel.Length)) / Math.Sqrt(Math.PI);
    }

    // With s = √(x − t) the integrand is a polynomial, so the rule is exact.
    private double[] Moments(double x, int panel, double end)
    {
        (double near, double far) = (Math.Sqrt(x - end), Math.Sqrt(x - edges[panel]));
        var moments = new double[order];
        for (int q = 0; q < order; q++)
        {
            double s = near + (far - near) * points[q];
            double[] cardinals = Cardinals((far - s) * (far + s) / (edges[panel + 1] - edges[panel]));
            TensorPrimitives.MultiplyAdd<double>(
                cardinals, 2 * (far - near) * pointWeights[q] / Math.Sqrt(Math.PI), moments, moments);
        }

        return moments;
    }

    // Lagrange's polynomials, in barycentric form with the weights of Gauss's points.
    private double[] Cardinals(double t)
    {
        var terms = new double[order];
        for (int j = 0; j < order; j++)
        {
            double weight = (j % 2 == 0 ? 1 : -1) * Math.Sqrt(points[j] * (1 - points[j]) * pointWeights[j]);
            terms[j] = weight / (t == points[j] ? 1e-200 : t - points[j]);
        }

        TensorPrimitives.Divide<double>(terms, TensorPrimitives.Sum<double>(terms), terms);
        return terms;
    }
}
