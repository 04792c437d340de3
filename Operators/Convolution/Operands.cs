using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution;

/// <summary>
/// The two functions of a convolution, and what the planner asks about them. Tables are made on demand.
/// </summary>
internal sealed class Operands<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private Tuple<PieceTable<T>?, PieceTable<T>?>? tables;

    public Operands(Fun<T> f, Fun<T> g) => (F, G) = (Settled(f), Settled(g));

    public Fun<T> F { get; }

    public Fun<T> G { get; }

    public long Pairs => (long)F.Pieces.Count * G.Pieces.Count;

    public bool HasTable => F.Table is not null || G.Table is not null;

    public bool ArePolynomial => F.IsPolynomial && G.IsPolynomial;

    /// <summary>Both as tables, and the width that all their cells share, if there is one.</summary>
    public (PieceTable<T> F, PieceTable<T> G, T Step)? Grid =>
        Tables is ({ } f, { } g) && Math.Min(f.Degree, g.Degree) <= Tabulation<T>.HighestDegree
            && GridConvolution<T>.CommonStep(f, g) is { } step ? (f, g, step) : null;

    /// <summary>
    /// The sums over the cells of one of them, if either is a table or has many pieces of low degree.
    /// </summary>
    public CellSums<T>? Sums => field ??= SumsOverBetterTable();

    private (PieceTable<T>? F, PieceTable<T>? G) Tables => (tables ??= new(TableOf(F), TableOf(G))).ToValueTuple();

    /// <summary>The operands for values alone, which any long row of exact pieces gives sooner as a table.</summary>
    public static Operands<T> ForValues(Fun<T> f, Fun<T> g)
    {
        static Fun<T> Tabulated(Fun<T> h) =>
            h.Refinable is null && HasManyPieces(h) && Tabulation<T>.Of(h, allowsRounding: false) is { } table
                ? new(table)
                : h;
        return new(Tabulated(Settled(f)), Tabulated(Settled(g)));
    }

    private static Fun<T> Settled(Fun<T> f) => f.Representation is DeferredConvolution<T> deferred ? deferred.Whole : f;

    private static bool HasManyPieces(Fun<T> f) =>
        f.Table is not null || f.Pieces.Count > ConvolutionPlanner<T>.FewPieces;

    private PieceTable<T>? TableOf(Fun<T> f) =>
        Tabulation<T>.Of(f, allowsRounding: Pairs > ConvolutionPlanner<T>.FewPairs);

    // An even table is best to sum over, and then a fine one.
    private CellSums<T>? SumsOverBetterTable()
    {
        static (bool, T) Merit(PieceTable<T> table) => (table.IsEven && table.Count > 1, -table.Step);
        (PieceTable<T>? a, PieceTable<T>? b) = (HasManyPieces(F) ? Tables.F : null, HasManyPieces(G) ? Tables.G : null);
        bool takesSecond = a is null || (b is not null && Merit(b).CompareTo(Merit(a)) > 0);
        (PieceTable<T>? table, PieceTable<T>? other, Fun<T> kernel) = takesSecond ? (b, a, F) : (a, b, G);
        if (table is null)
            return null;
        T kernelSize = other?.Largest() ?? kernel.Segments.Max(segment => segment.Height);
        RangeChecks<T>.RequireNoUnderflow(table.Largest(), kernelSize, F.Domain, G.Domain);
        return new(table, other is null ? kernel : new(other));
    }
}
