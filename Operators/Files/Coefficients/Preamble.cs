using System.Text.RegularExpressions;

namespace FastFred.Operators;

/// <summary>
/// Tells the titles, comments and header at the top of a file from the values below. A damaged first value that
/// passed for a title would shift every degree by one, so a line that is not clearly words is refused.
/// </summary>
internal static partial class Preamble
{
    private const string Missing = @"(?:[-+]?(?:nan|inf|infinity|∞|pi|π)"
        + @"|na|n/a|null|none|nothing|missing|undef|true|false|\#[^\s,;]+)";

    public static (List<TextLine> Preamble, List<TextLine> Body) Separate(List<TextLine> lines, Action<string> note)
    {
        int start = Enumerable.Range(0, lines.Count).FirstOrDefault(
            k => !lines[k].IsComment && (StartsValues(lines[k].Text) || k > 0 && IsRowOf(lines[k - 1], lines[k])), -1);
        List<TextLine> preamble = start < 0 ? lines : lines[..start];
        RefuseDamagedValues(preamble);
        if (start < 0)
            throw NoValues(lines);
        RefuseSecondList(lines[start..]);

        List<TextLine> body = [.. lines.Skip(start).Where(line => !line.IsComment)];
        if (body.Count > 1 && PandasHeader.IsMatch(body[0].Text) && body[1].Text.TrimStart('"').StartsWith('0'))
        {
            preamble.Add(body[0] with { Text = "index,value" });
            body.RemoveAt(0);
        }
        else if (preamble is [.., { IsComment: false } above] && above.Number + 1 == body[0].Number
            && EndsInNumber.IsMatch(above.Text))
        {
            if (preamble is [.., var header, _] && IsUnderHeader(header, above))
            {
                throw above.Error($"{TextFile.Quote(above.Text)} stands under the header but is not all numbers. "
                    + "Correct it, or begin the line with # to skip it.");
            }
            note($"line {above.Number}, {TextFile.Quote(above.Text)}, is taken as a title.");
        }
        return (preamble, body);
    }

    public static bool StartsValues(string line) => LeadingNumber.IsMatch(line) && !NumberedTitle.IsMatch(line);

    // Under a header with an index, a row may begin with a remark.
    private static bool IsRowOf(TextLine above, TextLine line) => ",;\t".Any(mark =>
        Punctuation.Split(above.Text, mark) is { Length: > 2 } names
            && above.Text.Contains(mark, StringComparison.Ordinal)
        && names.Zip(Punctuation.Split(line.Text, mark))
            .Any(column =>
                column.Second is "0" or "1" && Header.Role(column.First) is ColumnRole.Index or ColumnRole.Degree));

    // A line with a number in it, between column names and the values, is a row and not a title.
    private static bool IsUnderHeader(TextLine header, TextLine line) => ",;\t ".Any(mark =>
        Punctuation.Split(header.Text, mark) is var names
        && names.Length == Punctuation.Split(line.Text, mark).Length
        && names.All(name => !name.Trim().Contains(' ') && Header.Role(name) != ColumnRole.Unknown));

    // Only lines below the last title can be values.
    private static void RefuseDamagedValues(List<TextLine> preamble)
    {
        TextLine[] damaged = [.. preamble.Where(line => !line.IsComment).Reverse()
            .TakeWhile(line => DamagedValue.IsMatch(line.Text) && !NumberedTitle.IsMatch(line.Text))];
        if (damaged is [.., var first])
        {
            throw first.Error($"{TextFile.Quote(first.Text)} is neither finite numbers nor a title. "
                + "Correct it, or begin the line with # to skip it.");
        }
    }

    // Skipping the comment above a second variable, or above the imaginary parts, would join two lists into one.
    private static void RefuseSecondList(List<TextLine> lines)
    {
        foreach (TextLine line in lines[..lines.FindLastIndex(line => !line.IsComment)].Where(line => line.IsComment))
        {
            if (line.Text.Split(':')[0] == " name" || Header.Role(line.Text) == ColumnRole.Imaginary)
                throw line.Error("a second list begins. Keep one list, with any imaginary parts beside the real ones.");
        }
    }

    private static InvalidDataException NoValues(List<TextLine> lines) =>
        lines.Find(line => !line.IsComment && EndsInNumber.IsMatch(line.Text)) is { Number: > 0 } labelled
            ? labelled.Error($"{TextFile.Quote(labelled.Text)} does not begin with a number, nor does any other line. "
                + "Remove the labels before the values.")
            : new InvalidDataException("it holds no coefficients. Write one number to a line, lowest degree first.");

    [GeneratedRegex(@"^(?>(?:[\s,;|]|"""")*)[""(\[\s]*(?:[-+]?\s*[.,]?[0-9]|[-+][ij]\b)")]
    private static partial Regex LeadingNumber { get; }

    // "3-element Vector{Float64}:", "1×3 Matrix", "12 coefficients", "2nd run", "1D kernel", a date.
    [GeneratedRegex(@"^[\s""]*(?:[0-9]+(?:-element|×[0-9]+|st|nd|rd|th|D)\s+\p{L}{3}"
        + @"|(?![01]\b)[0-9]+[ -](?!" + Missing + @"\b)\p{L}{4}"
        + @"|[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}([./])[0-9]{1,2}\1[0-9]{4}\b)", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedTitle { get; }

    // A mark for a missing value; no letters at all (****, ?); sqrt(2); or a number behind a stray character or
    // word (O.5, about 1.5).
    [GeneratedRegex(@"^[\s,;""(\[]*" + Missing + @"(?:[\s""\])]*(?:$|[,;\t])|\s*[-+*/.0-9]|\s+" + Missing + @"\b)"
        + @"|^[\x00-\x7F-[A-Za-z]]*$"
        + @"|^[\s""=-]*\p{L}+\([-+0-9./]+\)[\s""]*$(?<!^[\s""]*\p{L}\(.*)"
        + @"|^[\s""]*(?:[^\s=]{1,3}?[0-9]*[.,][0-9]+|[^\p{L}\s]{1,3}[0-9]+|\p{L}+\.? -?[0-9]+\.[0-9]+)"
        + @"(?:[ed][-+]?[0-9]+)?[\s"",;]*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex DamagedValue { get; }

    // pandas names its index "" and an unnamed column 0.
    [GeneratedRegex(@"^(?:"""")?[,;\t]""?0""?\s*$")]
    private static partial Regex PandasHeader { get; }

    [GeneratedRegex(@"(?<![\p{L}_0-9])[0-9][0-9.]*[\s""]*$", RegexOptions.RightToLeft)]
    private static partial Regex EndsInNumber { get; }
}
