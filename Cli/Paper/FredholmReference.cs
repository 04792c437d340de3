using System.Numerics.Tensors;
using FastFred.Kernels;

namespace FastFred.Cli.Paper;

/// <summary>
/// Two other ways to the matrix R of <see cref="FredholmMatrix{T}"/>, for checking it and for studying its stability.
/// Both take the Legendre coefficients of a kernel on [−(r+1), r+1] and the ratio r.
/// </summary>
internal static class FredholmReference
{
    /// <summary>
    /// R[m,n] = (m + ½) ∬ f(rx − t) Pₙ(t) Pₘ(x) dt dx by a Gauss rule that is exact for it. It shares no recurrence
    /// with the fast method, and costs O(M³).
    /// </summary>
    public static T[,] ByQuadrature<T>(ReadOnlySpan<T> kernel, T ratio)
        where T : struct, IFloatingPointIeee754<T>
    {
        int size = kernel.Length;
        T[] nodes = new T[size], weights = new T[size];
        Legendre.GaussRule<T>(nodes, weights);

        var values = new T[size][];
        var moments = new T[size][];
        for (int k = 0; k < size; k++)
        {
            T x = nodes[k];
            T[] differences = Array.ConvertAll(nodes, t => (ratio * x - t) / (ratio + T.One));
            Legendre.Evaluate(kernel, differences, values[k] = new T[size]);
            Legendre.Evaluate<T>([.. new T[k], T.One], nodes, moments[k] = new T[size]);
            TensorPrimitives.Multiply<T>(moments[k], weights, moments[k]);
        }

        var matrix = new T[size, size];
        for (int n = 0; n < size; n++)
        {
            T[] column = Array.ConvertAll(values, row => TensorPrimitives.Dot<T>(row, moments[n]));
            for (int m = 0; m + n < size; m++)
                matrix[m, n] = Odd<T>(m) * TensorPrimitives.Dot<T>(column, moments[m]) / (T.One + T.One);
        }
        return matrix;
    }

    /// <summary>
    /// R[m,n+1] = R[m,n−1] + r(2n+1) (R[m−1,n]/(2m−1) − R[m+1,n]/(2m+3)) throughout, from an accurate first row and
    /// first two columns. <b>It is unstable</b>: where m &lt; rn, rounding errors grow by up to about M factorial.
    /// </summary>
    public static T[,] ByRightwardRecursion<T>(ReadOnlySpan<T> kernel, T ratio)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[,] matrix = new FredholmMatrix<T>(kernel, ratio).ToDense();
        for (int n = 1; n < kernel.Length; n++)
        {
            for (int m = 1; m + n + 1 < kernel.Length; m++)
            {
                matrix[m, n + 1] = matrix[m, n - 1]
                    + ratio * Odd<T>(n) * (matrix[m - 1, n] / Odd<T>(m - 1) - matrix[m + 1, n] / Odd<T>(m + 1));
            }
        }
        return matrix;
    }

    private static T Odd<T>(int k)
        where T : INumber<T> => T.CreateChecked(2 * k + 1);
}
