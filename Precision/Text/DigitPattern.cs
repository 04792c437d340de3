using System.Globalization;
using System.Text.RegularExpressions;

namespace FastFred.Precision.Text;

/// <summary>
/// A custom numeric format of placeholders alone, such as #,##0.00 or 0.0#E+00. As for double, and unlike the standard
/// formats, a number that prints as a tie is rounded away from zero.
/// </summary>
internal sealed partial class DigitPattern(GroupCollection parts)
{
    private readonly string _whole = parts["whole"].Value, _fraction = parts["fraction"].Value;

    public static DigitPattern? TryRead(ReadOnlySpan<char> format) =>
        format.Length <= Digits.Most && Syntax().Match(format.ToString()) is { Success: true } match
            ? new(match.Groups)
            : null;

    public string Format<T>(T value, NumberFormatInfo culture)
        where T : struct, IExtended<T>
    {
        (Digits digits, string exponent) = parts["marker"].Success
            ? Scientific(value, culture)
            : (Digits.Shortest(value).AwayFromTie(-_fraction.Length) ?? Digits.Fixed(value, _fraction.Length), "");

        int firstZero = _whole.IndexOf('0', StringComparison.Ordinal);
        string whole = digits.Whole.TrimStart('0').PadLeft(firstZero < 0 ? 0 : Placeholders(_whole[firstZero..]), '0');
        if (_whole.Contains(',', StringComparison.Ordinal))
            whole = Digits.Group(whole, culture.NumberGroupSeparator, culture.NumberGroupSizes);

        int places = Math.Max(digits.Places, _fraction.LastIndexOf('0') + 1);
        string magnitude = whole + digits.Fraction(culture.NumberDecimalSeparator, places) + exponent;
        return T.IsNegative(value) && magnitude.Length > 0 ? culture.NegativeSign + magnitude : magnitude;
    }

    private static int Placeholders(string text) => text.Length - text.AsSpan().Count(',');

    [GeneratedRegex(@"\A(?<whole>[#0](,?[#0])*)(\.(?<fraction>[#0]*))?((?<marker>[Ee])(?<sign>[+-]?)(?<width>0+))?\z",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();

    private (Digits Digits, string Exponent) Scientific<T>(T value, NumberFormatInfo culture)
        where T : struct, IExtended<T>
    {
        int count = Placeholders(_whole) + _fraction.Length;
        var shortest = Digits.Shortest(value);
        Digits digits = shortest.AwayFromTie(shortest.Leading + 1 - count) ?? Digits.Significant(value, count);
        long exponent = digits.IsZero ? 0 : digits.Leading + 1 - Placeholders(_whole);
        return (digits with { Leading = digits.Leading - exponent }, parts["marker"].Value
            + NumberFormatter.Exponent(exponent, parts["width"].Length, parts["sign"].Value == "+", culture));
    }
}
