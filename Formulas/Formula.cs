using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// A function given as text, free of any precision: a formula such as <c>abs(sin(x)) on [0,9]</c>, pieces between
/// semicolons, <c>legendre(a.csv) on [0,1]</c>, or the name of a saved function.
/// </summary>
public sealed class Formula
{
    private Formula(string text, IReadOnlyList<PieceSyntax> pieces) => (Text, Pieces) = (text, pieces);

    /// <summary>The names of the functions that a formula can call.</summary>
    public static IReadOnlyList<string> FunctionNames => Names.Functions;

    internal string Text { get; }

    /// <summary>The pieces as typed. A saved function has none.</summary>
    internal IReadOnlyList<PieceSyntax> Pieces { get; }

    /// <summary>Reads the text. No file is opened and no number is rounded yet.</summary>
    /// <exception cref="FormatException">The text is malformed. The message points at the column.</exception>
    /// <exception cref="ArgumentException">The text is too long, or names a file where none can stand.</exception>
    public static Formula Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        try
        {
            bool isSaved = text.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
            return new(text, isSaved ? [] : Grammar.ParseFunction(text));
        }
        catch (FormatException) when (!text.Contains('(') && (File.Exists(text) || NamesFile(text)))
        {
            throw new ArgumentException(
                "A saved function is given alone, by a name that ends in .json. Coefficients need a basis and an "
                + "interval, as in 'legendre(a.csv) on [0,1]'.");
        }
    }

    /// <summary>The function, resolved to the working precision between its kinks and jumps.</summary>
    /// <exception cref="FormatException">An interval is wrong, or a real formula is not real on it.</exception>
    /// <exception cref="NumericalException">The function cannot be resolved. The message says where.</exception>
    public Fun<T> ToFun<T>(ApproximationOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T> => Prepare<T>().ToFun(options);

    /// <summary>Reads the numbers and files and checks every limit, but leaves the approximation for later.</summary>
    /// <param name="interval">The interval to use if the text is a formula alone, as a kernel often is.</param>
    /// <exception cref="FormatException">An interval is missing or wrong.</exception>
    public PreparedFormula<T> Prepare<T>(Interval<T>? interval = null)
        where T : struct, IFloatingPointIeee754<T> => new(this, interval);

    private static bool NamesFile(string text) => Array.Exists(
        [".json", ".csv", ".tsv", ".txt", ".dat"], ending => text.Contains(ending, StringComparison.OrdinalIgnoreCase));
}
