namespace FastFred.Operators;

/// <summary>I − K for a banded K, factored by adaptive QR as far as the solutions need.</summary>
internal sealed class BandedSystem<TScalar, T> : ILinearSystem<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly BandedQr<TScalar, T> factors;
    private readonly int bandwidth;

    /// <summary>Takes the rows and columns first, first + step, and so on.</summary>
    public BandedSystem(OperatorMatrix<T> k, int first, int step)
    {
        bandwidth = Math.Max(1, k.Bandwidth / step);
        factors = new(bandwidth, (column, firstRow, entries) =>
        {
            k.WriteColumn(first + column * step, first + firstRow * step, step, entries);
            Vectors<TScalar, T>.Scale(-T.One, entries);
            entries[column - firstRow] += T.One;
        });
    }

    public TScalar[] Solve(ReadOnlySpan<TScalar> rightSide, T tolerance, CancellationToken cancellation) =>
        factors.Solve(rightSide, tolerance, cancellation);

    /// <remarks>
    /// A right side with no pattern, as long as the kernel, has a share in every eigenfunction. That share stays in
    /// the residual until the columns resolve the eigenfunction, however fast it oscillates, if it is near resonance.
    /// So solving for it to a few digits finds a truncation whose least singular value is that of the operator.
    /// </remarks>
    public T InverseNorm(CancellationToken cancellation)
    {
        TScalar[] probe = NormEstimate<TScalar, T>.Probe(bandwidth + 8);
        int size = factors.Solve(probe, T.ScaleB(T.One, -20), cancellation).Length;
        return NormEstimate<TScalar, T>.Of(size, factors.SolveTriangle, factors.SolveTriangleAdjoint);
    }
}
