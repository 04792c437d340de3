using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Panels;

namespace FastFred.Operators.Convolution;

/// <summary>A way to the pieces of a convolution.</summary>
internal enum ConvolutionPath
{
    /// <summary>The paper's kernels on each pair of polynomial pieces.</summary>
    Pairs,

    /// <summary>Discrete convolutions of two tables on one grid.</summary>
    Grid,

    /// <summary>Lattices of values, for an even table and a function of few breaks.</summary>
    Lattice,

    /// <summary>Segments fitted to values by quadrature. It takes any two functions.</summary>
    Quadrature,
}

/// <summary>A way to the values of a convolution at chosen points.</summary>
internal enum ValuePath
{
    /// <summary>One sum over a table's cells for each point.</summary>
    CellSums,

    /// <summary>One discrete convolution for all points that are whole steps of an even table apart.</summary>
    Lattice,

    /// <summary>The pieces of the whole.</summary>
    Pieces,

    /// <summary>One integral for each point. It takes any two functions.</summary>
    Quadrature,
}

/// <summary>
/// Every choice of how to convolve. The paper's kernels come first, and another path takes over only where they cannot
/// give the answer or are slower.
/// </summary>
internal static class ConvolutionPlanner<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Up to this many pieces, a function is no quicker to convolve as a table.</summary>
    public const int FewPieces = 256;

    /// <summary>Up to this many pairs, the kernels are as quick as a lattice, or as a grid that costs digits.</summary>
    public const int FewPairs = 1 << 14;

    // Up to these many pairs, the kernels are as quick as an exact grid, and as the sums for some values.
    private const int FewForGrid = 256, FewForDeferring = 2048;

    // The pieces of a table of up to this many cells are as quick as one lattice of values.
    private const int FewCellsForLattice = 32;

    // Each pair of pieces breaks the result anew, though it is smooth where pieces were split only to resolve a peak.
    private const int MostSplitPairs = 1024, FewBreaks = 64;

    // Sums keep the digits of small values, so they serve while they take a few milliseconds in all. In place of a
    // lattice fit, and for values that have lost digits, they serve for some tenths of a second.
    private const long FewCells = 1 << 16, AffordableCells = 1 << 21;

    // A table's pieces cost about as much as this many values that each need every cell.
    private const int ValuesPerTable = 100;

    // A direct sum on a lattice is at least this many times as quick as the same values one by one. Its cell means cost
    // about as much as a few values do.
    private const int LatticeGain = 16, FewValues = 16;

    // A whole fit by quadrature takes about as many values as this.
    private const int ValuesPerFit = 4000;

    /// <summary>Whether the pieces should wait until they are asked for, since values can be had far sooner.</summary>
    public static bool Defers(Operands<T> x, ConvolutionMethod method) =>
        method == ConvolutionMethod.Fredholm
        && (HasManyPairs(x) || (x.F.Table ?? x.G.Table) is { IsEven: true, Count: > FewCellsForLattice })
        && x.Grid is null && x.Sums is not null;

    /// <summary>Whether pieces that wait are so few that they serve for all but a lattice of values.</summary>
    public static bool HasFewPieces(Operands<T> x) => !HasManyPairs(x);

    /// <summary>Whether this many values are worth a lattice, where the pieces are few.</summary>
    public static bool FillsLattice(CellSums<T> sums, int count) => count >= Math.Max(FewValues, sums.Table.Count / 8);

    /// <summary>Whether a running integral is to come from the kernel's, as the pieces need a long fit.</summary>
    public static bool IntegratesKernel(Operands<T> x) =>
        x.Sums!.IsSingular || ForPieces(x, ConvolutionMethod.Fredholm) == ConvolutionPath.Quadrature;

    /// <summary>
    /// The best way to the pieces. If that is a lattice it may prove closed, and then the general one serves.
    /// </summary>
    public static ConvolutionPath ForPieces(Operands<T> x, ConvolutionMethod method)
    {
        if (method == ConvolutionMethod.HaleTownsend)
            return ConvolutionPath.Pairs;
        bool isWorthGrid = x.HasTable || x.Pairs >= Math.Max(FewForGrid, (x.F.Degree + 1L) * (x.G.Degree + 1L));
        if (isWorthGrid && x.Grid is not null)
            return ConvolutionPath.Grid;
        if (HasManyPairs(x) && x.Sums is { Table.IsEven: true } && (!x.ArePolynomial || x.Pairs > FewPairs))
            return ConvolutionPath.Lattice;
        return General(x);
    }

    /// <summary>The way to the pieces that needs no table.</summary>
    public static ConvolutionPath General(Operands<T> x)
    {
        static bool IsSplit(Fun<T> f) => f.Refinable is { IsSplit: true };
        static bool HasFewBreaks(Fun<T> f) => IsSplit(f) || f.Pieces.Count <= FewBreaks;
        bool breaksIdly =
            x.Pairs > MostSplitPairs && (IsSplit(x.F) || IsSplit(x.G)) && HasFewBreaks(x.F) && HasFewBreaks(x.G);
        return x.ArePolynomial && !breaksIdly ? ConvolutionPath.Pairs : ConvolutionPath.Quadrature;
    }

    /// <summary>The ways to this many values, best first. The last is always open.</summary>
    public static IEnumerable<ValuePath> ForValues(Operands<T> x, int count)
    {
        if ((!x.HasTable && x.Pairs <= Limits.MaxPairs) || x.Sums is not { } sums)
        {
            yield return ValuePath.Quadrature;
            yield break;
        }

        long cells = count * sums.Cost, beyondPieces = cells - (long)ValuesPerTable * sums.Table.Count;
        if (cells > FewCells || (x.ArePolynomial && count >= FewValues))
            yield return ValuePath.Lattice;
        bool arePiecesQuicker = beyondPieces > FewCells && ForPieces(x, ConvolutionMethod.Fredholm) switch
        {
            ConvolutionPath.Grid => true,
            ConvolutionPath.Lattice => beyondPieces > AffordableCells,
            ConvolutionPath.Pairs when HasFewPieces(x) => x.Pairs * sums.Kernel.Degree <= beyondPieces,
            ConvolutionPath.Pairs =>
                x.Pairs * (sums.Kernel.Degree + ValuesPerTable) <= Math.Min(beyondPieces, 8 * AffordableCells),
            _ => false,
        };
        if (arePiecesQuicker)
            yield return ValuePath.Pieces;
        yield return ValuePath.CellSums;
    }

    /// <summary>Whether values that have lost digits are to be summed again, in this many runs of neighbours.</summary>
    public static bool SumsAgain(CellSums<T> sums, int count, int runs) =>
        (runs + (count - runs) / LatticeGain) * sums.Cost <= AffordableCells;

    /// <summary>
    /// Whether this many values are quicker by themselves than from a fit of the whole by quadrature.
    /// </summary>
    public static bool IntegratesAgain(int count) => count <= ValuesPerFit;

    /// <summary>
    /// Whether the whole may be fitted again by quadrature, which takes dozens of values for each pair.
    /// </summary>
    public static bool FitsAgain(Operands<T> x) =>
        !x.HasTable || x.Sums is null || x.Pairs * x.Sums.Cost <= AffordableCells / 4;

    /// <summary>Whether a result is to keep the way back to its lost digits. Samples have too many pieces.</summary>
    public static bool Refines(Operands<T> x, ConvolutionPath path) =>
        path == ConvolutionPath.Pairs || (path == ConvolutionPath.Grid && !x.HasTable && x.Pairs <= Limits.MaxPairs);

    /// <summary>
    /// Whether the image of v under an equation's kernel can be had panel by panel. It then breaks only where v does,
    /// whereas pairs cut it at every sum of two breakpoints.
    /// </summary>
    public static bool KeepsPanels(Fun<T> kernel, Interval<T> lags, Fun<T> v, Interval<T> target) =>
        v.IsPolynomial && KernelBranches<T>.Suits(kernel, lags, target);

    private static bool HasManyPairs(Operands<T> x) =>
        x.Pairs > Limits.MaxPairs || (x.HasTable && (!x.ArePolynomial || x.Pairs > FewForDeferring));
}
