using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Offsets;

/// <summary>The values of a formula's steps at an anchor, from which their increments are counted.</summary>
internal static class Bases<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The base of a step from those of its operands, or null if it has no finite one. The caller then counts from 0,
    /// which may in turn lie outside the domain of a later step.
    /// </summary>
    public static Sample<T>? Of(Evaluator<T> formula, int step, Sample<T>[] bases, Coincidence<T> here, T? branch)
    {
        Node node = formula.NodeAt(step);
        (int first, int last) = formula.OperandsOf(step);
        (Sample<T> a, Sample<T> b) = (bases[first], bases[last]);
        Sample<T> value = formula.RuleAt(step) switch
        {
            { PoleIndex: not null } when here.IsCritical => Increments<T>.Unknown,
            { } rule => rule.Apply(b, node.HasComplexOperand),
            _ when node.IsSwitch => Switches<T>.Apply(node, a, b, branch, here.IsCritical),
            _ when node.Operation == Operation.Power => a.Power(b, node.HasComplexOperand),
            _ => formula.Apply(step, a, b, T.Zero, branch),
        };

        // Zero times anything, or the root of zero, is exact, although its bound allows for underflow.
        bool isZero = value.Value == default && value.Error <= T.Epsilon && (a == default || b == default);
        if (!value.Value.IsFinite || !T.IsFinite(value.Error))
            return null;
        return isZero ? default(Sample<T>) : value;
    }
}
