using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Frame;

internal sealed partial class Job<T>
{
    /// <summary>Resolves a kernel or a coefficient that is a part of an argument.</summary>
    public Fun<T> FunctionWithin(Formula formula, Interval<T> needed)
    {
        PreparedFormula<T> argument = formula.Prepare<T>(needed, terminal.Input.Open);
        foreach (string note in argument.Notes)
            Note(note);
        Fun<T> function = WithProgress("Approximating", progress => argument.ToFun(
            new() { Tolerance = Tolerance, Progress = progress, CancellationToken = Cancellation }));
        AccuracyWarnings.About("a function in the equation", function, argument.SavedPrecision).ForEach(Warn);
        return function;
    }
}
