using System.Text.RegularExpressions;
using FastFred.Operators.Files.Tables;

namespace FastFred.Operators.Files.Coefficients;

/// <summary>The lines of values, cut into cells whose numbers have decimal points.</summary>
internal sealed partial class CellTable
{
    public CellTable(List<TextLine> lines, Punctuation punctuation)
    {
        (Lines, Punctuation) = (lines, punctuation);
        Rows = [.. lines.Select(line => Punctuation.Split(line.Text, punctuation.Separator)
            .Select(text => WithDecimalPoint(new TextCell(line.Number, text))).ToArray())];
        if (punctuation.Separator == ' ')
            RefuseDetachedImaginaryParts();
    }

    public List<TextLine> Lines { get; }

    public Punctuation Punctuation { get; }

    public List<TextCell[]> Rows { get; }

    /// <summary>A row read as a list. Separators may trail it, but an empty cell within it is a gap.</summary>
    public static IEnumerable<TextCell> Values(TextCell[] row) =>
        row.Take(Array.FindLastIndex(row, cell => !cell.IsEmpty) + 1);

    /// <summary>A column, with empty cells where rows stop short of it.</summary>
    public TextCell[] Column(int column) =>
        [.. Rows.Select(row => column < row.Length ? row[column] : row[0] with { Text = "" })];

    private TextCell WithDecimalPoint(TextCell cell)
    {
        if (!Punctuation.HasDecimalCommas || !Preamble.StartsValues(cell.Text))
            return cell;
        return cell.Text.Contains('.', StringComparison.Ordinal) ? throw cell.MixedMarks() : cell.WithPoints();
    }

    // Where blanks separate, 1 -2i is one number or two. Down a column it can only be one, unless the 1 is an index.
    // NumPy pads its arrays so, but gives every entry both parts.
    private void RefuseDetachedImaginaryParts()
    {
        foreach (TextCell cell in Rows.SelectMany(row => row.Skip(1)))
        {
            if (cell.Text is "i" or "j" or "I" or "J")
                throw cell.Error("is ambiguous: a value, or the unit of the number before. Write 1i, or join them.");
        }
        if (Punctuation.IsList && Rows.All(row => row.All(cell => cell.Text.EndsWith('j'))))
            return;
        if (Rows.Count > 1 && !IndexColumn.Counts([.. Rows.Select(row => row[0].Text.Split(' ')[0])]))
            return;
        foreach (TextCell cell in Rows.Where(row => Rows.Count == 1 || row.Length == 1).SelectMany(row => row))
        {
            if (Detached.IsMatch(cell.Text))
                throw cell.Error("is ambiguous: one complex number, or two values. Remove the space or add a comma.");
        }
    }

    [GeneratedRegex(@"^[^(\s]+\s+[-+]\S")]
    private static partial Regex Detached { get; }
}
