using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// The points where a formula can hide a spike from any grid. Only functions that saturate exponentially leave no
/// trace further off, and they act where their argument turns or passes through 0.
/// </summary>
internal static class Landmarks
{
    public static T[] Find<T>(Evaluator<T> formula, Interval<T> piece, T?[] branches, CancellationToken cancellation)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] landmarks = [];
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            bool isExponential = node.Function is Function.Exp || node.Operation is Operation.Power;
            bool isCentred = node.Function is Function.Sech or Function.Cosh or Function.Tanh or Function.Erf;
            if (!(isExponential || isCentred) || (node.Second ?? node.First) is not { Variable: not null } operand)
                continue;

            int current = step;
            Func<T, Sample<T>> argument = x => formula.Operand(current, x, branches);
            if (!operand.IsAffine)
                landmarks = [.. landmarks, .. Breakpoints.TurningPoints(argument, piece, cancellation)];
            if (isCentred)
                landmarks = [.. landmarks, .. Breakpoints.SignChanges(argument, piece, cancellation)];
        }

        return landmarks;
    }
}
