using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace FastFred.Bench;

/// <summary>
/// Dense Chebyshev collocation for y″ + w² y + ∫₀ˣ k(x − t) y(t) dt = 1 on [0, 1] with y(0) = y(1) = 0. The matrix is
/// built in O(n² log n), so that Math.NET's LU is the only cubic step.
/// </summary>
internal static class ChebyshevCollocation
{
    /// <summary>y(½), from an even number n of intervals between the points.</summary>
    public static double Midpoint(Func<double, double> kernel, double w, int n)
    {
        double[] angle = [.. Enumerable.Range(0, n + 1).Select(j => Math.PI * j / n)];
        double[] x = Array.ConvertAll(angle, a => Math.Pow(Math.Sin(a / 2), 2));
        double[] halfSine = [.. Enumerable.Range(-n, 3 * n + 1).Select(j => Math.Sin(Math.PI * j / (2 * n)))];
        double Weight(int j) => (j % 2 == 0 ? 1 : -1) * (j == 0 || j == n ? 0.5 : 1);

        Matrix<double> matrix = Matrix<double>.Build.Dense(n + 1, n + 1);
        (matrix[0, 0], matrix[n, n]) = (1, 1);
        double[] first = new double[n + 1], inverseGap = new double[n + 1];
        for (int i = 1; i < n; i++)
        {
            // The barycentric formulas for both derivatives, each diagonal making its row sum to 0.
            for (int j = 0; j <= n; j++)
            {
                inverseGap[j] = j == i ? 0 : 1 / (halfSine[n + i + j] * halfSine[n + i - j]);
                first[j] = Weight(j) / Weight(i) * inverseGap[j];
            }

            double[] quadrature = IntegralUpTo(angle[i], n);
            double diagonal = -first.Sum(), secondDiagonal = 0;
            for (int j = 0; j <= n; j++)
            {
                double second = 2 * first[j] * (diagonal - inverseGap[j]);
                secondDiagonal -= second;
                matrix[i, j] = second + kernel(x[i] - x[j]) * quadrature[j];
            }

            matrix[i, i] += secondDiagonal + w * w;
        }

        return matrix.LU().Solve(CreateVector.Dense(n + 1, i => i == 0 || i == n ? 0.0 : 1))[n / 2];
    }

    /// <summary>The weights that integrate the interpolant from 0 to the point with this angle.</summary>
    private static double[] IntegralUpTo(double angle, int n)
    {
        double Rise(int k) => k == 0 ? 0 : (1 - Math.Cos(k * angle)) / k;
        var moments = new Complex[2 * n];
        for (int k = 0; k <= n; k++)
            moments[k] = moments[(2 * n - k) % (2 * n)] = (Rise(k + 1) - Rise(k - 1)) / 4;
        Fourier.Forward(moments, FourierOptions.NoScaling);
        return [.. Enumerable.Range(0, n + 1).Select(j => moments[j].Real / (j == 0 || j == n ? 2 * n : n))];
    }
}
