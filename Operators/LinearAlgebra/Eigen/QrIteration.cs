using FastFred.Operators.Numbers;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>The outer loop of the QR iteration: sweep the last unreduced block until it splits.</summary>
internal static class QrIteration<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Convergence is quadratic, except to a defective eigenvalue, where a sweep gains about one bit.
    private static readonly int MaxAttempts = 30 + 4 * Rounding<T>.Bits;

    /// <summary>Iterates until every entry below the diagonal is negligible.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="scale">The size of the largest entry, beside which the others are judged.</param>
    /// <param name="entry">The size of the entry in a row and a column, on the diagonal or just below it.</param>
    /// <param name="sweep">Takes a block's first and last row, and the number of tries at its last eigenvalue.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static void Run(
        int size, T scale, Func<int, int, T> entry, Action<int, int, int> sweep, CancellationToken cancellation)
    {
        // A shift cannot resolve a coupling below the rounding error of the diagonal beside it.
        T unit = T.ScaleB(Rounding<T>.Epsilon, -1), least = T.ScaleB(scale, -1);
        bool IsCoupled(int row) => entry(row, row - 1) > unit * T.Max(least, entry(row, row) + entry(row - 1, row - 1));

        for (int last = size - 1; last > 0; last--)
        {
            for (int attempt = 1; IsCoupled(last); attempt++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (attempt > MaxAttempts)
                    throw new NumericalException("The QR iteration did not converge. Try another precision.");
                int first = last - 1;
                while (first > 0 && IsCoupled(first))
                    first--;
                sweep(first, last, attempt);
            }
        }
    }
}
