using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels;

/// <summary>
/// The matrix R that maps the Legendre coefficients of g to those of its Fredholm convolution with one kernel, on the
/// canonical intervals of <see cref="Fredholm"/>. R[m,n] is zero for m + n &gt; M, and that half is not stored.
/// Instances are immutable and safe to share between threads.
/// </summary>
/// <typeparam name="T">The number type.</typeparam>
public sealed class FredholmMatrix<T>
    where T : INumber<T>
{
    // Functions that share one pass over the matrix: enough to hide its memory traffic, and few enough for the cache.
    private const int BatchBlock = 16;

    // Below this many entries times functions, starting a thread costs more than it saves.
    private const long LeastParallelWork = 1 << 20;

    private readonly Border<T> border;
    private readonly LineStore<T> columns, rows;
    private readonly Scale<T> scale;
    private readonly LaneWidth width;

    /// <summary>Builds R in O(M²) time, for a kernel of degree M.</summary>
    /// <param name="kernel">The Legendre coefficients of the kernel, lowest degree first.</param>
    /// <param name="ratio">
    /// r, which is positive: the kernel's interval is r + 1 times as long as the function's.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The kernel is empty, too long or not finite, or r is not positive.
    /// </exception>
    public FredholmMatrix(ReadOnlySpan<T> kernel, T ratio)
        : this(kernel, ratio, Execution.Default with { Threads = 1 })
    {
    }

    internal FredholmMatrix(ReadOnlySpan<T> kernel, T ratio, Execution execution)
    {
        Arguments.Series(kernel);
        Arguments.Ratio(ratio);
        Buffer<T>.CheckedLength((long)kernel.Length * kernel.Length / 2);
        (Ratio, width) = (ratio, execution.Width);

        // Giant steps would make the error of a narrow kernel's matrix five times as large in the 2-norm.
        execution = execution with { TakesEveryStep = true };
        border = new(kernel.Length, ratio, new int[Border<T>.IndexCount(kernel.Length)]);
        columns = new(border.Columns, n => (border.Start(n), Size - n));
        if (border.IsDiagonal)
        {
            using var lines = new Scratch<T>(3, Size);
            (rows, scale) = (columns, FredholmSweeps.Columns(kernel, border, lines, columns, execution).Scale);
        }
        else
        {
            rows = new(border.Rows, m => (border.LastColumn(m) + 1, Size - m));
            scale = FredholmSweeps.Run(kernel, border, columns, rows, execution);
            rows.Seal();
        }

        columns.Seal();
    }

    /// <summary>The number of rows and of columns, which is the kernel's length M + 1.</summary>
    public int Size => border.Size;

    /// <summary>The ratio r.</summary>
    public T Ratio { get; }

    /// <summary>The entry R[row, column].</summary>
    /// <exception cref="ArgumentOutOfRangeException">An index lies outside the matrix.</exception>
    /// <exception cref="OverflowException">The entry is out of the range of <typeparamref name="T"/>.</exception>
    public T this[int row, int column]
    {
        get
        {
            Arguments.Index(row, Size);
            Arguments.Index(column, Size);
            if (row + column >= Size)
                return T.Zero;
            bool flipped = border.IsDiagonal ? column > row : border.IsFlipped;
            (int m, int n) = flipped ? (column, row) : (row, column);
            T rho = n <= border.LastColumn(m) ? columns[n, m] : rows[m, n];
            return scale.Restore(T.CreateChecked(2 * row + 1) * (flipped && (m + n) % 2 == 1 ? -rho : rho));
        }
    }

    /// <summary>A dense copy, indexed [row, column].</summary>
    public T[,] ToDense() => Dense.From(Size, Size, (m, n) => this[m, n]);

    /// <summary>Computes c = R b.</summary>
    /// <param name="function">The coefficients b, of any length. Those past <see cref="Size"/> have no effect.</param>
    /// <param name="destination">Receives c. It has <see cref="Size"/> entries.</param>
    /// <exception cref="ArgumentException">
    /// The function is empty or not finite, or the destination has another length or overlaps it.
    /// </exception>
    /// <exception cref="OverflowException">The result is out of the range of <typeparamref name="T"/>.</exception>
    public void Apply(ReadOnlySpan<T> function, Span<T> destination)
    {
        Orientation.Check(function, Size);
        Arguments.Destination(destination, Size, function);
        using var operands = new Scratch<T>(2, Size);
        Scale<T> functionScale = Orientation.Prepare(function, operands[0]);
        Multiply(operands, 1);
        Orientation.Finish(operands[1], scale * functionScale, destination);
    }

    /// <summary>
    /// Computes R b for many functions, reading the matrix once for each block of them. Each result is exactly what
    /// <see cref="Apply"/> gives, whatever the number of threads.
    /// </summary>
    /// <param name="functions">The coefficients of each function.</param>
    /// <param name="destinations">
    /// An array of <see cref="Size"/> entries for each function, and used for nothing else.
    /// </param>
    /// <param name="options">A limit on the threads, or a cancellation token.</param>
    /// <exception cref="ArgumentException">
    /// A function or destination is one that <see cref="Apply"/> refuses, or is shared.
    /// </exception>
    /// <exception cref="OverflowException">A result is out of the range of <typeparamref name="T"/>.</exception>
    public void ApplyBatch(
        IReadOnlyList<T[]> functions, IReadOnlyList<T[]> destinations, ParallelOptions? options = null)
    {
        CheckBatch(functions, destinations);
        Execution execution = options is null ? Execution.Default : Execution.From(options);
        bool pays = NumberTraits<T>.Instance.IsKnown && (long)Size * Size * functions.Count >= LeastParallelWork;
        int threads = pays ? execution.Threads : 1;
        try
        {
            Parallel.For(
                0,
                (functions.Count + BatchBlock - 1) / BatchBlock,
                new() { MaxDegreeOfParallelism = threads, CancellationToken = execution.Cancellation },
                block => ApplyBlock(functions, destinations, block * BatchBlock));
        }
        catch (AggregateException failure)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    private Orientation Orientation => new(border.IsFlipped, transposed: false);

    private void CheckBatch(IReadOnlyList<T[]> functions, IReadOnlyList<T[]> destinations)
    {
        ArgumentNullException.ThrowIfNull(functions);
        ArgumentNullException.ThrowIfNull(destinations);
        if (functions.Count != destinations.Count)
            throw new ArgumentException(
                $"There are {functions.Count} functions but {destinations.Count} destinations.", nameof(destinations));

        var used = new HashSet<T[]>(functions);
        for (int i = 0; i < functions.Count; i++)
        {
            Orientation.Check<T>(functions[i], Size, $"functions[{i}]");
            Arguments.Destination<T>(destinations[i], Size, [], [], $"destinations[{i}]");
            if (!used.Add(destinations[i]))
                throw new ArgumentException(
                    $"destinations[{i}] overlaps a function or another destination.", nameof(destinations));
        }
    }

    private void ApplyBlock(IReadOnlyList<T[]> functions, IReadOnlyList<T[]> destinations, int first)
    {
        var scales = new Scale<T>[Math.Min(BatchBlock, functions.Count - first)];
        using var operands = new Scratch<T>(2 * scales.Length, Size);
        for (int i = 0; i < scales.Length; i++)
            scales[i] = Orientation.Prepare<T>(functions[first + i], operands[2 * i]);
        Multiply(operands, scales.Length);
        for (int i = 0; i < scales.Length; i++)
            Orientation.Finish(operands[2 * i + 1], scale * scales[i], destinations[first + i]);
    }

    private void Multiply(Scratch<T> operands, int count)
    {
        // At r = 1 the rows are the columns again, with alternating signs and without the diagonal.
        for (int i = 0; i < count && border.IsDiagonal; i++)
            Diagonals.Alternate(operands[2 * i].Span);
        Lanes.Run<T, StoredProduct<T>>(new(rows, !Orientation.IsUpright, operands, count), width);
        for (int i = 0; i < count && border.IsDiagonal; i++)
        {
            (Buffer<T> vector, Buffer<T> product) = (operands[2 * i], operands[2 * i + 1]);
            for (int n = 0; n < border.Columns; n++)
                product[n] -= columns[n, n] * vector[n];
            Diagonals.Alternate(vector.Span);
            Diagonals.Alternate(product.Span);
        }

        Lanes.Run<T, StoredProduct<T>>(new(columns, Orientation.IsUpright, operands, count), width);
    }
}
