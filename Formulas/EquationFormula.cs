using FastFred.Formulas.Equations;
using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// An equation given as text, free of any precision and interval, such as <c>y' + 100*y = volt(exp(-x), y)</c>.
/// Besides formulas in x and y, it may hold <c>y'</c>, <c>diff(U, n)</c>, <c>volt(K, U)</c>, <c>fred(K, U)</c> and
/// <c>integral(U)</c>.
/// </summary>
public sealed class EquationFormula
{
    private readonly Constants? constants;

    // The equation, and then its conditions.
    private readonly EquationSyntax[] statements;

    private EquationFormula(EquationSyntax[] statements, Constants? constants) =>
        (this.statements, this.constants) = (statements, constants);

    /// <summary>Reads the text. No file is opened and no number is rounded yet.</summary>
    /// <param name="text">The equation.</param>
    /// <param name="constants">The names that it and its conditions may use besides pi, e and i.</param>
    /// <exception cref="FormatException">The text is malformed. The message points at the column.</exception>
    public static EquationFormula Parse(string text, Constants? constants = null) =>
        new([EquationContext.ParseEquation(text, constants)], constants);

    /// <summary>The equation with further conditions, such as <c>y(0) = 1; integral(x*y) = y'(1)</c>.</summary>
    /// <inheritdoc cref="Parse" path="/exception"/>
    public EquationFormula Given(string conditions) =>
        new([.. statements, .. EquationContext.ParseConditions(conditions, constants)], constants);

    /// <summary>The equation for y on an interval, with its kernels and coefficients resolved.</summary>
    /// <param name="interval">The interval of y.</param>
    /// <param name="resolve">
    /// Makes a function of each kernel and coefficient, given the interval on which it is needed. By default that is
    /// <c>formula.Prepare(needed).ToFun()</c>.
    /// </param>
    /// <exception cref="FormatException">A number or an interval is wrong.</exception>
    /// <exception cref="NumericalException">A kernel or a coefficient cannot be resolved.</exception>
    public Equation<T> ToEquation<T>(Interval<T> interval, Func<Formula, Interval<T>, Fun<T>>? resolve = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        var translation = new Translation<T>(
            interval,
            resolve ?? ((formula, needed) => formula.Prepare<T>(needed).ToFun()),
            Array.Exists(statements, statement => statement.Difference.IsComplex || statement.HasComplexTerm));
        return translation.Of(statements[0]).Given(statements[1..].Select(translation.Of));
    }
}
