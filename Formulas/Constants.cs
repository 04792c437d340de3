using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// The named constants that formulas may use, and a reader of constant formulas, such as <c>2/3</c> or
/// <c>log(a)</c>, at the working precision. Text that is malformed or has no such value throws a
/// <see cref="FormatException"/> that points at the column.
/// </summary>
public sealed class Constants
{
    private Constants(IReadOnlyDictionary<string, Node> definitions) => Definitions = definitions;

    /// <summary>Only pi, e and i.</summary>
    public static Constants Standard { get; } = new(new Dictionary<string, Node>());

    internal IReadOnlyDictionary<string, Node> Definitions { get; }

    /// <summary>The standard constants, and those defined as in <c>a=2; b=a/3</c>.</summary>
    public static Constants Parse(string definitions) => new(Grammar.ParseDefinitions(definitions));

    /// <summary>A real number.</summary>
    public T Real<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Real(Grammar.ParseFormula(text, Definitions));

    /// <summary>A real or complex number.</summary>
    public ComplexNumber<T> Number<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Complex(Grammar.ParseFormula(text, Definitions));

    /// <summary>A whole number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public int WholeNumber(string text, int least, int most) =>
        Constant<double>.Integer(Grammar.ParseFormula(text, Definitions), least, most, "number");

    /// <summary>Real numbers between commas, in square brackets or not.</summary>
    public T[] Reals<T>(string text)
        where T : struct, IFloatingPointIeee754<T> =>
        Array.ConvertAll([.. Grammar.ParseList(text, Definitions)], Constant<T>.Real);

    /// <summary>Real or complex numbers between commas, in square brackets or not.</summary>
    public ComplexNumber<T>[] Numbers<T>(string text)
        where T : struct, IFloatingPointIeee754<T> =>
        Array.ConvertAll([.. Grammar.ParseList(text, Definitions)], Constant<T>.Complex);

    /// <summary>An interval such as <c>[0,pi]</c> or <c>[0,inf]</c>.</summary>
    public Interval<T> Interval<T>(string text)
        where T : struct, IFloatingPointIeee754<T> => Constant<T>.Interval(Grammar.ParseInterval(text, Definitions));
}
