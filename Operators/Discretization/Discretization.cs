namespace FastFred.Operators;

/// <summary>The operator y ↦ ∫ k(x − t) y(t) dt on L² of one interval, as a matrix in the orthonormal basis.</summary>
internal sealed class Discretization<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly KernelBlock<T> block;
    private readonly OperatorMatrix<T> matrix;

    /// <exception cref="ArgumentException">
    /// The kernel does not cover x − t, or has a breakpoint other than 0.
    /// </exception>
    public Discretization(Fun<T> kernel, Interval<T> interval)
    {
        var branches = KernelBranches<T>.Fredholm(kernel, interval, interval, T.One);
        Interval = interval;
        NoiseNorm = branches.Size * interval.Length;
        if (!T.IsFinite(NoiseNorm))
            throw new NumericalException("The operator's norm overflows. Scale the kernel down.");
        if (!T.IsZero(branches.Size) && !T.IsNormal(NoiseNorm))
            throw new NumericalException("The operator's norm underflows. Scale the kernel up, or use octuple.");
        block = branches.Block(interval, interval);
        matrix = new(block);
    }

    public Interval<T> Interval { get; }

    /// <summary>
    /// Whether the kernel has no kink or jump, so that the matrix ends after <see cref="Bandwidth"/>.
    /// </summary>
    public bool IsSmooth => matrix.IsFinite;

    /// <summary>Whether the kernel has a kink or jump at 0 and vanishes on one side of it.</summary>
    public bool IsOneSided => block is VolterraBlock<T> { IsOneSided: true };

    public bool IsReal => matrix.IsReal;

    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public int Bandwidth => matrix.Bandwidth;

    /// <summary>The kernel's own errors change the operator by about ε times this.</summary>
    public T NoiseNorm { get; }

    /// <summary>The leading rows and columns. A real type of entry takes the real part.</summary>
    public DenseMatrix<TScalar> Section<TScalar>(int rows, int columns, CancellationToken cancellation = default)
        where TScalar : struct, IScalar<TScalar, T> => matrix.Section<TScalar>(rows, columns, 0, 1, cancellation);

    /// <summary>The function with these coefficients, whose L² norm is their 2-norm.</summary>
    public Fun<T> ToFunction<TScalar>(ReadOnlySpan<TScalar> coefficients)
        where TScalar : struct, IScalar<TScalar, T> =>
        new([new Piece<T>(
            Interval, (OrthonormalBasis<T>.ToLegendre(coefficients) * (T.One / T.Sqrt(Interval.Length))).Trim())]);
}
