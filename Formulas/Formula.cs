using FastFred.Formulas.Syntax;
using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// A function given as text, free of any precision: a formula such as <c>abs(sin(x)) on [0,9]</c>, pieces between
/// semicolons, <c>legendre(a.csv) on [0,1]</c>, <c>spline(d.csv)</c>, or the name of a saved function.
/// </summary>
public sealed class Formula
{
    private readonly IReadOnlyList<PieceSyntax> pieces;

    internal Formula(IReadOnlyList<PieceSyntax> pieces) => this.pieces = pieces;

    /// <summary>The names of the functions that a formula can call.</summary>
    public static IReadOnlyList<string> FunctionNames => Names.Functions;

    /// <summary>Reads the text. No file is opened and no number is rounded yet.</summary>
    /// <param name="text">The function.</param>
    /// <param name="constants">The names that it may use besides pi, e and i.</param>
    /// <exception cref="FormatException">The text is malformed. The message points at the column.</exception>
    /// <exception cref="ArgumentException">The text is too long.</exception>
    public static Formula Parse(string text, Constants? constants = null)
    {
        ArgumentNullException.ThrowIfNull(text);

        // A name may hold anything, even a semicolon.
        bool hasInterval = text.Contains(" on [", StringComparison.Ordinal);
        if (Lexemes.NamesFile(text) && (!(hasInterval || text.Contains(';')) || File.Exists(text)))
            return WholeFile(text);
        try
        {
            return new(Grammar.ParseFunction(text, constants?.Definitions));
        }
        catch (FormatException) when (File.Exists(text))
        {
            return WholeFile(text);
        }
    }

    /// <summary>Whether the text names a file, as <c>d.csv</c> and <c>linear(d.csv, 1, 3)</c> do.</summary>
    public static bool IsFile(string text) =>
        text == "-" || Lexemes.NamesFile(text) || Lexemes.FileInBrackets(text) > 0 || File.Exists(text);

    /// <summary>The function, resolved to the working precision between its kinks and jumps.</summary>
    /// <exception cref="FormatException">An interval is wrong, or a real formula is not real on it.</exception>
    /// <exception cref="NumericalException">The function cannot be resolved. The message says where.</exception>
    public Fun<T> ToFun<T>(ApproximationOptions<T>? options = null)
        where T : struct, IFloatingPointIeee754<T> => Prepare<T>().ToFun(options);

    /// <summary>Reads the numbers and files and checks every limit, but leaves the approximation for later.</summary>
    /// <param name="needed">
    /// Where a kernel is needed. A formula alone is taken on it, and a function on an unbounded interval is cut to it.
    /// </param>
    /// <param name="standardInput">Opens, from its start each time, what the name <c>-</c> stands for.</param>
    /// <exception cref="FormatException">An interval is missing or wrong.</exception>
    public PreparedFormula<T> Prepare<T>(Interval<T>? needed = null, Func<Stream>? standardInput = null)
        where T : struct, IFloatingPointIeee754<T> => new(pieces, needed, standardInput);

    private static Formula WholeFile(string path) => new([new(null, new(new Token(path, 0, path.Length), null, path))]);
}
