using FastFred.Operators.Files.Coefficients;
using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators;

/// <summary>
/// Reads a list of real or complex coefficients from a text file, as Julia, MATLAB, NumPy, Fortran and spreadsheets
/// write them: a column or a row, with or without an index, a header, titles and comments. A file that could be read
/// in two ways is refused, with the line and the cause.
/// </summary>
public static class CoefficientFile
{
    /// <summary>Reads the coefficients, lowest degree first, keeping every digit that the precision can hold.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <exception cref="InvalidDataException">The file is malformed, ambiguous or too large.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ComplexNumber<T>[] Read<T>(string path)
        where T : struct, IFloatingPointIeee754<T> => Read<T>(path, _ => { });

    /// <inheritdoc cref="Read{T}(string)"/>
    /// <param name="path">The file.</param>
    /// <param name="note">Told of each thing inferred rather than stated, such as an index without a header.</param>
    public static ComplexNumber<T>[] Read<T>(string path, Action<string> note)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(note);
        return TextFile.Open(path, file => ReadFrom<T>(file, path, note));
    }

    internal static ComplexNumber<T>[] ReadFrom<T>(Stream stream, string name, Action<string> note)
        where T : struct, IFloatingPointIeee754<T> =>
        TextFile.Parse(stream, name, text => Parse<T>(text, remark => note($"{name}: {remark}")));

    // Text → lines → a preamble and a body → cells → the cells that hold coefficients → numbers.
    internal static ComplexNumber<T>[] Parse<T>(string text, Action<string> note)
        where T : struct, IFloatingPointIeee754<T>
    {
        List<TextLine> lines = TextLine.Split(text);
        var shape = StatedShape.Take(lines);
        bool isList = BracketedList.Unwrap(lines);
        var (preamble, body) = Preamble.Separate(lines, note);
        if (body.Count == 0)
            throw Preamble.NoValues(lines, "it holds no coefficients. Write one to a line, lowest degree first.");
        var table = new CellTable(body, Punctuation.Detect(preamble, body, isList, note));
        shape?.Check(table.Rows.Sum(row => (long)row.Length));
        (TextCell Real, TextCell? Imaginary)[] cells = isList && BracketedList.IsWrapped(table)
            ? [.. table.Rows.SelectMany(CellTable.Values).Select(cell => (cell, (TextCell?)null))]
            : TableLayout.Coefficients(table, preamble, note);
        FileLimits.CheckCoefficientCount(cells.Length);

        ComplexNumber<T>[] values = [.. cells.Select(cell => cell.Imaginary is TextCell imaginary
            ? new ComplexNumber<T>(cell.Real.ToReal<T>(), imaginary.ToReal<T>())
            : cell.Real.ToComplex<T>())];
        CheckUnderflow(cells, values);
        if (table.Rows.All(row => row.Length == 1))
            NoteEmptyLines([.. lines.Select(line => line.Number)], body[0].Number, body[^1].Number, note);
        return values;
    }

    // In a spreadsheet's only column, an empty row and a missing value look the same.
    private static void NoteEmptyLines(int[] filled, int first, int last, Action<string> note)
    {
        int empty = Enumerable.Range(first, last - first).FirstOrDefault(line => Array.BinarySearch(filled, line) < 0);
        if (empty > 0)
            note($"empty lines, from line {empty}, are skipped. They do not count as zeros.");
    }

    // Beside a normal number, one that underflows is below rounding. Without any, the whole function is lost.
    private static void CheckUnderflow<T>((TextCell Real, TextCell? Imaginary)[] cells, ComplexNumber<T>[] values)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (values.Any(value => T.IsNormal(value.Real) || T.IsNormal(value.Imaginary)))
            return;
        foreach (TextCell cell in cells.SelectMany(pair => new[] { pair.Real, pair.Imaginary ?? pair.Real }))
        {
            if (NumberSyntax.HasNonzeroDigit(cell.Text))
                throw cell.Error("is too small for this precision. Scale the coefficients, or use octuple.");
        }
    }
}
