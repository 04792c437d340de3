using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// A <see cref="Formula"/> whose numbers and files have been read. That is quick and finds every error of form; the
/// approximation, which can be long, waits for <see cref="ToFun"/>.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class PreparedFormula<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<PiecePlan<T>> plans = [];
    private readonly List<string> notes = [];
    private readonly Fun<T>? saved;

    internal PreparedFormula(Formula formula, Interval<T>? implied)
    {
        IReadOnlyList<PieceSyntax> pieces = formula.Pieces;
        if (pieces is [])
            (saved, SavedPrecision) = (FunctionFile.Load<T>(formula.Text), FunctionFile.ReadPrecision(formula.Text));
        long coefficients = 0;
        foreach (PieceSyntax piece in pieces)
        {
            Interval<T> interval = piece.Interval is { } given
                ? Constant<T>.Interval(given)
                : (pieces is [{ Series: null }] ? implied : null) ?? throw MissingInterval(piece, pieces.Count);
            plans.Add(new PiecePlan<T>(piece, interval, notes.Add));
            coefficients += plans[^1].Degree + 1 ?? 0;
            FormulaLimits.Check(
                coefficients, FormulaLimits.Coefficients, "coefficients in one function", "Lower the degrees.");
        }
    }

    /// <summary>What had to be inferred about the layout of its files.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>The precision in which a saved function was written.</summary>
    public string? SavedPrecision { get; }

    /// <summary>The largest degree that is known before any approximation.</summary>
    /// <param name="within">Leaves out pieces that reach beyond it, since restriction may lower their degree.</param>
    public int StatedDegree(Interval<T>? within = null)
    {
        IEnumerable<(Interval<T> Interval, int Degree)> pieces =
            saved?.Pieces.Select(piece => (piece.Interval, piece.Degree))
            ?? plans.Select(plan => (plan.Interval, plan.Degree ?? 0));
        return pieces.Max(piece =>
            piece.Interval.Start < within?.Start || piece.Interval.End > within?.End ? 0 : piece.Degree);
    }

    /// <inheritdoc cref="Formula.ToFun"/>
    public Fun<T> ToFun(ApproximationOptions<T>? options = null)
    {
        if (saved is not null)
            return saved;
        List<Piece<T>> pieces = [];
        foreach (PiecePlan<T> plan in plans)
        {
            pieces.AddRange(plan.Build(options ?? new()).Pieces);
            FormulaLimits.CheckPieces(pieces.Count);
        }

        return Fun.FromPieces(pieces);
    }

    /// <summary>
    /// The formula's own value at <paramref name="x"/>, which pieces cannot tell at a jump: sign(0) is 0. It is null
    /// unless just one formula covers the point, and that has a switch such as sign or floor.
    /// </summary>
    public Sample<T>? ValueAtJump(T x) =>
        plans.FindAll(plan => plan.Interval.Start <= x && x <= plan.Interval.End)
            is [{ Formula: { HasSwitches: true } formula, Degree: null }]
            ? formula.Evaluate(x)
            : (Sample<T>?)null;

    private static FormatException MissingInterval(PieceSyntax piece, int count) => piece.Series is { } series
        ? series.Error("Coefficients need an interval, as in 'legendre(a.csv) on [0,1]'.")
        : piece.Formula!.Token.Error(count > 1
            ? "Each piece needs its interval, as in '1+x on [-1,0]; 1-x on [0,1]'."
            : "The function needs an interval, as in 'exp(x) on [0,1]', all within one pair of quotes.");
}
