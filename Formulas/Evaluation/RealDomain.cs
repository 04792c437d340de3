using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// Keeps the operations of a real formula real. An operand that strays by rounding alone is put back; any other is an
/// error, since a complex value that nobody asked for would be a surprise.
/// </summary>
internal static class RealDomain<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> Confine(Node node, Sample<T> operand, T least, T most, T x)
    {
        T value = operand.Value.Real, nearest = T.Max(least, T.Min(value, most));
        return T.Abs(nearest - value) > operand.Error ? throw Outside(node, value, x) : new(nearest, operand.Error);
    }

    /// <summary>A negative base needs an exponent that is whole, up to rounding.</summary>
    public static Sample<T> Power(Node node, Sample<T> a, Sample<T> b, T x)
    {
        T whole = T.Round(b.Value.Real);
        return a.Value.Real < T.Zero && T.Abs(b.Value.Real - whole) <= b.Error
            ? a.Power(Sample<T>.Exact(whole), isComplex: false)
            : Confine(node, a, T.Zero, T.PositiveInfinity, x).Power(b, isComplex: false);
    }

    private static FormatException Outside(Node node, T operand, T x)
    {
        bool isPower = node.Operation == Operation.Power;
        string what = isPower ? $"A fractional power of {operand}" : $"{node.Token.Text}({operand})";
        if (node.Function > Function.Erf)
        {
            string place = node.Variable is null ? "." : $" (at x = {x}). Change the interval.";
            return node.Token.Error($"{node.Token.Text} is not real for the argument {operand}{place}");
        }

        string where = node.Variable is null ? ". Add" : $" (at x = {x}). Change the interval, or add";
        return node.Token.Error(
            $"{what} is not real{where} 0*i to the {(isPower ? "base" : "argument")} for the complex value.");
    }
}
