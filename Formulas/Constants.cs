using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// Reads constant formulas, such as <c>2/3</c> or <c>log(2)</c>, at the working precision. Text that is malformed or
/// has no such value throws a <see cref="FormatException"/> that points at the column.
/// </summary>
public static class Constants
{
    /// <summary>A real number.</summary>
    public static T Real<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Real(Grammar.ParseFormula(text));

    /// <summary>A real or complex number.</summary>
    public static ComplexNumber<T> Number<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Complex(Grammar.ParseFormula(text));

    /// <summary>A whole number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public static int WholeNumber(string text, int least, int most) =>
        Constant<double>.Integer(Grammar.ParseFormula(text), least, most);

    /// <summary>Real numbers between commas, in square brackets or not.</summary>
    public static T[] Reals<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Array.ConvertAll([.. Grammar.ParseList(text)], Constant<T>.Real);

    /// <summary>Real or complex numbers between commas, in square brackets or not.</summary>
    public static ComplexNumber<T>[] Numbers<T>(string text)
        where T : struct, IFloatingPointIeee754<T> =>
        Array.ConvertAll([.. Grammar.ParseList(text)], Constant<T>.Complex);

    /// <summary>An interval such as <c>[0,pi]</c>.</summary>
    public static Interval<T> Interval<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Interval(Grammar.ParseInterval(text));
}
