using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>An interval between two places, on which functions are polynomials.</summary>
internal readonly record struct GalerkinCell<T>(Place<T> Start, Place<T> End)
    where T : struct, IFloatingPointIeee754<T>
{
    public T Width => End - Start;

    public GalerkinCell<T> Mirror => new(-End, -Start);
}

/// <summary>
/// The exact Galerkin entries ∫∫ φᵢ(x) k(x − t) φⱼ(t) dt dx between two cells, for any integrable kernel.
/// </summary>
/// <remarks>
/// As r = x − t runs over three ranges, the overlap of the cells grows, slides and shrinks. On each, the rest of the
/// integrand is a polynomial in r, so k may be replaced by its Legendre projection. That leaves the paper's
/// convolutions of polynomials: a Volterra one at each end, and a Fredholm one between.
/// </remarks>
internal static class CellPair<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// A column for each orthonormal polynomial of the source, or null if all are zero. The target is no wider.
    /// </summary>
    public static Series<T>[]? Columns(
        KernelOnRange<T> kernel, GalerkinCell<T> target, GalerkinCell<T> source, int terms, int first = 0)
    {
        Place<T>[] lags =
            [Lag(source.Start, target.End), Lag(source.Start, target.Start), default, Lag(source.End, target.Start)];
        lags[2] = Lag(source.End, target.End) is var lag && lag - lags[1] > T.Zero ? lag : lags[1];
        if (!kernel.Reaches(default, default, new(lags[0], lags[3], Series<T>.Zero)))
            return null;

        Series<T>? Projection(int range, int count) => lags[range + 1] - lags[range] > T.Zero
            && Moments<T>.StandIn(new(lags[range], lags[range + 1], Series<T>.Zero), 2 * count, T.One) is var standIn
            && Moments<T>.At(default, kernel.Segments, [standIn], count) is [{ } moments]
                ? moments.Values.Select(static (x, n) => x * T.ScaleB(T.CreateChecked(2 * n + 1), -1)).Reflect()
                : null;
        (Series<T>? growing, Series<T>? sliding, Series<T>? shrinking) =
            (Projection(0, 2 * terms), Projection(1, terms), Projection(2, 2 * terms));
        T share = T.Min(T.One, target.Width / source.Width), edge = T.ScaleB(share, 1) - T.One;
        var oneThread = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        return [.. Enumerable.Range(first, terms - first).Select(j =>
        {
            var phi = new Series<T>([.. new T[j], OrthonormalBasis<T>.Weight(j) * T.Sqrt(share)], []);
            Series<T> image = Series<T>.Zero.PadTo(terms);
            if (growing is { } k)
                image += Canonical<T>.LeftEnd(k, phi.Restrict(-T.One, edge), oneThread);
            if (sliding is { } m)
                image += Canonical<T>.Middle(phi, m.Slice(0, j + 1), target.Width / (lags[2] - lags[1]), oneThread);
            if (shrinking is { } s)
                image += Canonical<T>.RightEnd(s, phi.Restrict(-edge, T.One), oneThread);
            return OrthonormalBasis<T>.FromLegendre(image.Slice(0, terms));
        })];
    }

    // t − x. The weight of k is continuous in r, so the ranges need only share their ends exactly.
    private static Place<T> Lag(Place<T> t, Place<T> x) =>
        new(Rounding<T>.Add(t.Anchor, -x.Anchor, out T lost), t.Offset - x.Offset + lost);
}
