using System.Globalization;
using System.Text;

namespace FastFred.Cli;

/// <summary>Labels, in OxyPlot's markup, where <c>^{ }</c> raises and <c>_{ }</c> lowers.</summary>
internal static class PlotText
{
    private const int LongestLabel = 80;

    /// <summary>
    /// A user's text, shown as it is: without markup, and without the characters that XML cannot hold. The SVG writer
    /// escapes the rest.
    /// </summary>
    public static string Literal(string text)
    {
        Rune[] runes = [.. text.EnumerateRunes().Take(LongestLabel + 1)];
        string shown = string.Concat(runes.Take(LongestLabel)
            .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));
        return shown.Replace("{", "\u200B{", StringComparison.Ordinal) + (runes.Length > LongestLabel ? "…" : "");
    }

    public static string Number(double value) => WithMinus(Math.Round(value, 12).ToString("0.############", CultureInfo.InvariantCulture));

    public static string PowerOfTen(double exponent) => $"10^{{{Number(Math.Round(exponent, 2) + 0.0)}}}";

    public static string WithMinus(string number) => number == "-0" ? "0" : number.Replace('-', '\u2212');
}
