using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>
/// The matrix of a second-kind equation with smooth kernels: a dense block, factored by LU, and then a multiple of
/// the identity. Coefficients of the right side beyond the block pass straight into the solution.
/// </summary>
internal sealed class FiniteRankLu<TScalar, T> : IFactors<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly LuFactorization<TScalar, T> factors;
    private readonly TScalar diagonal;

    /// <summary>Overwrites a section that is so large that its last column is that of the identity.</summary>
    public FiniteRankLu(DenseMatrix<TScalar> section, T negligible, CancellationToken cancellation)
    {
        diagonal = section[section.Rows - 1, section.Columns - 1];
        Range kept = ..SignificantSize(section, negligible);
        factors = new(section.Block(kept, kept), cancellation);
    }

    public bool IsExhausted => false;

    public TScalar[] Solve(ReadOnlySpan<TScalar> b, T tolerance, CancellationToken cancellation)
    {
        var x = new TScalar[Math.Max(b.Length, factors.Size)];
        b.CopyTo(x);
        SolveSection(x);
        return x;
    }

    public void SolveSection(Span<TScalar> x)
    {
        factors.Solve(x[..factors.Size]);
        Vectors<TScalar, T>.Divide(x[factors.Size..], diagonal);
    }

    public void SolveSectionAdjoint(Span<TScalar> x)
    {
        factors.SolveAdjoint(x[..factors.Size]);
        Vectors<TScalar, T>.Divide(x[factors.Size..], diagonal.Conjugate());
    }

    /// <summary>What is left without the last rows and columns that are together nearly the identity's.</summary>
    private int SignificantSize(DenseMatrix<TScalar> a, T negligible)
    {
        var row = new TScalar[a.Columns];
        T dropped = T.Zero;
        for (int last = a.Columns - 1; last > 0; last--)
        {
            for (int j = 0; j < last; j++)
                row[j] = a[last, j];
            row[last] = a[last, last] - diagonal;
            dropped = T.Hypot(dropped, Vectors<TScalar, T>.Norm(row.AsSpan(0, last + 1)));
            dropped = T.Hypot(dropped, Vectors<TScalar, T>.Norm(a.Column(last)[..last]));
            if (dropped > negligible)
                return last + 1;
        }

        return 1;
    }
}
