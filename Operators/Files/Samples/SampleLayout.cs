using System.Text.RegularExpressions;
using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Samples;

/// <summary>What the first lines of a text show of its samples: the separator, the rows and the columns.</summary>
internal sealed partial class SampleLayout
{
    // Above the values there may be names, units and a remark for each column.
    private const int HeaderLines = 4, LinesJudged = 100, CharactersJudged = 2000;

    private readonly List<TextLine> preamble;

    public SampleLayout(List<TextLine> head, Action<string> note)
    {
        List<TextLine> last = head.FindAll(line => !line.IsComment && line.Text.Any(char.IsAsciiDigit));
        last = [.. last.TakeLast(Math.Min(last.Count / 2 + 1, LinesJudged))];
        Separator = ";\t|, ".MaxBy(mark => last.Sum(line => Merit(line, mark)));

        // Where rows begin with a label or a date, their numbers tell them from titles.
        bool HasNumbers(TextLine line) => Cells(Shortened(line), Separator).Count(IsNumber) > 1;
        bool areLabelled = last.Count(line => Cells(Shortened(line), Separator) is [var first, ..] && !first.IsEmpty
            && !IsNumber(first) && HasNumbers(line)) > last.Count / 2;
        RemoveEmptyUnits(head, note);
        TextLine? numbered = areLabelled ? null : TakeNumberedHeader(head, note);
        var titles = new List<string>();
        (preamble, Body) = Preamble.Separate(head, titles.Add, line => areLabelled && HasNumbers(line));
        if (Body.Count == 0)
            throw Preamble.NoValues(head, "it holds no samples. Write a row of x and value for each.");
        Rows = [.. Body.Select(Cells)];

        Width = Rows.Select(Filled).CountBy(count => count).MaxBy(width => width.Value).Key;
        List<(TextLine Line, string[] Names)> headers =
            numbered is TextLine top ? [(top, Punctuation.Split(top.Text, Separator))] : Headers(Width);
        HasHeader = headers.Count > 0;
        Width = HasHeader ? headers[0].Names.Length : Width;
        Names = [.. headers.Select(header => header.Names)];
        RefuseDamagedFirstRow(headers.Select(header => header.Line));
        if (!headers.Exists(header => preamble is [.., var above] && header.Line == above))
            titles.ForEach(note);
        RefuseSplitDecimals();
    }

    public char Separator { get; }

    /// <summary>The first lines of values, and their cells.</summary>
    public List<TextLine> Body { get; }

    public List<TextCell[]> Rows { get; }

    public bool HasHeader { get; }

    /// <summary>The number of cells in the header, or else in most rows.</summary>
    public int Width { get; }

    private string[][] Names { get; }

    public static bool IsNumber(TextCell cell) => Number(cell) is not null;

    /// <summary>The cells of a row up to the last that is not empty.</summary>
    public static int Filled(TextCell[] row) => Array.FindLastIndex(row, cell => !cell.IsEmpty) + 1;

    public TextCell[] Cells(TextLine line) => Cells(line, Separator);

    public Column[] Columns() => [.. Enumerable.Range(0, Width).Select(k =>
    {
        TextCell[] cells = [.. Rows.Where(row => k < row.Length && !row[k].IsEmpty).Select(row => row[k])];
        double[] numbers = [.. cells.Select(Number).OfType<double>()];
        return new Column(k, [.. Names.Select(names => names.ElementAtOrDefault(k) ?? "")],
            IsNumeric: numbers.Length > 0 || cells.Any(cell => Preamble.IsMissing(cell.Text)))
        {
            IsEmpty = cells.Length == 0,
            Counts = cells.Length > 0 && IndexColumn.Counts([.. cells.Select(cell => cell.Text)]),
            Turns = numbers.Zip(numbers.Skip(1), (a, b) => a < b).Distinct().Count() > 1,
        };
    })];

    private static TextCell[] Cells(TextLine line, char separator)
    {
        string[] texts = Punctuation.Split(line.Text, separator);
        var cells = new TextCell[texts.Length];
        for (int k = 0; k < cells.Length; k++)
            cells[k] = new(line.Number, texts[k]);
        return cells;
    }

    private static double? Number(TextCell cell) =>
        NumberSyntax.TryParse((cell.HasDecimalComma ? cell.WithPoints() : cell).Text, out ComplexNumber<double> number)
            ? number.Real
            : null;

    private static TextLine Shortened(TextLine line) =>
        line with { Text = line.Text[..Math.Min(line.Text.Length, CharactersJudged)] };

    // The right separator leaves whole numbers. A wrong one leaves fewer, and scraps such as "5;1" from 0,5;1,5.
    private static int Merit(TextLine line, char separator)
    {
        if (!line.Text.Contains(separator, StringComparison.Ordinal))
            return separator == ' ' ? 0 : -1;
        TextCell[] cells = [.. Cells(Shortened(line), separator).Where(cell => cell.Text.Any(char.IsAsciiDigit))];
        int numbers = cells.Count(IsNumber);
        return numbers > 1 ? 4 * numbers - 3 * (cells.Length - numbers) + (numbers == cells.Length ? 4 : 0) : 1;
    }

    private static void RemoveEmptyUnits(List<TextLine> head, Action<string> note)
    {
        int above = head.FindIndex(line => !line.IsComment && Preamble.StartsValues(line.Text)) - 1;
        if (above > 0 && head[above] is { IsComment: false } line && Dashes.IsMatch(line.Text))
        {
            note($"line {line.Number}, {TextFile.Quote(line.Text)}, is taken as a row of units.");
            head.RemoveAt(above);
        }
    }

    // Numbers may name the columns of values: pandas counts them from 0, and a spectrometer gives wavelengths.
    private TextLine? TakeNumberedHeader(List<TextLine> head, Action<string> note)
    {
        if (head is not [{ IsComment: false } top, { IsComment: false } next, ..] || !Preamble.StartsValues(next.Text)
            || Cells(top) is not [var name, var second, ..] cells || cells.Length != Cells(next).Length
            || name.Text.Any(char.IsAsciiDigit) || Preamble.IsMissing(name.Text) || !cells.Skip(1).All(IsNumber)
            || second.Text != "0" && (name.IsEmpty || cells.Length < 3))
        {
            return null;
        }
        note($"line {top.Number}, {TextFile.Quote(top.Text)}, is taken as the header.");
        head.RemoveAt(0);
        return top;
    }

    /// <summary>The lines with a word for each column: first those with known names, and units last.</summary>
    private List<(TextLine Line, string[] Names)> Headers(int width)
    {
        return [.. preamble.TakeLast(HeaderLines)
            .Select(line => (Line: line, Names: Readings(line).FirstOrDefault(names => names.Length == width
                || Separator != ' ' && names.Length > width && names.Length <= Rows.Max(row => row.Length)) ?? []))
            .Where(header => header.Names.Length > 0 && !header.Names.Any(name => IsNumber(new TextCell(0, name))))
            .OrderByDescending(header => header.Names.Count(name => Column.RoleOf(name) != ColumnRole.Unknown))
            .ThenBy(header => header.Names.Count(name => UnitAlone.IsMatch(name)))
            .ThenByDescending(header => header.Line.Number)];
    }

    // A typed header need not have the separator of the values. R and pandas may give row numbers no cell in it.
    private IEnumerable<string[]> Readings(TextLine line)
    {
        foreach (char mark in new[] { Separator, ',', ';', '\t' }.Distinct())
        {
            if (mark != ' ' && line.Text.Contains(mark, StringComparison.Ordinal))
                yield return [.. Punctuation.Split(line.Text, mark).Reverse().SkipWhile(name => name == "").Reverse()];
        }
        yield return WideBlank.Split(line.Text.Trim());
        string[] words = [.. NameAndUnit.Matches(line.Text).Select(name => name.Value.Trim('"'))];
        yield return words;
        if (line is { IsComment: false, Text: ['"' or ' ', ..] } && Rows[0][0].Text is "0" or "1")
            yield return ["", .. words];
    }

    // Between the names and the values, a line with a number for a column is a row and not a title.
    private void RefuseDamagedFirstRow(IEnumerable<TextLine> headers)
    {
        if (preamble is [.., { IsComment: false } above] && Cells(above) is var cells && Filled(cells) == Width
            && cells.Any(IsNumber)
            && (headers.Any(header => header.Number + 1 == above.Number) || Preamble.IsDamaged(cells[0].Text)))
        {
            throw above.Error($"{TextFile.Quote(above.Text)} stands among the samples but is not all numbers. "
                + "Correct it, or begin the line with # to skip it.");
        }
    }

    // A single column with decimal commas looks like two of whole numbers.
    private void RefuseSplitDecimals()
    {
        if (Separator == ',' && !HasHeader
            && Body.TrueForAll(line => !line.Text.Contains('.', StringComparison.Ordinal))
            && Body.Find(Punctuation.HasOnlyDecimalComma) is { Number: > 0 } line)
        {
            throw line.Error($"{TextFile.Quote(line.Text)} is ambiguous: one number with a decimal comma, or two "
                + "columns. Samples need two. If these are two, add the header x,value.");
        }
    }

    [GeneratedRegex(@"^(?=.*-)[-\s,;""()\[\]]+$")]
    private static partial Regex Dashes { get; }

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideBlank { get; }

    [GeneratedRegex(@"""[^""]*""|\S+(?:\s+(?:\([^()]*\)|\[[^\[\]]*\]))?")]
    private static partial Regex NameAndUnit { get; }

    [GeneratedRegex(@"^(?:[(\[].*[)\]]|[^/]{0,3}(?:[/^-].*)?)$")]
    private static partial Regex UnitAlone { get; }
}
