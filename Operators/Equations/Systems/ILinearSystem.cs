namespace FastFred.Operators;

/// <summary>A factorisation of the infinite matrix I − K.</summary>
internal interface ILinearSystem<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>A solution whose truncation leaves a residual of at most <paramref name="tolerance"/>.</summary>
    TScalar[] Solve(ReadOnlySpan<TScalar> rightSide, T tolerance, CancellationToken cancellation);

    /// <summary>Estimates the norm of the inverse, whatever the right sides will be.</summary>
    T InverseNorm(CancellationToken cancellation);
}
