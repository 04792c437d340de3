namespace FastFred.Operators;

/// <summary>
/// I − K for a smooth kernel: a dense block, factored by LU, and then the identity. Coefficients of the right side
/// beyond the block pass straight into the solution.
/// </summary>
internal sealed class FiniteRankSystem<TScalar, T> : ILinearSystem<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly LuFactorization<TScalar, T> factors;

    /// <summary>Overwrites K, after dropping the last rows and columns while their norm is negligible.</summary>
    public FiniteRankSystem(DenseMatrix<TScalar> k, T negligible, CancellationToken cancellation)
    {
        Range kept = ..SignificantSize(k, negligible);
        DenseMatrix<TScalar> block = k.Block(kept, kept);
        for (int j = 0; j < block.Columns; j++)
        {
            Vectors<TScalar, T>.Scale(-T.One, block.Column(j));
            block[j, j] += T.One;
        }

        factors = new(block, cancellation);
    }

    public TScalar[] Solve(ReadOnlySpan<TScalar> rightSide, T tolerance, CancellationToken cancellation)
    {
        var x = new TScalar[Math.Max(rightSide.Length, factors.Size)];
        rightSide.CopyTo(x);
        factors.Solve(x.AsSpan(0, factors.Size));
        return x;
    }

    public T InverseNorm(CancellationToken cancellation) =>
        NormEstimate<TScalar, T>.Of(factors.Size, factors.Solve, factors.SolveAdjoint);

    private static int SignificantSize(DenseMatrix<TScalar> k, T negligible)
    {
        var row = new TScalar[k.Columns];
        T dropped = T.Zero;
        for (int last = k.Columns - 1; last >= 0; last--)
        {
            for (int j = 0; j < last; j++)
                row[j] = k[last, j];
            dropped = T.Hypot(dropped, Vectors<TScalar, T>.Norm(row.AsSpan(0, last)));
            dropped = T.Hypot(dropped, Vectors<TScalar, T>.Norm(k.Column(last)[..(last + 1)]));
            if (dropped > negligible)
                return last + 1;
        }

        return 0;
    }
}
