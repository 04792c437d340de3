using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;
using FastFred.Kernels.VolterraMatrices;

namespace FastFred.Kernels;

/// <summary>
/// The leading columns of the banded matrix B that maps the Legendre coefficients of g to those of its Volterra
/// convolution with one kernel, on the canonical intervals of <see cref="Volterra"/>. Only the lower half of the band
/// is stored. Instances are immutable and safe to share between threads.
/// </summary>
/// <typeparam name="T">The number type.</typeparam>
public sealed class VolterraMatrix<T>
    where T : INumber<T>
{
    private readonly LineStore<T> lower;
    private readonly Scale<T> scale;

    /// <summary>Builds the first N columns of B in O(MN) time, for a kernel of degree M.</summary>
    /// <param name="kernel">The Legendre coefficients of the kernel, lowest degree first.</param>
    /// <param name="columns">The number of coefficients of the functions that the matrix is to act on.</param>
    /// <exception cref="ArgumentException">
    /// The kernel is empty or not finite, or the matrix is empty or too large.
    /// </exception>
    public VolterraMatrix(ReadOnlySpan<T> kernel, int columns)
    {
        Arguments.Series(kernel);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        Buffer<T>.CheckedLength((kernel.Length + 2L * Lanes.MaxCount) * columns);
        (Bandwidth, Columns) = (kernel.Length, columns);
        var sweep = new VolterraSweep(kernel.Length, columns);
        lower = new(columns, n => (sweep.Start(n), sweep.Limit(n)));
        scale = sweep.Run(kernel, lower, Execution.Default with { Threads = 1 });
        lower.Seal();
    }

    /// <summary>The number of rows, which takes in every nonzero entry of the columns.</summary>
    public int Rows => Columns + Bandwidth;

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The kernel's length M + 1: B[m,n] is zero where |m − n| exceeds it.</summary>
    public int Bandwidth { get; }

    /// <summary>The entry B[row, column].</summary>
    /// <exception cref="ArgumentOutOfRangeException">An index lies outside the matrix.</exception>
    /// <exception cref="OverflowException">The entry is out of the range of <typeparamref name="T"/>.</exception>
    public T this[int row, int column]
    {
        get
        {
            Arguments.Index(row, Rows);
            Arguments.Index(column, Columns);
            T rho = row >= column
                ? lower[column, row]
                : (row + column) % 2 == 0 ? lower[row, column] : -lower[row, column];
            return scale.Restore(T.CreateChecked(2 * row + 1) * rho);
        }
    }

    /// <summary>A dense copy, indexed [row, column].</summary>
    public T[,] ToDense() => Dense.From(Rows, Columns, (m, n) => this[m, n]);
}
