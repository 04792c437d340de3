using System.Globalization;
using FastFred.Precision.Exact;

namespace FastFred.Precision.Text;

/// <summary>The standard numeric formats of double: G, R, E, F, N, P and C.</summary>
internal static class NumberFormatter
{
    public static string Format<T>(T value, ReadOnlySpan<char> format, IFormatProvider? provider)
        where T : struct, IExtended<T>
    {
        var culture = NumberFormatInfo.GetInstance(provider);
        if (!T.IsFinite(value))
            return value.ToDouble().ToString(culture);
        if (!format.IsEmpty && !char.IsAsciiLetter(format[0]))
            return DigitPattern.TryRead(format)?.Format(value, culture) ?? throw Unsupported(format);

        (char letter, int? precision) = ReadFormat(format);
        string sign = T.IsNegative(value) ? culture.NegativeSign : "";
        char marker = char.IsLower(letter) ? 'e' : 'E';
        int nominalDigits = (int)(T.Bits / DecimalScaling.BitsPerDigit);
        return (char.ToUpperInvariant(letter), precision) switch
        {
            ('G', int count and > 0) => sign + General(Digits.Significant(value, count), count, marker, culture),
            ('G' or 'R', _) => sign + General(Digits.Shortest(value), nominalDigits, marker, culture),
            ('E', _) => sign + Exponential(value, precision ?? 6, marker, culture),
            ('F', _) => sign + Fixed(value, precision ?? culture.NumberDecimalDigits, culture),
            ('N', _) => Grouped(value, 'N', precision ?? culture.NumberDecimalDigits, culture,
                (culture.NumberDecimalSeparator, culture.NumberGroupSeparator, culture.NumberGroupSizes)),
            ('C', _) => Grouped(value, 'C', precision ?? culture.CurrencyDecimalDigits, culture,
                (culture.CurrencyDecimalSeparator, culture.CurrencyGroupSeparator, culture.CurrencyGroupSizes)),
            ('P', _) => Grouped(value, 'P', precision ?? culture.PercentDecimalDigits, culture,
                (culture.PercentDecimalSeparator, culture.PercentGroupSeparator, culture.PercentGroupSizes)),
            _ => throw Unsupported(format),
        };
    }

    /// <summary>The sign and digits that follow the E.</summary>
    public static string Exponent(long exponent, int width, bool showsPlus, NumberFormatInfo culture) =>
        (exponent < 0 ? culture.NegativeSign : showsPlus ? culture.PositiveSign : "")
        + Math.Abs(exponent).ToString(CultureInfo.InvariantCulture).PadLeft(width, '0');

    private static (char Letter, int? Precision) ReadFormat(ReadOnlySpan<char> format)
    {
        if (format.Length <= 1)
            return (format.IsEmpty ? 'G' : format[0], null);
        bool isValid = int.TryParse(format[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int precision);
        return isValid && precision <= Digits.Most ? (format[0], precision) : throw Unsupported(format);
    }

    private static FormatException Unsupported(ReadOnlySpan<char> format) =>
        new($"'{format}' is not a supported format. Use G, R, E, F, N, P or C with a precision up to {Digits.Most}, "
            + "or a plain pattern such as #,##0.00 or 0.0#E+00.");

    private static string General(Digits digits, int widest, char marker, NumberFormatInfo culture) =>
        digits.Leading < -4 || digits.Leading >= Math.Max(widest, digits.Text.Length)
            ? Scientific(digits, digits.Text.Length - 1, marker, 2, culture)
            : Positional(digits, digits.Places, culture);

    private static string Exponential<T>(T value, int places, char marker, NumberFormatInfo culture)
        where T : struct, IExtended<T> => Scientific(Digits.Significant(value, places + 1), places, marker, 3, culture);

    private static string Fixed<T>(T value, int places, NumberFormatInfo culture)
        where T : struct, IExtended<T> => Positional(Digits.Fixed(value, places), places, culture);

    private static string Scientific(Digits digits, int places, char marker, int width, NumberFormatInfo culture) =>
        Positional(digits with { Leading = 0 }, places, culture)
        + marker + Exponent(digits.Leading, width, showsPlus: true, culture);

    private static string Positional(Digits digits, int places, NumberFormatInfo culture) =>
        digits.Whole + digits.Fraction(culture.NumberDecimalSeparator, places);

    private static string Grouped<T>(
        T value, char letter, int places, NumberFormatInfo culture, (string Point, string Comma, int[] Sizes) marks)
        where T : struct, IExtended<T>
    {
        var digits = Digits.Fixed(value, places, power: letter == 'P' ? 2 : 0);
        string magnitude = Digits.Group(digits.Whole, marks.Comma, marks.Sizes) + digits.Fraction(marks.Point, places);

        // The culture's layout of sign and symbol is borrowed from a double that prints as 1.
        double one = (letter == 'P' ? 0.01 : 1) * (T.IsNegative(value) ? -1 : 1);
        return one.ToString($"{letter}0", culture).Replace("1", magnitude, StringComparison.Ordinal);
    }
}
