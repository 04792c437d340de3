namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// The Schur form of a matrix of numerical rank k, without its negligible part:
/// <code>
///            ┌ U  C  0 ┐     U is k by k and triangular,
///   Qᴴ A Q ≈ │ 0  0  0 │     C has at most k columns.
///            └ 0  0  0 ┘
/// </code>
/// The range of A is split off first, so the QR iteration costs O(k³) and never meets the cloud of eigenvalues that
/// rounding makes around 0. The rest costs O(n²k).
/// </summary>
internal sealed class DeflatedSchurForm<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly UnitaryProduct<ComplexNumber<T>, T> range;
    private readonly DenseMatrix<ComplexNumber<T>> coupling;
    private readonly SchurForm<T> core;
    private readonly T negligible;

    /// <summary>Overwrites <paramref name="matrix"/>, and changes it by about <paramref name="negligible"/>.</summary>
    public DeflatedSchurForm(DenseMatrix<ComplexNumber<T>> matrix, T negligible, CancellationToken cancellation)
    {
        var qr = new PivotedQr<ComplexNumber<T>, T>(matrix, negligible, cancellation);
        qr.Basis.ApplyRight(qr.Factor, cancellation);
        (range, this.negligible) = (qr.Basis, negligible);
        coupling = qr.Factor.Block(.., qr.Rank..);
        core = new SchurForm<T>(qr.Factor.Block(.., ..qr.Rank).Copy(), cancellation);
        Values = [.. Enumerable.Range(0, qr.Rank).Select(index => core.Triangle[index, index])];
    }

    /// <summary>The diagonal of U. The other eigenvalues are 0.</summary>
    public IReadOnlyList<ComplexNumber<T>> Values { get; }

    /// <summary>A unit eigenvector of A for the eigenvalue at <paramref name="index"/>.</summary>
    public ComplexNumber<T>[] Vector(int index)
    {
        var vector = new ComplexNumber<T>[core.Size + coupling.Columns];
        core.Vector(index).CopyTo(vector, 0);
        range.Apply(vector);
        return vector;
    }

    /// <summary>The rows [U C], which alone determine the norm of the resolvent.</summary>
    public DenseMatrix<ComplexNumber<T>> Trapezoid(CancellationToken cancellation)
    {
        var adjoint = DenseMatrix<ComplexNumber<T>>.Of(
            coupling.Columns, coupling.Rows, (row, column) => coupling[column, row].Conjugate());
        var compressed = new PivotedQr<ComplexNumber<T>, T>(adjoint, negligible, cancellation);
        core.Basis.ApplyRight(compressed.Factor, cancellation);
        int rank = core.Size;
        return DenseMatrix<ComplexNumber<T>>.Of(rank, rank + compressed.Rank, (row, column) =>
            column < rank ? core.Triangle[row, column] : compressed.Factor[column - rank, row].Conjugate());
    }
}
