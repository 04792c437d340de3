using FastFred.Operators.LinearAlgebra;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// An operator's matrix in the first functions of an orthonormal basis, which are even and odd in turn.
/// </summary>
/// <param name="Matrix">The matrix. Any rows beyond its columns show what leaks out of those functions.</param>
/// <param name="IsReal">Whether the kernel is real.</param>
/// <param name="Roundings">Building and factoring it err by this many roundings of its Frobenius norm.</param>
/// <param name="KernelError">How much the kernel's own errors change the operator, in the 2-norm.</param>
/// <param name="ToFunction">The eigenfunction of a unit vector, given the eigenvalue and the vector's error.</param>
internal sealed record Section<T>(
    DenseMatrix<ComplexNumber<T>> Matrix,
    bool IsReal,
    T Roundings,
    T KernelError,
    Func<ComplexNumber<T>[], Sample<T>, T, Fun<T>> ToFunction)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether the operator vanishes on the rest of the basis.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The norm of the operator on the rest of the basis, roughly.</summary>
    public T Remainder { get; init; }

    /// <summary>If no rows show it, the relative error of an eigenvalue that its vector's own shape betrays.</summary>
    public Func<ComplexNumber<T>[], T>? Shortfall { get; init; }
}
