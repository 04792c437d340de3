using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>
/// Tells the titles, comments and header at the top of a file from the values below. A damaged first value that
/// passed for a title would shift every degree by one, so a line that is not clearly words is refused.
/// </summary>
internal static partial class Preamble
{
    private const string Missing = @"(?:[-+]?(?:nan|inf|infinity|∞|pi|π)"
        + @"|na|n/a|null|none|nothing|missing|undef|true|false|\#[^\s,;]+)";

    /// <param name="lines">The lines of the file, or enough of its first.</param>
    /// <param name="note">Told of a title that might have been a value.</param>
    /// <param name="isRow">Tells a row that does not begin with a number.</param>
    /// <returns>The body has no comments, and is empty if there are no values.</returns>
    public static (List<TextLine> Preamble, List<TextLine> Body) Separate(
        List<TextLine> lines, Action<string> note, Predicate<TextLine>? isRow = null)
    {
        bool IsRow(int k) => isRow?.Invoke(lines[k]) ?? k > 0 && IsRowOf(lines[k - 1], lines[k]);
        int start = Enumerable.Range(0, lines.Count)
            .FirstOrDefault(k => !lines[k].IsComment && (StartsValues(lines[k].Text) || IsRow(k)), -1);
        List<TextLine> preamble = start < 0 ? lines : lines[..start];
        RefuseDamagedValues(preamble);
        if (start < 0)
            return (preamble, []);
        lines[start..lines.FindLastIndex(line => !line.IsComment)].FindAll(line => line.IsComment)
            .ForEach(RefuseSecondList);

        List<TextLine> body = [.. lines.Skip(start).Where(line => !line.IsComment)];
        if (body.Count > 1 && PandasHeader.Match(body[0].Text) is { Success: true } pandas
            && IndexColumn.Counts([.. pandas.Groups["name"].Captures.Select(name => name.Value)])
            && body[1].Text.TrimStart('"').StartsWith('0'))
        {
            int count = pandas.Groups["name"].Captures.Count;
            string names = count == 1 ? "index,value" : string.Concat(Enumerable.Repeat(",column", count));
            preamble.Add(body[0] with { Text = names });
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

    /// <summary>Whether a line that is not numbers is what is left of some, and no title or footer.</summary>
    public static bool IsDamaged(string line) => DamagedValue.IsMatch(line) && !NumberedTitle.IsMatch(line);

    /// <summary>Whether a cell is a mark for a missing value, such as NaN or #N/A.</summary>
    public static bool IsMissing(string cell) => MissingAlone.IsMatch(cell);

    public static bool BeginsSecondList(TextLine comment) =>
        comment.Text.Split(':')[0] == " name" || Header.Role(comment.Text) == ColumnRole.Imaginary;

    /// <summary>Skipping the comment above a second variable or the imaginary parts would join two lists.</summary>
    public static void RefuseSecondList(TextLine comment)
    {
        if (BeginsSecondList(comment))
            throw comment.Error("a second list begins. Keep one list, with any imaginary parts beside the real ones.");
    }

    /// <summary>The complaint about a file in which no line begins with a number.</summary>
    public static InvalidDataException NoValues(List<TextLine> lines, string otherwise) =>
        lines.Find(line => !line.IsComment && EndsInNumber.IsMatch(line.Text)) is { Number: > 0 } labelled
            ? labelled.Error($"{TextFile.Quote(labelled.Text)} does not begin with a number, nor does any other line. "
                + "Remove the labels before the values.")
            : new InvalidDataException(otherwise);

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
            .TakeWhile(line => IsDamaged(line.Text))];
        if (damaged is [.., var first])
        {
            throw first.Error($"{TextFile.Quote(first.Text)} is neither finite numbers nor a title. "
                + "Correct it, or begin the line with # to skip it.");
        }
    }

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

    [GeneratedRegex("^" + Missing + "$", RegexOptions.IgnoreCase)]
    private static partial Regex MissingAlone { get; }

    // pandas names its index "" and unnamed columns 0, 1, 2 and so on.
    [GeneratedRegex(@"^(?:"""")?(?=[,;\t]""?0)(?:[,;\t]""?(?<name>[0-9]+)""?)+\s*$")]
    private static partial Regex PandasHeader { get; }

    [GeneratedRegex(@"(?<![\p{L}_0-9])[0-9][0-9.]*[\s""]*$", RegexOptions.RightToLeft)]
    private static partial Regex EndsInNumber { get; }
}
