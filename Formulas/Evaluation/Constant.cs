using FastFred.Formulas.Syntax;
using FastFred.Operators;

namespace FastFred.Formulas.Evaluation;

/// <summary>Numbers and intervals, each a constant formula evaluated at the working precision.</summary>
internal static class Constant<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static ComplexNumber<T> Complex(Node formula) => Evaluate(formula).Value;

    public static T Real(Node formula)
    {
        Sample<T> number = Evaluate(formula);
        return T.Abs(number.Value.Imaginary) <= number.Error
            ? number.Value.Real
            : throw formula.Token.Error($"A real number is needed here, not {number.Value}.");
    }

    public static int Integer(Node formula, int least, int most, string quantity)
    {
        T number = Real(formula), whole = T.Round(number);
        if (T.Abs(number - whole) > Evaluate(formula).Error || whole < T.CreateChecked(least))
            throw formula.Token.Error($"A whole number from {least} to {most} is needed here.");
        return whole <= T.CreateChecked(most)
            ? int.CreateChecked(whole)
            : throw formula.Token.Error($"This {quantity} is more than the limit of {most}. Choose a smaller one.");
    }

    public static Interval<T> Interval(IntervalSyntax interval)
    {
        (T start, T end) = (End(interval.Start), End(interval.End));
        try
        {
            return new Interval<T>(start, end);
        }
        catch (ArgumentException failure)
        {
            throw interval.Bracket.Error(failure.Message);
        }
    }

    private static T End(Node end) => end switch
    {
        { Operation: Operation.Infinity } => T.PositiveInfinity,
        { First.Operation: Operation.Infinity } => T.NegativeInfinity,
        _ => Real(end),
    };

    private static Sample<T> Evaluate(Node formula)
    {
        if (formula.Variable is { } x)
            throw x.Error($"A number is needed here, so it cannot depend on {x.Text}.");
        Sample<T> number = new Evaluator<T>(formula).Evaluate(T.Zero);
        return number.Value.IsFinite
            ? new(number.Value + T.Zero, number.Error)
            : throw formula.Token.Error("This is not a finite number in this precision.");
    }
}
