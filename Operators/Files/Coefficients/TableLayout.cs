using System.Globalization;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Coefficients;

/// <summary>Finds the cells of a table that hold the coefficients, in order of degree.</summary>
internal sealed partial class TableLayout
{
    // Fewer rows than this may count 0, 1 or 1, 2 by chance.
    private const int ShortestUnnamedIndex = 3;

    private readonly CellTable table;
    private readonly Header? header;
    private readonly Action<string> note;

    // The columns that are neither empty nor remarks.
    private readonly List<int> columns;
    private readonly int filledCount;

    private TableLayout(CellTable table, List<TextLine> preamble, Action<string> note)
    {
        (this.table, this.note) = (table, note);
        SortedSet<int> filled =
            [.. table.Rows.SelectMany(row => row.Index().Where(c => !c.Item.IsEmpty).Select(c => c.Index))];
        header = Header.Find(preamble, filled.Max + 1, table.Punctuation.Separator);

        // A column that is named as holding values counts even if it is empty, so that no other takes its place.
        if (header is { IsOfColumns: true })
        {
            filled.UnionWith(Enumerable.Range(0, header.Names.Length)
                .Where(column => Role(column) is ColumnRole.Real or ColumnRole.Imaginary or ColumnRole.Value));
        }
        (columns, filledCount) = ([.. filled], filled.Count);
    }

    public static (TextCell Real, TextCell? Imaginary)[] Coefficients(
        CellTable table, List<TextLine> preamble, Action<string> note)
    {
        var layout = new TableLayout(table, preamble, note);
        if (layout.AsRow() is not { } row)
            return layout.AsColumns();
        layout.RefuseLeadingCount(row);
        return [.. row.Select(cell => (cell, (TextCell?)null))];
    }

    private static void RequireNumbers(IEnumerable<TextCell> cells)
    {
        foreach (TextCell cell in cells.Where(cell => !cell.IsNumber))
            throw cell.Fault();
    }

    private ColumnRole Role(int column) => header?.Roles[column] ?? ColumnRole.Unknown;

    private List<int> Named(params ColumnRole[] roles) => columns.FindAll(column => roles.Contains(Role(column)));

    // Under the header re,im or n,value, one row is no list but a table of one coefficient.
    private TextCell[]? AsRow()
    {
        if (header is { IsOfColumns: true } || Named(ColumnRole.Position).Count > 0)
            return null;
        if (IsWrappedByFortran())
        {
            note($"the {table.Rows.Count} lines of values are taken as one long row.");
            return [.. table.Rows.SelectMany(row => row)];
        }
        if (table.Rows is not [var only])
            return null;
        TextCell[] row = [.. CellTable.Values(only).DefaultIfEmpty(only[0])];

        // pandas and R leave the name of their index empty.
        if (header is { Names: ["", not "", ..] } && row is [{ Text: "0" or "1" }, _, ..])
        {
            note($"the {row[0].Text} under the empty name is taken as the number of the row.");
            return row[1..];
        }
        if (table.Punctuation is { Separator: not ' ', IsList: false })
            NoteLeadingZero(row, "the index that pandas gives a row");
        return row;
    }

    // Full lines of three or more long numbers, and then a shorter one. If that is full too, it may be a matrix.
    private bool IsWrappedByFortran() =>
        table.Punctuation.Separator == ' ' && header is null && table.Rows[0].Length is > 2 and int width
        && table.Rows[^1].Length < width && table.Rows.SkipLast(1).All(row => row.Length == width)
        && table.Rows.All(row => row.All(cell => LongDecimal.IsMatch(cell.Text)))
        && !IndexColumn.Counts([.. table.Column(0).Select(cell => cell.Text)]);

    private (TextCell Real, TextCell? Imaginary)[] AsColumns()
    {
        RefuseRaggedRows();
        int[] remarks = header is null
            ? []
            : [.. Named(ColumnRole.Unknown).Where(column => !table.Column(column).Any(cell => cell.IsNumber))];
        columns.RemoveAll(remarks.Contains);
        if (columns.Count > 1 && Named(ColumnRole.Position) is [int position, ..] && position == columns[0])
        {
            throw TextLine.Error(header!.Line, $"the column {TextFile.Quote(header.Names[position])} marks a table of "
                + "samples, not of coefficients. If it holds degrees, name it n.");
        }

        int[] order = TakeIndex();
        var (real, imaginary) = ValueColumns();
        foreach (int unused in columns.Where(column => column != real && column != imaginary).Concat(remarks))
            note($"the column {TextFile.Quote(header!.Names[unused])} is not used.");
        TextCell[] first = table.Column(real);
        TextCell[]? second = imaginary is int column ? table.Column(column) : null;
        if (table.Rows[0].Length == 1)
        {
            RefuseLeadingCount(first);
            if (first[0].Line == 1)
                NoteLeadingZero(first, "the name that pandas gives a column");
        }
        return [.. order.Select(row => (first[row], second?[row]))];
    }

    // Without a header nothing says which cell of a short row is absent. Text among the values is the likelier fault.
    private void RefuseRaggedRows()
    {
        if (header is not null && table.Punctuation.Separator != ' ' && columns[^1] < header.Names.Length)
            return;
        int width = CellTable.Values(table.Rows[0]).Count();
        foreach (TextCell[] row in table.Rows.Where(row => CellTable.Values(row).Count() != width))
        {
            RequireNumbers([.. CellTable.Values(table.Rows[0]), .. row.Length > width ? CellTable.Values(row) : row]);
            throw TextLine.Error(row[0].Line, $"it has {Cells(row)}, but line {table.Lines[0].Number} has {width}. "
                + "Fill the gap, or write the coefficients as one row or one column.");
        }

        static string Cells(TextCell[] row) => CellTable.Values(row).Count() is var count and not 1
            ? $"{count} values"
            : "1 value";
    }

    // Removes the index columns, and gives the order of the rows.
    private int[] TakeIndex()
    {
        List<int> named = Named(ColumnRole.Index, ColumnRole.Degree);
        if (columns.Count > 1 && !named.Contains(columns[0]) && IsUnnamedIndex(columns[0]))
        {
            note("the first column counts up by one and is taken as an index.");
            named.Insert(0, columns[0]);
        }
        columns.RemoveAll(named.Contains);

        // After the row numbers that pandas and R add, the user's own index decides.
        return named.Count == 0
            ? [.. Enumerable.Range(0, table.Rows.Count)]
            : IndexColumn.Order(table.Column(named[^1]), mustStartAtZero: Role(named[^1]) == ColumnRole.Degree);
    }

    private bool IsUnnamedIndex(int column) => Role(column) is ColumnRole.Unknown
        && (table.Rows.Count >= ShortestUnnamedIndex || header?.Names[column] == ""
            || Named(ColumnRole.Real, ColumnRole.Value).Count > 0)
        && IndexColumn.Counts([.. table.Column(column).Select(cell => cell.Text)]);

    private (int Real, int? Imaginary) ValueColumns()
    {
        List<int> imaginary = Named(ColumnRole.Imaginary);
        List<int> others = [.. columns.Except(imaginary)];

        // Among several columns, only a name that leaves no doubt picks one: re beside im, or a word like "value".
        List<int> real = others.Count == 1 ? others
            : imaginary.Count > 0 ? Named(ColumnRole.Real)
            : Named(ColumnRole.Real).Count > 0 ? []
            : header is { HasIndex: true } ? Named(ColumnRole.Value).FindAll(k => header.Names[k].Length > "a_n".Length)
            : [];
        if (real is [int only] && imaginary.Count <= 1)
            return (only, imaginary is [int column] ? column : null);
        throw Undecided(others);
    }

    private InvalidDataException Undecided(List<int> others)
    {
        RequireNumbers(table.Rows.SelectMany(row => columns.Where(k => k < row.Length).Select(k => row[k])));

        // A column that starts like an index was meant as one: name the place where it breaks off.
        if (others.Count == 2 && table.Rows.Count >= ShortestUnnamedIndex && table.Column(others[0]) is var index
            && index.All(cell => cell.Text.All(char.IsAsciiDigit))
            && IndexColumn.Counts([index[0].Text, index[1].Text]))
        {
            IndexColumn.Order(index, mustStartAtZero: false);
        }
        return others.Count == 0
            ? TextLine.Error(header?.Line ?? table.Lines[0].Number, "no column holds the coefficients.")
            : table.Lines[0].Error($"{filledCount} {(header is null ? "unnamed columns" : "columns so named")} are "
                + "ambiguous. Add a header such as re,im or n,value or n,re,im, or keep one column or one row.");
    }

    // Fortran programs often write the length first. A writer that pads 0.5 to 0.5000 would not write a coefficient
    // as a bare 2.
    private void RefuseLeadingCount(TextCell[] values)
    {
        if (values.Length > 2 && int.TryParse(values[0].Text, CultureInfo.InvariantCulture, out int count)
            && (count == values.Length - 1 || count == values.Length - 2)
            && values.Skip(1).All(cell => cell.Text.Contains('.', StringComparison.Ordinal))
            && (values.Any(cell => PaddedDecimal.IsMatch(cell.Text))
                || table.Lines[0].Text.StartsWith("     ", StringComparison.Ordinal)))
        {
            throw values[0].Error("is ambiguous: a coefficient, or the length or degree of the list after it. "
                + $"Write {count}.0 for a coefficient, or remove it.");
        }
    }

    // pandas calls an unnamed row or column 0, and never writes a floating-point value as bare digits.
    private void NoteLeadingZero(TextCell[] values, string otherReading)
    {
        if (values is [{ Text: "0" } zero, _, ..] && values.Skip(1).All(cell => cell.Text.AsSpan().ContainsAny(".ej")))
        {
            note($"the 0 on line {zero.Line} is taken as the coefficient of degree 0. "
                + $"If it is {otherReading}, remove it.");
        }
    }

    [GeneratedRegex(@"\.[0-9]{6}")]
    private static partial Regex LongDecimal { get; }

    [GeneratedRegex(@"\.[0-9]{2,}00(?![0-9])")]
    private static partial Regex PaddedDecimal { get; }
}
