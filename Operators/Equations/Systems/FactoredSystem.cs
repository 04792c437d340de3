namespace FastFred.Operators;

/// <summary>Factors real or complex entries. An even kernel gives two systems of half the size.</summary>
internal sealed class FactoredSystem<TScalar, T> : SecondKindSystem<T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // System p holds the coefficients p, p + systems.Length, and so on.
    private readonly ILinearSystem<TScalar, T>[] systems;

    public FactoredSystem(OperatorMatrix<T> matrix, CancellationToken cancellation)
        : base(matrix)
    {
        systems = new ILinearSystem<TScalar, T>[matrix.KeepsParity ? 2 : 1];
        int size = matrix.Bandwidth / systems.Length + 1;
        Norm = T.One;
        for (int p = 0; p < systems.Length; p++)
        {
            DenseMatrix<TScalar> k = matrix.Section<TScalar>(size, size, p, systems.Length, cancellation);
            Norm = T.Max(Norm, NormEstimate<TScalar, T>.OfIdentityMinus(k));
            systems[p] = matrix.IsFinite
                ? new FiniteRankSystem<TScalar, T>(k, Negligible * Norm, cancellation)
                : new BandedSystem<TScalar, T>(matrix, p, systems.Length);
        }
    }

    public override T InverseNorm(CancellationToken cancellation) =>
        systems.Aggregate(T.One, (largest, system) => T.Max(largest, system.InverseNorm(cancellation)));

    protected override Series<T>[] Substitute(Series<T>[] rightSide, T tolerance, CancellationToken cancellation)
    {
        if (!TScalar.IsComplex && !Array.TrueForAll(rightSide, f => f.IsReal))
        {
            Series<T>[] Part(Func<Series<T>, T[]> part) =>
                Substitute(Array.ConvertAll(rightSide, f => new Series<T>(part(f), [])), tolerance, cancellation);
            var i = new ComplexNumber<T>(T.Zero, T.One);
            return [.. Part(f => f.Real).Zip(Part(f => f.Imaginary), (real, imaginary) => real + imaginary * i)];
        }

        TScalar[] b = Interleave(Array.ConvertAll(rightSide, OrthonormalBasis<T>.FromLegendre<TScalar>));
        TScalar[] x = Interleave(
            [.. systems.Select((system, p) => system.Solve(Every(systems.Length, p, b), tolerance, cancellation))]);
        return [.. rightSide.Select((_, q) => OrthonormalBasis<T>.ToLegendre<TScalar>(Every(rightSide.Length, q, x)))];
    }

    private static TScalar[] Interleave(TScalar[][] parts)
    {
        int longest = parts.Max(part => part.Length);
        TScalar[] whole = MatrixMemory.Allocate<TScalar>(parts.Length, longest);
        for (int p = 0; p < parts.Length; p++)
        {
            for (int i = 0; i < parts[p].Length; i++)
                whole[p + i * parts.Length] = parts[p][i];
        }

        return whole;
    }

    private static TScalar[] Every(int step, int first, TScalar[] whole)
    {
        var part = new TScalar[(whole.Length - first + step - 1) / step];
        for (int i = 0; i < part.Length; i++)
            part[i] = whole[first + i * step];
        return part;
    }
}
