using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// For each step that is a switch, a value of its selector that stands for its branch on a piece. Rounding cannot tell
/// the branch beside a breakpoint, but the piece can.
/// </summary>
internal static class Branches
{
    /// <summary>The branches within a step, and perhaps its own. Null if no step needs one.</summary>
    public static T?[]? On<T>(Evaluator<T> formula, Interval<T> piece, int outer, bool includesOuter = true)
        where T : struct, IFloatingPointIeee754<T>
    {
        T?[]? branches = null;
        for (int step = formula.StartOf(outer); step < (includesOuter ? outer + 1 : outer); step++)
        {
            if (formula.NodeAt(step) is not { IsSwitch: true, Variable: not null, Operation: not Operation.Abs })
                continue;
            branches ??= new T?[formula.Length];
            branches[step] = DecidedSelector(formula, step, piece, branches);
        }

        return branches;
    }

    public static TOther?[]? Convert<T, TOther>(T?[]? branches)
        where T : struct, IFloatingPointIeee754<T>
        where TOther : struct, IFloatingPointIeee754<TOther> => branches is null
            ? null
            : Array.ConvertAll(branches, branch => branch is { } value ? TOther.CreateChecked(value) : (TOther?)null);

    // The middle alone will not do: a selector may touch its level there, or underflow to it, without crossing.
    // An irrational stride keeps the probes off every regular pattern of such points.
    private static T? DecidedSelector<T>(Evaluator<T> formula, int step, Interval<T> piece, T?[] branches)
        where T : struct, IFloatingPointIeee754<T>
    {
        const int probes = 64;
        T start = T.IsFinite(piece.Start) ? piece.Start : T.IsFinite(piece.End) ? piece.End : T.Zero;
        T length = T.IsFinite(piece.Length) ? piece.Length
            : T.CopySign(T.One + T.Abs(start), T.IsFinite(piece.End) ? -T.One : T.One);
        T fraction = Rounding<T>.Half;
        for (int probe = 0; probe < probes; probe++, fraction = (fraction + T.Pi / T.E * Rounding<T>.Half) % T.One)
        {
            Sample<T> selector = formula.Selector(step, start + fraction * length, branches);
            if (Switches<T>.IsDecided(formula.NodeAt(step), selector))
                return selector.Value.Real;
        }

        return null;
    }
}
