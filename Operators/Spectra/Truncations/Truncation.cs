using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Numbers;
using FastFred.Operators.Work;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// The leading block of an operator's matrix A, reduced as far as its structure allows and scaled to be near 1.
/// </summary>
/// <remarks>
/// Every convolution has A[m,n] = (−1)^(m+n) A[n,m] in a basis that is even and odd in turn. Multiplying the odd
/// functions by i therefore makes the matrix complex symmetric, and real if the kernel is Hermitian. If the kernel is
/// even, the even and odd degrees part into two blocks, each an eighth of the work.
/// </remarks>
internal sealed class Truncation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Section<T> section;
    private readonly DenseMatrix<ComplexNumber<T>> overhang;

    /// <summary>
    /// Scales the section's matrix in place. Of a whole one, the negligible last degrees are dropped.
    /// </summary>
    public Truncation(Section<T> section)
    {
        // Only what the blocks leave out is kept of the matrix.
        this.section = section with { Matrix = default };
        (DenseMatrix<ComplexNumber<T>> a, int size) = (section.Matrix, section.Matrix.Columns);
        T largest = Vectors<ComplexNumber<T>, T>.LargestPart(a.Entries);
        if (T.IsZero(largest))
            return;

        Exponent = T.ILogB(largest);
        Vectors<ComplexNumber<T>, T>.ScaleByPowerOfTwo(-Exponent, a.Entries);
        T resolution = ErrorIn(a);
        Size = section.IsWhole ? RelevantSize(a, T.ScaleB(resolution, -2)) : size;
        Remainder = T.ScaleB(section.Remainder, -Exponent);
        for (int n = Size - 1; n >= 0; n--)
            Trace += a[n, n];
        if (a.Rows > size)
            overhang = a.Block(size.., ..).Copy();

        int count = Size > 1 && MixedParityNorm(a) <= resolution ? 2 : 1;
        Blocks = [.. Enumerable.Range(0, count)
            .Select(first => SpectralBlock<T>.Create(Symmetric(a, first, count), resolution))];
        Resolution = Blocks.Max(block => block.Resolution);
    }

    public int Size { get; }

    public bool IsReal => section.IsReal;

    /// <summary>The operator is 2^Exponent times the blocks. Every other number here is in the blocks' units.</summary>
    public int Exponent { get; }

    /// <summary>Block j acts on the degrees j, j + Count, j + 2 Count, …. The zero operator has none.</summary>
    public IReadOnlyList<SpectralBlock<T>> Blocks { get; } = [];

    /// <summary>The size of the error in the blocks, from the kernel's rounding errors and our own.</summary>
    public T Resolution { get; }

    public ComplexNumber<T> Trace { get; }

    /// <summary>The norm of the operator on the degrees left out, roughly; 0 for a smooth kernel.</summary>
    public T Remainder { get; }

    /// <summary>The <see cref="Leakage"/> that is negligible beside rounding.</summary>
    public T AllowedLeakage => T.ScaleB(Resolution, -2);

    /// <summary>Whether an eigenvalue is so small that rounding alone would make its vector look unresolved.</summary>
    public bool IsNearRounding(T modulus) => section.Shortfall is not null && modulus <= T.ScaleB(Resolution, 5);

    /// <summary>Whether an eigenvalue beyond this modulus may belong to a function too fine for the mesh.</summary>
    public bool MayHideMoreThan(T modulus) => section.Shortfall is not null && !IsNearRounding(Remainder - modulus);

    /// <summary>The eigenfunction of a unit vector, given the eigenvalue and the vector's error.</summary>
    public Func<ComplexNumber<T>[], Sample<T>, T, Fun<T>> ToFunction => section.ToFunction;

    /// <summary>The eigenvalues of each block, found side by side.</summary>
    public IReadOnlyList<ComplexNumber<T>>[] Eigenvalues(ParallelOptions parallel)
    {
        return new Workers(parallel)
            .Run(Blocks.Count, 0, 1, (j, _) => Blocks[j].Eigenvalues(parallel.CancellationToken));
    }

    /// <summary>The coefficients in the section's basis of a vector of one block.</summary>
    public ComplexNumber<T>[] Coefficients(int block, ReadOnlySpan<ComplexNumber<T>> vector)
    {
        var coefficients = new ComplexNumber<T>[Size];
        for (int j = 0, degree = block; j < vector.Length; j++, degree += Blocks.Count)
            coefficients[degree] = degree % 2 == 0 ? vector[j] : TimesI(vector[j]);
        return coefficients;
    }

    /// <summary>
    /// How far the truncation is from having an eigenpair of the operator, as a change in the operator.
    /// </summary>
    public T Leakage(ComplexNumber<T>[] u, T modulus)
    {
        if (section.Shortfall is { } shortfall)
            return modulus * T.Min(shortfall(u), T.One);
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

    // Entries near underflow have lost digits too.
    private T ErrorIn(DenseMatrix<ComplexNumber<T>> a) =>
        Rounding<T>.Epsilon * section.Roundings * Vectors<ComplexNumber<T>, T>.Norm(a.Entries)
        + T.ScaleB(section.KernelError + T.Epsilon * T.CreateChecked(a.Columns), -Exponent);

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
