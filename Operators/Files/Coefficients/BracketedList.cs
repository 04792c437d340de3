using System.Text.RegularExpressions;
using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Coefficients;

/// <summary>A vector as a language prints it: <c>[1, 2]</c>, <c>a = [1; 2];</c>, <c>array([1., 2.])</c>.</summary>
internal static partial class BracketedList
{
    // NumPy breaks lines at 75 columns, so none but its last is shorter than half of that.
    private const int ShortestWrappedLine = 37;

    /// <summary>Removes the brackets and what goes with them, if the file is such a list.</summary>
    public static bool Unwrap(List<TextLine> lines)
    {
        int last = lines.FindLastIndex(line => !line.IsComment);
        if (last < 0 || Closing.Match(lines[last].Text) is not { Success: true } closing)
            return false;
        int first = lines.FindLastIndex(line => !line.IsComment && Opening.IsMatch(line.Text));
        if (first < 0)
            return false;
        if (lines.FindIndex(0, first, line => !line.IsComment && Closing.IsMatch(line.Text)) >= 0
            || lines.FindIndex(0, first, line => !line.IsComment && Preamble.StartsValues(line.Text)) >= 0)
        {
            throw lines[first].Error("a list in brackets follows other values. Keep one list in the file.");
        }

        lines[last] = lines[last] with { Text = lines[last].Text[..closing.Index] };
        lines[first] = lines[first] with { Text = Opening.Replace(lines[first].Text, "") };
        for (int k = first; k <= last; k++)
        {
            lines[k] = lines[k] with { Text = NumPyScalar.Replace(lines[k].Text, "$1") };
            if (lines[k] is (_, var text, IsComment: false) && text.Trim() != "" && !Preamble.StartsValues(text))
                throw lines[k].Error($"{TextFile.Quote(text)} is not a list of finite numbers.");
        }
        lines.RemoveAll(line => string.IsNullOrWhiteSpace(line.Text));
        return true;
    }

    /// <summary>Whether the lines are one long list, broken to fit a screen, rather than a matrix's rows.</summary>
    public static bool IsWrapped(CellTable table)
    {
        TextCell[] first = table.Rows[0];
        return table.Lines.SkipLast(1).All(line => line.Text.TrimEnd().EndsWith(',')) && table.Rows.Count > 1
            || table.Punctuation.Separator == ' ' && table.Rows.Count > 1
            && table.Lines[0].Text.Length >= ShortestWrappedLine
            && (first.Length > 2 && first[0].Text.Contains('.', StringComparison.Ordinal)
                || first[0].Text.EndsWith('j'));
    }

    [GeneratedRegex(@"^\s*(?:[\w.]+\s*=\s*)?(?:(?:np\.|numpy\.)?array\(|[A-Z][\w{}]*)?\["
        + @"(?=\s*(?:$|[-+.(""0-9]|np\.|(?i:nan|inf)))")]
    private static partial Regex Opening { get; }

    [GeneratedRegex(@"\](?:,\s*dtype=[\w.]+)?\)?;?\s*$")]
    private static partial Regex Closing { get; }

    [GeneratedRegex(@"np\.(?:float|complex|int)[0-9]+\(([^()]*)\)")]
    private static partial Regex NumPyScalar { get; }
}
