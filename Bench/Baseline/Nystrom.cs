using FastFred.Kernels;
using Peer = MathNet.Numerics.LinearAlgebra.Double;

namespace FastFred.Bench;

/// <summary>y(x) − λ ∫ k(x − t) y(t) dt = f(x) on [−1, 1], with k and f even.</summary>
/// <remarks>InHalves asks that k be approximated on each side of 0, as a kink requires.</remarks>
internal sealed record EvenEquation(
    Func<double, double> Kernel, Func<double, double> RightSide, double Lambda, bool InHalves = false);

/// <summary>
/// The Nyström method: the integral becomes a Gauss sum, and Math.NET's LU solves for y at the nodes.
/// </summary>
/// <param name="Folded">Whether to use y(−x) = y(x), which halves the unknowns.</param>
/// <param name="KernelIntegral">
/// ∫ k(x − t) dt, if only y(t) − y(x) is to be summed. That difference vanishes at a kink, and so weakens it.
/// </param>
internal sealed record Nystrom(bool Folded = false, Func<double, double>? KernelIntegral = null)
{
    public static (double[] Nodes, double[] Weights) Rule(int size)
    {
        double[] nodes = new double[size], weights = new double[size];
        Legendre.GaussRule<double>(nodes, weights);
        return (nodes, weights);
    }

    /// <summary>The solution, which the equation itself interpolates between the nodes.</summary>
    public Func<double, double> Solve(EvenEquation equation, (double[] Nodes, double[] Weights) rule)
    {
        int size = Folded ? rule.Nodes.Length / 2 : rule.Nodes.Length;
        (double[] t, double[] w) = (rule.Nodes[..size], rule.Weights[..size]);
        double Term(double x, int j) =>
            equation.Lambda * w[j] * (equation.Kernel(x - t[j]) + (Folded ? equation.Kernel(x + t[j]) : 0));
        double Diagonal(double x) => KernelIntegral is null
            ? 1
            : 1 - equation.Lambda * KernelIntegral(x) + Enumerable.Range(0, size).Sum(j => Term(x, j));

        var entries = new double[size * size];
        for (int j = 0; j < size; j++)
        {
            for (int i = 0; i < size; i++)
                entries[j * size + i] = -Term(t[i], j);
            entries[j * size + j] += Diagonal(t[j]);
        }

        var f = new Peer.DenseVector(Array.ConvertAll(t, x => equation.RightSide(x)));
        double[] y = new Peer.DenseMatrix(size, size, entries).LU().Solve(f).AsArray();
        return x => (equation.RightSide(x) + y.Select((value, j) => Term(x, j) * value).Sum()) / Diagonal(x);
    }
}
