namespace FastFred.Operators;

/// <summary>
/// The leading block of an operator's matrix A, reduced as far as its structure allows and scaled to be near 1.
/// </summary>
/// <remarks>
/// Every convolution has A[m,n] = (−1)^(m+n) A[n,m] in the orthonormal Legendre basis. Multiplying the polynomials of
/// odd degree by i therefore makes the matrix complex symmetric, and real if the kernel is Hermitian. If the kernel is
/// even, the even and odd degrees part into two blocks, each an eighth of the work.
/// </remarks>
internal sealed class Truncation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Discretization<T> discretization;
    private readonly DenseMatrix<ComplexNumber<T>> overhang;

    /// <summary>
    /// The first <paramref name="size"/> degrees, or fewer if the rest of a smooth kernel's are negligible.
    /// </summary>
    public Truncation(Discretization<T> discretization, int size, CancellationToken cancellation)
    {
        this.discretization = discretization;
        int rows = discretization.IsSmooth ? size : size + discretization.Bandwidth;
        Limits.RequireBytes<ComplexNumber<T>>((double)rows * size, $"The operator's {rows} by {size} matrix");
        DenseMatrix<ComplexNumber<T>> a = discretization.Section<ComplexNumber<T>>(rows, size, cancellation);
        T largest = Vectors<ComplexNumber<T>, T>.LargestPart(a.Entries);
        if (T.IsZero(largest))
            return;

        Exponent = T.ILogB(largest);
        Vectors<ComplexNumber<T>, T>.ScaleByPowerOfTwo(-Exponent, a.Entries);
        T resolution = ErrorIn(a);
        Size = discretization.IsSmooth ? RelevantSize(a, T.ScaleB(resolution, -2)) : size;
        if (!discretization.IsSmooth)
        {
            overhang = a.Block(size.., ..).Copy();
            Remainder = a.Column(size - 1).ToArray().Aggregate(T.Zero, (sum, entry) => sum + entry.Magnitude);
        }

        int count = Size > 1 && MixedParityNorm(a) <= resolution ? 2 : 1;
        Blocks = [.. Enumerable.Range(0, count)
            .Select(first => SpectralBlock<T>.Create(Symmetric(a, first, count), resolution))];
        Resolution = Blocks.Max(block => block.Resolution);
    }

    public int Size { get; }

    public bool IsReal => discretization.IsReal;

    /// <summary>The operator is 2^Exponent times the blocks. Every other number here is in the blocks' units.</summary>
    public int Exponent { get; }

    /// <summary>Block j acts on the degrees j, j + Count, j + 2 Count, …. The zero operator has none.</summary>
    public IReadOnlyList<SpectralBlock<T>> Blocks { get; } = [];

    /// <summary>The size of the error in the blocks, from the kernel's rounding errors and our own.</summary>
    public T Resolution { get; }

    /// <summary>The norm of the operator on the degrees left out, roughly; 0 for a smooth kernel.</summary>
    public T Remainder { get; }

    /// <summary>The eigenvalues of each block, found side by side.</summary>
    public IReadOnlyList<ComplexNumber<T>>[] Eigenvalues(ParallelOptions parallel)
    {
        var values = new IReadOnlyList<ComplexNumber<T>>[Blocks.Count];
        try
        {
            Parallel.For(0, Blocks.Count, parallel, j => values[j] = Blocks[j].Eigenvalues(parallel.CancellationToken));
        }
        catch (AggregateException failure) when (failure.InnerException is NumericalException cause)
        {
            throw new NumericalException(cause.Message, failure);
        }

        return values;
    }

    /// <summary>The coefficients in the orthonormal Legendre basis of a vector of one block.</summary>
    public ComplexNumber<T>[] Coefficients(int block, ReadOnlySpan<ComplexNumber<T>> vector)
    {
        var coefficients = new ComplexNumber<T>[Size];
        for (int j = 0, degree = block; j < vector.Length; j++, degree += Blocks.Count)
            coefficients[degree] = degree % 2 == 0 ? vector[j] : TimesI(vector[j]);
        return coefficients;
    }

    /// <summary>The norm of the part of A u that lies beyond the truncation.</summary>
    public T Leakage(ReadOnlySpan<ComplexNumber<T>> u)
    {
        var leaked = new ComplexNumber<T>[overhang.Rows];
        MatrixProduct<ComplexNumber<T>, T>.Apply(overhang, u, leaked);
        return Vectors<ComplexNumber<T>, T>.Norm(leaked);
    }

    /// <summary>The largest size that any block has by some measure, in the operator's units.</summary>
    public T Largest(Func<SpectralBlock<T>, T> measure) => Unscale(Blocks.Select(measure).Aggregate(T.Zero, T.Max));

    /// <summary>A number in the operator's units.</summary>
    /// <exception cref="NumericalException">It is too large.</exception>
    public T Unscale(T x) => T.ScaleB(x, Exponent) is var result && T.IsFinite(result) ? result
        : throw new NumericalException("The operator's norm overflows. Scale the kernel down.");

    private static ComplexNumber<T> TimesI(ComplexNumber<T> z) => new(-z.Imaginary, z.Real);

    // Rows and columns mirror each other, so the columns alone show how many degrees matter.
    private static int RelevantSize(DenseMatrix<ComplexNumber<T>> a, T negligible)
    {
        int size = a.Columns;
        for (T squares = T.Zero; size > 1; size--)
        {
            squares += Vectors<ComplexNumber<T>, T>.Dot(a.Column(size - 1), a.Column(size - 1)).Real;
            if (squares > negligible * negligible)
                break;
        }

        return size;
    }

    // The recurrences that build the lower triangle for a kernel of degree M were measured to err by at most
    // (1 + √M/6) ε ‖A‖_F in the 2-norm, up to degree 2200. Factoring it adds about ε ‖A‖_F, the kernel brings errors of
    // its own, and entries near underflow have lost digits.
    private T ErrorIn(DenseMatrix<ComplexNumber<T>> a)
    {
        T roundings = T.CreateChecked(2) + T.Sqrt(T.CreateChecked(discretization.Bandwidth)) / T.CreateChecked(6);
        T noise = T.ScaleB(discretization.NoiseNorm, -Exponent);
        return Rounding<T>.Epsilon * (roundings * Vectors<ComplexNumber<T>, T>.Norm(a.Entries) + noise)
            + T.ScaleB(T.Epsilon * T.CreateChecked(a.Columns), -Exponent);
    }

    // The Frobenius norm of the entries that join even degrees to odd ones.
    private T MixedParityNorm(DenseMatrix<ComplexNumber<T>> a)
    {
        T squares = T.Zero;
        for (int n = 0; n < Size; n++)
        {
            for (int m = n + 1; m < Size; m += 2)
                squares += a[m, n].Real * a[m, n].Real + a[m, n].Imaginary * a[m, n].Imaginary;
        }

        return T.Sqrt(squares);
    }

    // The matrix is symmetric in this basis, so the lower triangle gives all of it.
    private DenseMatrix<ComplexNumber<T>> Symmetric(DenseMatrix<ComplexNumber<T>> a, int first, int step)
    {
        int size = (Size - first + step - 1) / step;
        var b = new DenseMatrix<ComplexNumber<T>>(size, size);
        for (int j = 0, n = first; j < size; j++, n += step)
        {
            for (int i = j, m = n; i < size; i++, m += step)
                b[j, i] = b[i, j] = (m - n) % 2 == 0 ? a[m, n] : TimesI(m % 2 == 0 ? a[m, n] : -a[m, n]);
        }

        return b;
    }
}
