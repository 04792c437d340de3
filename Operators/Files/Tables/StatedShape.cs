using System.Globalization;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>
/// What Octave, Julia and MatrixMarket say above the numbers about their type and shape. Such a header is held
/// against the numbers, and a type whose numbers are not its entries is refused.
/// </summary>
/// <param name="Line">Where the shape is stated.</param>
/// <param name="Count">The number of entries.</param>
internal sealed partial record StatedShape(int Line, double Count)
{
    /// <summary>Finds the shape, and removes a line of dimensions that would pass for values.</summary>
    public static StatedShape? Take(List<TextLine> lines)
    {
        foreach ((int k, TextLine line) in lines.Index())
        {
            if (line.IsComment && OtherThanEntries.Match(line.Text) is { Success: true } other)
            {
                throw line.Error($"the numbers under {TextFile.Quote(line.Text)} are not a plain list of entries. "
                    + (other.Groups["market"].Success
                        ? "Write the entries as CSV."
                        : "In Octave, write a full matrix with save -ascii -double."));
            }
            if (line.IsComment && OctaveMatrix.IsMatch(line.Text) && k + 2 < lines.Count)
                return OfOctave(lines, k + 1);
            if (!line.IsComment && JuliaArray.Match(line.Text) is { Success: true } julia)
                return new(line.Number, Dimensions(julia.Groups["shape"].Value).Aggregate((a, b) => a * b));
            if (!line.IsComment && Preamble.StartsValues(line.Text))
                break;
        }
        return null;
    }

    public void Check(long count)
    {
        if (count != Count)
        {
            throw TextLine.Error(Line, $"the header states {Count} entries, but {count} follow. "
                + "Save the file again, or remove the header if it was edited on purpose.");
        }
    }

    // Either "# rows: 3" and "# columns: 1", or "# ndims: 2" and a bare "3 1" above the entries, column after column.
    private static StatedShape? OfOctave(List<TextLine> lines, int k)
    {
        (TextLine first, TextLine second) = (lines[k], lines[k + 1]);
        double[] shape = Dimensions(second.Text);
        if (first.Text.StartsWith(" rows:", StringComparison.Ordinal) && shape is [double columns])
            return Dimensions(first.Text) is [double rows] ? new(first.Number, rows * columns) : null;
        if (!first.Text.StartsWith(" ndims:", StringComparison.Ordinal))
            return null;
        if (shape.Count(length => length > 1) > 1)
        {
            throw second.Error($"an array of shape {TextFile.Quote(second.Text)} is listed column after column. "
                + "In Octave, write a full matrix with save -ascii -double.");
        }
        lines.RemoveAt(k + 1);
        return new(second.Number, shape.Aggregate(1.0, (a, b) => a * b));
    }

    private static double[] Dimensions(string text) =>
        [.. Whole.Matches(text).Select(number => double.Parse(number.ValueSpan, CultureInfo.InvariantCulture))];

    [GeneratedRegex(@"^(?<market>MatrixMarket )|^ type: (?:global )?(?:\w*range|cell|(?:scalar )?struct|(?:\w+_)?string"
        + @"|function handle|(?:\w+ )*(?:sparse|diagonal|permutation) (?:\w+ )?matrix)\s*$")]
    private static partial Regex OtherThanEntries { get; }

    [GeneratedRegex(@"^ type: (?:\w+ )*matrix\s*$")]
    private static partial Regex OctaveMatrix { get; }

    [GeneratedRegex(@"^\s*(?<shape>[0-9]+-element|[0-9]+×[0-9]+) (?:Vector|Matrix|Array)\{")]
    private static partial Regex JuliaArray { get; }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Whole { get; }
}
