namespace FastFred.Operators.Files.Tables;

/// <summary>A column that numbers the coefficients, from 0 or from 1.</summary>
internal static class IndexColumn
{
    /// <summary>Whether the texts are 0, 1, 2, ... or 1, 2, 3, ..., in any spelling of these numbers.</summary>
    public static bool Counts(IReadOnlyList<string> texts) =>
        Whole(texts[0]) is (0 or 1) and int first && texts.Index().All(text => Whole(text.Item) == first + text.Index);

    /// <summary>The rows in order of degree. Every index must be there, once.</summary>
    public static int[] Order(TextCell[] column, bool mustStartAtZero)
    {
        int[] indices = [.. column.Select(cell => Whole(cell.Text) ?? throw (cell.IsEmpty
            ? TextLine.Error(cell.Line, "the index is missing.")
            : cell.Error("is not an index: 0, 1, 2 and so on. Correct it, or begin the line with # to skip it.")))];
        int[] rows = [.. Enumerable.Range(0, column.Length).OrderBy(row => indices[row])];
        int first = indices[rows[0]] == 1 && !mustStartAtZero ? 1 : 0;
        foreach (var (place, row) in rows.Index())
        {
            if (indices[row] < first + place)
                throw TextLine.Error(column[row].Line, $"index {indices[row]} appears twice.");
            if (indices[row] > first + place)
            {
                throw TextLine.Error(column[row].Line, $"there is a gap: index {first + place} is missing before "
                    + $"{indices[row]}. Give every coefficient, with 0 for those that are zero.");
            }
        }
        return rows;
    }

    private static int? Whole(string text) =>
        NumberSyntax.TryParse(text, out ComplexNumber<double> value)
        && value is { Imaginary: 0, Real: >= 0 and <= int.MaxValue } && double.IsInteger(value.Real)
            ? (int)value.Real
            : null;
}
