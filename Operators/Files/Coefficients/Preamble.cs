using System.Text.RegularExpressions;

namespace FastFred.Operators;

/// <summary>
/// Tells the titles, comments and header at the top of a file from the values below. A damaged first value that
/// passed for a title would shift every degree by one, so a line that is not clearly words is refused.
/// </summary>
internal static partial class Preamble
{
    private const string Missing = @"(?:[-+]?(?:nan|inf|infinity|∞|pi|π)|na|n/a|null|none|nothing|missing|undef|true|false|\#[^\s,;]+)";

    public static (List<TextLine> Preamble, List<TextLine> Body) Separate(List<TextLine> lines, Action<string> note)
    {
        int start = lines.FindIndex(line => !line.IsComment && StartsValues(line.Text));
        List<TextLine> preamble = start < 0 ? lines : lines[..start];
        foreach (TextLine line in preamble.Where(line => !line.IsComment))
        {
            if (DamagedValue.IsMatch(line.Text) && !NumberedTitle.IsMatch(line.Text))
            {
                throw line.Error($"{TextFile.Quote(line.Text)} is neither finite numbers nor a title. "
                    + "Correct it, or begin the line with # to skip it.");
            }
        }
        if (start < 0)
            throw NoValues(lines);

        List<TextLine> body = [.. lines.Skip(start).Where(line => !line.IsComment)];
        if (body.Count > 1 && PandasHeader.IsMatch(body[0].Text) && body[1].Text.TrimStart('"').StartsWith('0'))
        {
            preamble.Add(body[0] with { Text = "index,value" });
            body.RemoveAt(0);
        }
        else if (preamble is [.., { IsComment: false } above] && above.Number + 1 == body[0].Number
            && EndsInNumber.IsMatch(above.Text))
        {
            note($"line {above.Number}, {TextFile.Quote(above.Text)}, is taken as a title.");
        }
        return (preamble, body);
    }

    public static bool StartsValues(string line) => LeadingNumber.IsMatch(line) && !NumberedTitle.IsMatch(line);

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

    // A mark for a missing value; no letters at all (****, ?); sqrt(2); or a number behind a stray character (O.5).
    [GeneratedRegex(@"^[\s,;""(\[]*" + Missing + @"(?:[\s""\])]*(?:$|[,;\t])|\s*[-+*/.0-9]|\s+" + Missing + @"\b)"
        + @"|^[\x00-\x7F-[A-Za-z]]*$"
        + @"|^[\s""=-]*\p{L}+\([-+0-9./]+\)[\s""]*$(?<!^[\s""]*\p{L}\(.*)"
        + @"|^[\s""]*(?:[^\s=]{1,3}?[0-9]*[.,][0-9]+|[^\p{L}\s]{1,3}[0-9]+)(?:[ed][-+]?[0-9]+)?[\s"",;]*$",
        RegexOptions.IgnoreCase)]
    private static partial Regex DamagedValue { get; }

    // pandas names its index "" and an unnamed column 0.
    [GeneratedRegex(@"^(?:"""")?[,;\t]""?0""?\s*$")]
    private static partial Regex PandasHeader { get; }

    [GeneratedRegex(@"(?<![\p{L}_0-9])[0-9][0-9.]*[\s""]*$", RegexOptions.RightToLeft)]
    private static partial Regex EndsInNumber { get; }
}
