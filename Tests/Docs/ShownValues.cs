using System.Text.RegularExpressions;
using FastFred.Formulas;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>
/// Holds the values that the manual shows, between commas, to what an example prints. One that ends in … is right to
/// its last digit, one of over 17 characters is the very text, and any other is a formula, right to 14 digits.
/// </summary>
internal static class ShownValues
{
    public static void Check(string shown, string printed)
    {
        string[] numbers = [.. Regex.Matches(printed, @"-?\d+(\.\d+)?([eE][-+]?\d+)?").Select(match => match.Value)];
        foreach (string value in shown.Trim().Split(", "))
            Assert.True(numbers.Any(number => Matches(value, number)), $"The manual shows {value} for {printed}");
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
