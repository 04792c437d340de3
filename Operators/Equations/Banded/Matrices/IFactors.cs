using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>A factorisation of an infinite matrix A.</summary>
internal interface IFactors<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether a solution has needed more columns than are affordable. A mesh may still resolve it.</summary>
    bool IsExhausted { get; }

    /// <summary>
    /// A solution whose truncation leaves a residual of at most <paramref name="tolerance"/>. It is not finite if A is
    /// exactly singular, or if the factors are exhausted.
    /// </summary>
    TScalar[] Solve(ReadOnlySpan<TScalar> b, T tolerance, CancellationToken cancellation);

    /// <summary>x = A⁻¹ x for a leading section of A, as long as a solution that was found before.</summary>
    void SolveSection(Span<TScalar> x);

    /// <summary>x = A⁻ᴴ x for the same section.</summary>
    void SolveSectionAdjoint(Span<TScalar> x);
}
