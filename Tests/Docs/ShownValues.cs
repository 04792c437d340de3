using System.Text.RegularExpressions;
using FastFred.Formulas;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>
/// Holds the values that the manual shows, between commas, to those that an example prints: all of them, in order,
/// unless the list ends in a lone …. One that ends in … is right to its last digit, one of over 17 characters is the
/// very text, and any other is a formula, right to 14 digits.
/// </summary>
internal static class ShownValues
{
    /// <summary>A comment that shows values starts with a number, with pi or with a function.</summary>
    public const string Comment = @"((?:-?\d|pi\b|[a-z]+\().*)";

    /// <summary>Checks the results in a table of the tool, and none of its other columns.</summary>
    public static void CheckTable(string shown, string table)
    {
        Dictionary<string, string>[] rows = new ToolRun(0, table, "").Rows;
        Check(shown, [.. rows.Select(row => row.GetValueOrDefault("value") ?? row["re"])]);
    }

    public static void Check(string shown, params string[] printed)
    {
        string[] values = shown.Trim().Split(", ");
        if (values is [.. var first, "…"] && printed.Length > first.Length)
            (values, printed) = (first, printed[..first.Length]);
        Assert.True(
            values.Length == printed.Length && values.Zip(printed, Matches).All(matches => matches),
            $"The manual shows {shown} for {string.Join(", ", printed)}");
    }

    private static bool Matches(string shown, string printed)
    {
        if (Regex.IsMatch(shown, @"^[-\d.]{18,}$"))
            return shown == printed;
        Octuple value = Constants.Standard.Real<Octuple>(shown.Replace("…", ""));
        Octuple error = ToolRun.Parse(printed) - value;
        Octuple allowed = shown.Contains('…')
            ? ToolRun.Parse(Regex.Replace(shown, @"\d(?=.*…)", "0").Replace("0…", "1"))
            : value * 1e-14;
        return Octuple.Abs(error) <= Octuple.Abs(allowed);
    }
}
