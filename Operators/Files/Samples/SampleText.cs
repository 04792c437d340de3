using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Samples;

/// <summary>Reads samples from text. The first lines settle the layout, and the rest are streamed.</summary>
internal sealed class SampleText<T>(ColumnChoice choice, Action<string> note)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int RowsJudged = 200, LongestHead = 10_000;

    private PrintedDigits digits = PrintedDigits.None;

    // The first numbers with each decimal mark, and with digits that were lost to underflow.
    private TextCell? withPoint, withComma, lost;
    private bool commasMayGroup = true, hasNormalValue;

    public SampleTable<T> Read(Stream stream)
    {
        using StreamReader reader = TextFile.Reader(stream);
        using IEnumerator<TextLine> lines = TextLine.Read(reader).GetEnumerator();
        List<TextLine> head = [];
        for (int rows = 0; rows < RowsJudged && head.Count < LongestHead && lines.MoveNext();)
        {
            head.Add(lines.Current);
            rows += !lines.Current.IsComment && Preamble.StartsValues(lines.Current.Text) ? 1 : 0;
        }

        var shape = StatedShape.Take(head);
        var layout = new SampleLayout(head, note);
        IEnumerable<TextLine> Body()
        {
            foreach (TextLine line in head.Where(line => line.Number >= layout.Body[0].Number))
                yield return line;
            while (lines.MoveNext())
                yield return lines.Current;
        }

        bool liesInRows = choice.IsOpen && !layout.HasHeader && layout.Rows.Count == 2 && layout.Width > 3;
        SampleRows<T> samples = liesInRows ? ReadTwoRows(layout) : ReadColumns(layout, Body(), shape);
        if (withComma is TextCell comma && commasMayGroup && layout.Separator != ';')
            throw Punctuation.ThousandsOrDecimals(comma);

        // Beside a normal number, one that underflows is below rounding. Without any, the whole function is lost.
        if (!hasNormalValue && lost is TextCell small)
            throw small.Error("is too small for this precision. Scale the values, or use octuple.");
        return samples.ToTable(digits);
    }

    // As np.savetxt(file, (x, y)) and MATLAB's [x; y] have them.
    private SampleRows<T> ReadTwoRows(SampleLayout layout)
    {
        note($"line {layout.Body[0].Number} is taken as x, and line {layout.Body[1].Number} as the values.");
        var samples = new SampleRows<T>("column", note);
        for (int k = 0; k < layout.Rows.Max(SampleLayout.Filled); k++)
            samples.Add(k + 1, Point(Take(layout.Rows[0], k)), Value(Take(layout.Rows[1], k), null));
        return samples;
    }

    private SampleRows<T> ReadColumns(SampleLayout layout, IEnumerable<TextLine> body, StatedShape? shape)
    {
        Column[] columns = layout.Columns();
        int[] chosen = choice.Among(columns);
        NotePandasNames(layout);

        // Where blanks separate, or nothing names the columns, no one can tell which cell a short row lacks.
        int least = layout.Separator == ' ' || !layout.HasHeader
            ? Array.FindLastIndex(columns, column => column.IsNumeric) + 1
            : 0;
        var samples = new SampleRows<T>("line", note);
        (TextLine? comment, TextLine? footer, long entries) = (null, null, 0);
        foreach (TextLine line in body)
        {
            if (line.IsComment)
            {
                comment ??= Preamble.BeginsSecondList(line) ? line : null;
                continue;
            }
            if (!line.Text.AsSpan().ContainsAnyInRange('0', '9') && !Preamble.IsDamaged(line.Text))
            {
                footer ??= line;
                continue;
            }
            if (footer is TextLine words)
                throw new TextCell(words.Number, words.Text).Fault();
            if (comment is TextLine skipped)
                Preamble.RefuseSecondList(skipped);

            TextCell[] row = layout.Cells(line);
            (comment, entries) = (null, entries + row.Length);
            if (row.Length != layout.Width)
                RefuseRagged(row, layout, least, chosen);
            samples.Add(line.Number, Point(Take(row, chosen[0])),
                Value(Take(row, chosen[1]), chosen.Length > 2 ? Take(row, chosen[2]) : null));
        }

        shape?.Check(entries);
        if (footer is TextLine end)
            note($"line {end.Number}, {TextFile.Quote(end.Text)}, is taken as the end of the samples.");
        return samples;
    }

    // With index=False, pandas heads unnamed columns 0,1. It never writes a floating-point value as bare digits.
    private void NotePandasNames(SampleLayout layout)
    {
        if (layout.Rows is [[{ Line: 1, Text: "0" }, { Text: "1" }, ..], _, ..]
            && layout.Rows.Skip(1).All(row => row.All(cell => cell.Text.AsSpan().ContainsAny(".ej"))))
        {
            note("line 1 is taken as a sample. If it holds the names that pandas gives columns, remove it.");
        }
    }

    private static void RefuseRagged(TextCell[] row, SampleLayout layout, int least, int[] chosen)
    {
        int filled = SampleLayout.Filled(row);
        bool isRemark = layout.Separator == ' ' && filled > layout.Width && least < layout.Width
            && !SampleLayout.IsNumber(row[layout.Width]);
        if (filled > layout.Width && !isRemark || row.Length < least && row.Length > chosen.Max())
        {
            throw TextLine.Error(row[0].Line, $"it has {filled} cells, but the table has {layout.Width} columns. "
                + "Give each row a cell for each column, and write numbers without separators in them.");
        }
    }

    private T Point(TextCell cell)
    {
        ComplexNumber<T> x = cell.ToComplex<T>();
        digits = digits.With(cell.Text);
        return T.IsZero(x.Imaginary) ? x.Real : throw cell.Error("is complex, but stands for x.");
    }

    private ComplexNumber<T> Value(TextCell first, TextCell? second)
    {
        ComplexNumber<T> value =
            second is TextCell part ? new(first.ToReal<T>(), part.ToReal<T>()) : first.ToComplex<T>();
        hasNormalValue = hasNormalValue || T.IsNormal(value.Real) || T.IsNormal(value.Imaginary);
        if (!hasNormalValue && lost is null && NumberSyntax.HasNonzeroDigit($"{first.Text} {second?.Text}"))
            lost = first;
        return value;
    }

    /// <summary>A cell that must hold a number, with a decimal point. The file must keep to one decimal mark.</summary>
    private TextCell Take(TextCell[] row, int column)
    {
        if (column >= row.Length || row[column].IsEmpty)
        {
            throw !row[0].IsEmpty && row.Length == 1 && !SampleLayout.IsNumber(row[0])
                ? row[0].Fault()
                : TextLine.Error(row[0].Line, $"column {column + 1} is empty, which leaves a gap. Fill it, or begin "
                    + "the line with # to bridge the gap.");
        }

        TextCell cell = row[column];
        bool hasComma = cell.HasDecimalComma;
        if (hasComma && !cell.Text.Contains('.', StringComparison.Ordinal) && !cell.WithPoints().IsNumber)
            throw cell.Fault();
        if (withPoint is null && cell.Text.Contains('.', StringComparison.Ordinal) && (hasComma || cell.IsNumber))
            withPoint = cell;
        if (hasComma)
            (withComma, commasMayGroup) = (withComma ?? cell, commasMayGroup && Punctuation.MayGroupThousands(cell));
        if (withPoint is TextCell point && withComma is not null)
            throw point.MixedMarks();
        return hasComma ? cell.WithPoints() : cell;
    }
}
