using System.Globalization;
using System.Text;
using FastFred.Precision.Exact;

namespace FastFred.Precision.Text;

/// <summary>Reads decimal text, correctly rounded, in a time linear in its length.</summary>
internal static class NumberParser
{
    /// <summary>
    /// Digits are read only until they decide the rounding. Text that follows a tie between two numbers for longer than
    /// this is refused.
    /// </summary>
    private const int MostDecidingDigits = 1 << 15;

    /// <summary>Beyond the range of either type, even after the longest string has moved the decimal point.</summary>
    private const long HugeExponent = 1L << 34;

    public static T Parse<T>(ReadOnlySpan<char> text, NumberStyles style, IFormatProvider? provider)
        where T : struct, IExtended<T>
    {
        if (TryParse(text, style, provider, out T result))
            return result;
        string shown = text.Length <= 60 ? text.ToString() : $"{text[..60]}...";
        throw new FormatException(double.TryParse(text, style, provider, out _)
            ? $"'{shown}' needs more than {MostDecidingDigits} digits to be rounded. Give fewer digits."
            : $"'{shown}' is not a number. Expected text such as {(-1.25e-7).ToString(provider)}.");
    }

    public static bool TryParse<T>(ReadOnlySpan<char> text, NumberStyles style, IFormatProvider? provider, out T result)
        where T : struct, IExtended<T>
    {
        // The runtime judges the syntax and the sign, so every style and culture means just what it does for double.
        result = default;
        if (!double.TryParse(text, style, provider, out double rough))
            return false;

        var culture = NumberFormatInfo.GetInstance(provider);
        if (double.IsNaN(rough) || (double.IsInfinity(rough) && NamesInfinity(text, culture)))
        {
            result = T.FromDouble(rough);
            return true;
        }

        ReadOnlySpan<char> digits = Scan(text, style, culture, out long exponent);
        if (!TryRound(digits, exponent, out result))
            return false;
        result = double.IsNegative(rough) ? -result : result;
        return true;
    }

    private static bool NamesInfinity(ReadOnlySpan<char> text, NumberFormatInfo culture) =>
        text.Contains(culture.PositiveInfinitySymbol, StringComparison.OrdinalIgnoreCase)
        || text.Contains(culture.NegativeInfinitySymbol, StringComparison.OrdinalIgnoreCase);

    /// <summary>Finds, in well-formed text, the significant digits and the power of ten of the last of them.</summary>
    private static ReadOnlySpan<char> Scan(
        ReadOnlySpan<char> text, NumberStyles style, NumberFormatInfo culture, out long exponent)
    {
        string point = culture.NumberDecimalSeparator, otherPoint = point;
        if (style.HasFlag(NumberStyles.AllowCurrencySymbol))
        {
            // A leading currency symbol can contain a point or an E. After it, only the currency's point is one.
            point = culture.CurrencyDecimalSeparator;
            int symbol = text[..text.IndexOfAnyInRange('0', '9')].IndexOf(culture.CurrencySymbol);
            if (symbol >= 0 && culture.CurrencySymbol.Length > 0)
            {
                text = text[(symbol + culture.CurrencySymbol.Length)..];
                otherPoint = point;
            }
        }

        text = text[..(text.LastIndexOfAnyInRange('0', '9') + 1)];
        int marker = text.IndexOfAny('e', 'E');
        exponent = marker < 0 ? 0 : ReadExponent(text[(marker + 1)..], culture);
        text = marker < 0 ? text : text[..marker];

        int split = style.HasFlag(NumberStyles.AllowDecimalPoint)
            ? Math.Min(Find(text, point), Find(text, otherPoint))
            : text.Length;
        string fraction = DigitsOf(text[split..]), digits = DigitsOf(text[..split]) + fraction;
        ReadOnlySpan<char> significant = digits.AsSpan().TrimEnd('0');
        exponent += digits.Length - significant.Length - fraction.Length;
        return significant.TrimStart('0');
    }

    private static int Find(ReadOnlySpan<char> text, string separator) =>
        text.IndexOf(separator) is >= 0 and var index ? index : text.Length;

    private static string DigitsOf(ReadOnlySpan<char> text)
    {
        var digits = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (char.IsAsciiDigit(character))
                digits.Append(character);
        }

        return digits.ToString();
    }

    private static long ReadExponent(ReadOnlySpan<char> text, NumberFormatInfo culture)
    {
        int start = text.IndexOfAnyInRange('0', '9');
        long magnitude = 0;
        foreach (char digit in text[start..])
            magnitude = Math.Min(10 * magnitude + (digit - '0'), HugeExponent);
        return start == 0 || text[..start].SequenceEqual(culture.PositiveSign) ? magnitude : -magnitude;
    }

    private static bool TryRound<T>(ReadOnlySpan<char> digits, long exponent, out T result)
        where T : struct, IExtended<T>
    {
        result = default;
        if (digits.IsEmpty)
            return true;

        for (int limit = 128; limit <= MostDecidingDigits; limit *= 4)
        {
            int count = Math.Min(limit, digits.Length), dropped = digits.Length - count;
            var leading = BigInteger.Parse(digits[..count], NumberStyles.None, CultureInfo.InvariantCulture);

            // With digits dropped, the value lies strictly between leading and leading + 1.
            result = DecimalScaling.Nearest<T>(leading, exponent + dropped, Math.Sign(dropped));
            if (dropped == 0 || result == DecimalScaling.Nearest<T>(leading + 1, exponent + dropped, -1))
                return true;
        }

        result = default;
        return false;
    }
}
