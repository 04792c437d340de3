namespace FastFred.Operators;

/// <summary>The equation y − K y = f for Legendre series on the panels of an operator's matrix.</summary>
internal abstract class SecondKindSystem<T>(OperatorMatrix<T> matrix)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>An estimate of ‖I − K‖. Like that of the inverse it is at least 1, since K is compact.</summary>
    public T Norm { get; protected init; }

    protected OperatorMatrix<T> Matrix => matrix;

    public static SecondKindSystem<T> Factor(OperatorMatrix<T> matrix, CancellationToken cancellation) => matrix.IsReal
        ? new SecondKindSystem<RealNumber<T>, T>(matrix, cancellation)
        : new SecondKindSystem<ComplexNumber<T>, T>(matrix, cancellation);

    /// <summary>Estimates ‖(I − K)⁻¹‖, which is infinite if the matrix is exactly singular.</summary>
    public abstract T InverseNorm(CancellationToken cancellation);

    public abstract Series<T>[] Solve(Series<T>[] rightSide, CancellationToken cancellation);

    /// <summary>f − y + K y on each panel. It uses neither the entries nor the factors, and so checks both.</summary>
    public Series<T>[] Residual(Series<T>[] rightSide, Series<T>[] solution, CancellationToken cancellation) =>
        [.. rightSide.Select((f, panel) => f + -solution[panel] + matrix.Apply(solution, panel, cancellation))];
}

/// <summary>Factors real or complex entries. An even kernel gives two systems of half the size.</summary>
internal sealed class SecondKindSystem<TScalar, T> : SecondKindSystem<T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Truncation is judged in L², but the dropped terms add up at the ends, so it has to stay well below rounding.
    private static readonly T Negligible = T.ScaleB(Rounding<T>.Epsilon, -6);

    // System p holds the coefficients p, p + systems.Length, and so on.
    private readonly ILinearSystem<TScalar, T>[] systems;

    public SecondKindSystem(OperatorMatrix<T> matrix, CancellationToken cancellation)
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

    public override Series<T>[] Solve(Series<T>[] rightSide, CancellationToken cancellation)
    {
        if (!TScalar.IsComplex && !Array.TrueForAll(rightSide, f => f.IsReal))
        {
            Series<T>[] real = Solve(Array.ConvertAll(rightSide, f => new Series<T>(f.Real, [])), cancellation);
            Series<T>[] imaginary = Solve(
                Array.ConvertAll(rightSide, f => f.IsReal ? Series<T>.Zero : new(f.Imaginary, [])), cancellation);
            return [.. real.Zip(imaginary, (re, im) => re + im * new ComplexNumber<T>(T.Zero, T.One))];
        }

        TScalar[] b = Interleave(Array.ConvertAll(rightSide, OrthonormalBasis<T>.FromLegendre<TScalar>));

        // The solution is no smaller than ‖b‖ / ‖I − K‖.
        T tolerance = Negligible * Vectors<TScalar, T>.Norm(b) / Norm;
        TScalar[] x = Interleave(
            [.. systems.Select((system, p) => system.Solve(Every(systems.Length, p, b), tolerance, cancellation))]);
        return [.. rightSide.Select((_, q) => OrthonormalBasis<T>.ToLegendre<TScalar>(Every(Matrix.Panels, q, x)).Trim())];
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
