using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Pieces;
using FastFred.Formulas.Syntax;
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
    private readonly Interval<T>? needed;

    internal PreparedFormula(IReadOnlyList<PieceSyntax> pieces, Interval<T>? needed, Func<Stream>? standardInput)
    {
        this.needed = needed;
        long coefficients = 0;
        foreach (PieceSyntax piece in pieces)
        {
            plans.Add(piece.File is not null
                ? FilePlans.Read<T>(piece, standardInput, notes.Add)
                : new FormulaPlan<T>(piece, IntervalOf(piece, pieces.Count)));
            SavedPrecision ??= (plans[^1] as SavedPlan<T>)?.Precision;
            coefficients += plans[^1].StatedLength;
            FormulaLimits.Check(
                coefficients, FormulaLimits.Coefficients, "coefficients in one function", "Lower the degrees.");
        }
    }

    /// <summary>What had to be inferred about the layout of its files.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>For each file of samples, which interpolant joins them, and how far another would differ.</summary>
    public IEnumerable<string> Interpolants => plans.OfType<SamplesPlan<T>>().Select(plan => plan.Description());

    /// <summary>The samples, if the text is one whole file of them.</summary>
    public SampleTable<T>? Samples => plans is [SamplesPlan<T> { IsWhole: true } plan] ? plan.Table : null;

    /// <summary>The precision in which its first saved function was written, if it has one.</summary>
    public string? SavedPrecision { get; }

    /// <summary>The largest degree that is known before any approximation.</summary>
    /// <param name="within">Leaves out pieces that reach beyond it, since restriction may lower their degree.</param>
    public int StatedDegree(Interval<T>? within = null) => plans.Max(plan => plan.StatedDegree(within));

    /// <inheritdoc cref="Formula.ToFun"/>
    public Fun<T> ToFun(ApproximationOptions<T>? options = null) => Build(options ?? new(), splits: true);

    /// <summary>
    /// The function with one polynomial between each two of its switches, of whatever degree that takes. A convolution
    /// matrix needs this form.
    /// </summary>
    /// <exception cref="NumericalException">No polynomial resolves a piece. The message says where.</exception>
    public Fun<T> ToPolynomials(ApproximationOptions<T>? options = null) => Build(options ?? new(), splits: false);

    /// <summary>
    /// The formula's own value at <paramref name="x"/>, which pieces cannot tell at a jump: sign(0) is 0. It is null
    /// unless just one formula covers the point, and that has a switch such as sign or floor.
    /// </summary>
    public Sample<T>? ValueAtJump(T x) =>
        plans.FindAll(plan => plan.Interval.Start <= x && x <= plan.Interval.End)
            is [FormulaPlan<T> { Formula: { HasSwitches: true } formula, StatedLength: 0 }]
            ? formula.Evaluate(x)
            : (Sample<T>?)null;

    private Fun<T> Build(ApproximationOptions<T> options, bool splits)
    {
        // A kernel may grow or oscillate for ever beyond where it is needed, so it is cut before it is approximated.
        Interval<T>? cut = plans.TrueForAll(plan => plan.Interval.IsBounded) ? null : needed;
        List<Fun<T>> parts = [];
        int pieces = 0;
        foreach (PiecePlan<T> plan in plans)
        {
            T start = T.Max(plan.Interval.Start, cut?.Start ?? T.NegativeInfinity);
            T end = T.Min(plan.Interval.End, cut?.End ?? T.PositiveInfinity);
            if (start >= end)
                continue;
            parts.Add(plan.Build(new(start, end), options, splits));
            if (plans.Count > 1)
                FormulaLimits.CheckPieces(pieces += parts[^1].Pieces.Count);
        }

        if (cut is { } whole)
            PadWithZeros(parts, whole);
        return parts is [var only] ? only : Fun.Join(parts);
    }

    private static void PadWithZeros(List<Fun<T>> parts, Interval<T> whole)
    {
        (T start, T end) = parts is []
            ? (whole.End, whole.End)
            : (parts.Min(part => part.Domain.Start), parts.Max(part => part.Domain.End));
        if (whole.Start < start)
            parts.Add(Fun.Constant<T>(T.Zero, new(whole.Start, start)));
        if (end < whole.End)
            parts.Add(Fun.Constant<T>(T.Zero, new(end, whole.End)));
    }

    private Interval<T> IntervalOf(PieceSyntax piece, int count) => piece.Interval is { } given
        ? Constant<T>.Interval(given)
        : (count == 1 ? needed : null) ?? throw piece.Formula!.Token.Error(count > 1
            ? "Each piece needs its interval, as in '1+x on [-1,0]; 1-x on [0,1]'."
            : "The function needs an interval, as in 'exp(x) on [0,1]', all within one pair of quotes.");
}
