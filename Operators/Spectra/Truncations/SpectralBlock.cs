using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// A diagonal block B of a <see cref="Truncation{T}"/>. It is complex symmetric, so a right eigenvector is also a left
/// one. Factorizations are made when first needed; threads that race to make one make the same one.
/// </summary>
internal abstract class SpectralBlock<T>(T resolution)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The size of the error in B, in the 2-norm.</summary>
    public T Resolution { get; } = resolution;

    /// <summary>The block for a symmetric matrix, which is normal if its entries share a phase.</summary>
    public static SpectralBlock<T> Create(DenseMatrix<ComplexNumber<T>> matrix, T resolution)
    {
        ComplexNumber<T> largest = matrix.Entries[Vectors<ComplexNumber<T>, T>.IndexOfLargest(matrix.Entries)];
        ComplexNumber<T>[] phases = [T.One, new(T.Zero, T.One), largest / largest.Magnitude];
        foreach (ComplexNumber<T> phase in phases)
        {
            T squares = T.Zero;
            foreach (ComplexNumber<T> entry in matrix.Entries)
            {
                T across = entry.Imaginary * phase.Real - entry.Real * phase.Imaginary;
                if ((squares += across * across) > resolution * resolution)
                    break;
            }

            if (squares <= resolution * resolution)
                return new NormalBlock<T>(RealPart(matrix, phase), phase, resolution + T.Sqrt(squares));
        }

        return new NonNormalBlock<T>(matrix, resolution);
    }

    /// <summary>The eigenvalues in no particular order, perhaps without those that are negligible.</summary>
    public abstract IReadOnlyList<ComplexNumber<T>> Eigenvalues(CancellationToken cancellation);

    /// <summary>The eigenvalue at <paramref name="index"/>, refined, with its eigenvector and its error.</summary>
    public abstract BlockEigenpair<T> Eigenpair(int index, ParallelOptions parallel);

    /// <summary>How far from 0 the eigenvalues that were found negligible may lie.</summary>
    public abstract T NegligibleRadius(ParallelOptions parallel);

    /// <summary>‖(z − B)⁻¹‖₂ at each point, calling <paramref name="finished"/> after each.</summary>
    public abstract T[] ResolventNorms(
        ComplexNumber<T>[] points, T tolerance, ParallelOptions parallel, Action? finished);

    /// <summary>Numbers whose product is det(a − μB), and whose moduli follow its singular values.</summary>
    public abstract IEnumerable<ComplexNumber<T>> DeterminantFactors(
        T a, ComplexNumber<T> mu, CancellationToken cancellation);

    public abstract T Norm(CancellationToken cancellation);

    /// <summary>Numbers whose extremes are those of Re(xᴴ B x / direction) over unit vectors x.</summary>
    public abstract IEnumerable<T> NumericalRange(ComplexNumber<T> direction, CancellationToken cancellation);

    /// <summary>Re(B / phase), which for a symmetric B is also the Hermitian part of B / phase.</summary>
    protected static DenseMatrix<RealNumber<T>> RealPart(DenseMatrix<ComplexNumber<T>> b, ComplexNumber<T> phase) =>
        DenseMatrix<RealNumber<T>>.Of(b.Rows, b.Columns, (row, column) =>
            b[row, column].Real * phase.Real + b[row, column].Imaginary * phase.Imaginary);
}

/// <summary>
/// An eigenvalue of a block, its unit eigenvector, its condition number and the estimate of its error.
/// </summary>
internal readonly record struct BlockEigenpair<T>(
    ComplexNumber<T> Value, ComplexNumber<T>[] Vector, T Condition, T Error)
    where T : struct, IFloatingPointIeee754<T>;
