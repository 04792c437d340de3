using System.Globalization;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>The numbers and named constants of a formula, read at the working precision.</summary>
internal static class Literal<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Sample<T> Read(Node node) => node.Operation switch
    {
        Operation.Pi => Sample<T>.Rounded(T.Pi, T.Zero),
        Operation.E => Sample<T>.Rounded(T.E, T.Zero),
        Operation.I => Sample<T>.Exact(new(T.Zero, T.One)),
        _ => Number(node.Token),
    };

    private static Sample<T> Number(Token digits)
    {
        string text = digits.Text;
        FormulaLimits.Check(text.Length, FormulaLimits.NumberLength, "characters in one number", "Round it.");
        T value = T.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
        bool isZero = text.AsSpan().TrimStart("0.") is [] or ['e' or 'E', ..];
        if (!isZero && !T.IsNormal(value))
        {
            string remedy = NumberType<T>.Wider is [] ? "" : " or work in octuple";
            throw digits.Error($"This number is beyond the range of this precision. Rescale the problem{remedy}.");
        }

        bool isExact = text.AsSpan().TrimStart("0123456789").IsEmpty && value * Rounding<T>.Epsilon < T.One;
        return isExact ? Sample<T>.Exact(value) : Sample<T>.Rounded(value, T.Zero);
    }
}
