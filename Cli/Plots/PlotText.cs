using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FastFred.Cli.Plots;

/// <summary>The text of labels.</summary>
internal static partial class PlotText
{
    /// <summary>
    /// The rest of the label is an exponent. OxyPlot's own ^{ } places one by guessing the width of the viewer's font,
    /// and misplaces it on a vertical axis, so this private character becomes an SVG superscript instead.
    /// </summary>
    public const char Raise = '\uE000';

    private const int LongestLabel = 80;

    /// <summary>
    /// A user's text, shown as it is: without markup, and without the characters that XML cannot hold. The SVG writer
    /// escapes the rest.
    /// </summary>
    public static string Literal(string text)
    {
        Rune[] runes = [.. text.EnumerateRunes().Take(LongestLabel + 1)];
        string shown = string.Concat(runes.Take(LongestLabel)
            .Select(rune => Rune.IsControl(rune) || rune.Value is Raise or 0xFFFE or 0xFFFF ? " " : rune.ToString()));
        return shown.Replace("{", "\u200B{", StringComparison.Ordinal) + (runes.Length > LongestLabel ? "…" : "");
    }

    public static string Number(double value) =>
        WithMinus(Math.Round(value, 12).ToString("0.############", CultureInfo.InvariantCulture));

    public static string PowerOfTen(double exponent) => $"10{Raise}{Number(Math.Round(exponent, 2))}";

    public static string WithMinus(string number) => number == "-0" ? "0" : number.Replace('-', '\u2212');

    public static string RaiseExponents(string svg) =>
        Exponent.Replace(svg, """<tspan dy="-5.5" font-size="10.5">$1</tspan>""");

    [GeneratedRegex("\uE000([^<]*)")]
    private static partial Regex Exponent { get; }
}
