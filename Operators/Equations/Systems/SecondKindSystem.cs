namespace FastFred.Operators;

/// <summary>The equation y − K y = f for Legendre series on the panels of an operator's matrix.</summary>
internal abstract class SecondKindSystem<T>(OperatorMatrix<T> matrix)
    where T : struct, IFloatingPointIeee754<T>
{
    // Truncation is judged in L², but the dropped terms add up at the ends, so it has to stay well below rounding.
    protected static readonly T Negligible = T.ScaleB(Rounding<T>.Epsilon, -6);

    private const int MostRefinements = 3;

    /// <summary>An estimate of ‖I − K‖. Like that of the inverse it is at least 1, since K is compact.</summary>
    public T Norm { get; protected init; }

    public static SecondKindSystem<T> Factor(OperatorMatrix<T> matrix, CancellationToken cancellation) => matrix.IsReal
        ? new FactoredSystem<RealNumber<T>, T>(matrix, cancellation)
        : new FactoredSystem<ComplexNumber<T>, T>(matrix, cancellation);

    /// <summary>Estimates ‖(I − K)⁻¹‖, which is infinite if the matrix is exactly singular.</summary>
    public abstract T InverseNorm(CancellationToken cancellation);

    /// <summary>The solution, and its residual f − y + K y. Either is infinite if it overflows.</summary>
    /// <remarks>
    /// The residual comes from a convolution, so it checks both the entries and the factors. It also repairs them:
    /// a factorisation spreads the rounding errors of the large leading entries over all rows, and for a large K a
    /// step of refinement wins back several digits.
    /// </remarks>
    public (Series<T>[] Solution, Series<T>[] Residual) Solve(Series<T>[] rightSide, CancellationToken cancellation)
    {
        T size = Size(rightSide);
        if (T.IsZero(size))
            return (rightSide, rightSide);
        int exponent = T.ILogB(size);
        Series<T>[] f = ScaleB(rightSide, -exponent);

        // The solution is no smaller than ‖f‖ / ‖I − K‖.
        T tolerance = Negligible / Norm;
        Series<T>[] y = Sum(Substitute(f, tolerance, cancellation)), residual = Residual(f, y, cancellation);
        for (int step = 0; step < MostRefinements && Size(residual) > T.ScaleB(Negligible, 4) * Size(y); step++)
        {
            T previous = Size(residual);
            y = Sum(y, Substitute(residual, tolerance, cancellation));
            residual = Residual(f, y, cancellation);
            if (T.ScaleB(Size(residual), 3) > previous)
                break;
        }

        return (ScaleB(y, exponent), ScaleB(residual, exponent));
    }

    /// <summary>Applies the factors, and truncates where that leaves a residual within the tolerance.</summary>
    protected abstract Series<T>[] Substitute(Series<T>[] rightSide, T tolerance, CancellationToken cancellation);

    private static T Size(Series<T>[] function) => function.Max(OrthonormalBasis<T>.RootMeanSquare);

    private static Series<T>[] ScaleB(Series<T>[] function, int exponent) =>
        Array.ConvertAll(function, series => series.ScaleB(exponent));

    private static Series<T>[] Sum(Series<T>[] y, Series<T>[]? correction = null) =>
        [.. y.Select((series, panel) => (correction is null ? series : series + correction[panel]).Trim())];

    private Series<T>[] Residual(Series<T>[] f, Series<T>[] y, CancellationToken cancellation) =>
        [.. f.Select((series, panel) => series + -y[panel] + matrix.Apply(y, panel, cancellation))];
}
