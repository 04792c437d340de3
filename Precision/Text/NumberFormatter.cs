using System.Globalization;

namespace FastFred.Precision;

/// <summary>The standard numeric formats of double (G, R, E, F, N, P and C), with correctly rounded digits.</summary>
internal static class NumberFormatter
{
    /// <summary>The most digits on either side of the point. An Octuple can have 646 million before it.</summary>
    private const int MostDigits = 100_000;

    public static string Format<T>(T value, ReadOnlySpan<char> format, IFormatProvider? provider)
        where T : struct, IExtended<T>
    {
        var culture = NumberFormatInfo.GetInstance(provider);
        if (!T.IsFinite(value))
            return value.ToDouble().ToString(culture);

        (char letter, int? precision) = ReadFormat(format);
        string sign = T.IsNegative(value) ? culture.NegativeSign : "";
        char marker = char.IsLower(letter) ? 'e' : 'E';
        return char.ToUpperInvariant(letter) switch
        {
            'G' when precision > 0 => sign + General(Significant(value, precision.Value), precision.Value, marker, culture),
            'G' or 'R' => sign + General(
                Digits.Of(DecimalNumber.Shortest(value)), (int)(T.Bits / DecimalScaling.BitsPerDigit), marker, culture),
            'E' => sign + Scientific(Significant(value, (precision ?? 6) + 1), precision ?? 6, marker, 3, culture),
            'F' => sign + Fixed(value, precision ?? culture.NumberDecimalDigits, 0, culture.NumberDecimalSeparator),
            'N' => InPattern(value, 1, "N0", culture, Fixed(value, precision ?? culture.NumberDecimalDigits, 0,
                culture.NumberDecimalSeparator, culture.NumberGroupSeparator, culture.NumberGroupSizes)),
            'C' => InPattern(value, 1, "C0", culture, Fixed(value, precision ?? culture.CurrencyDecimalDigits, 0,
                culture.CurrencyDecimalSeparator, culture.CurrencyGroupSeparator, culture.CurrencyGroupSizes)),
            'P' => InPattern(value, 0.01, "P0", culture, Fixed(value, precision ?? culture.PercentDecimalDigits, 2,
                culture.PercentDecimalSeparator, culture.PercentGroupSeparator, culture.PercentGroupSizes)),
            _ => throw Unsupported(format),
        };
    }

    private static (char Letter, int? Precision) ReadFormat(ReadOnlySpan<char> format)
    {
        if (format.Length <= 1)
            return (format.IsEmpty ? 'G' : format[0], null);
        bool isValid = int.TryParse(format[1..], NumberStyles.None, CultureInfo.InvariantCulture, out int precision);
        return isValid && precision <= MostDigits ? (format[0], precision) : throw Unsupported(format);
    }

    private static FormatException Unsupported(ReadOnlySpan<char> format) =>
        new($"'{format}' is not a supported format. Use G, R, E, F, N, P or C, with a precision up to {MostDigits}.");

    private static Digits Significant<T>(T value, int count)
        where T : struct, IExtended<T>
    {
        Dyadic exact = T.Abs(value).Exact;
        return Digits.Of(T.IsZero(value) ? default : DecimalNumber.Rounded(exact, DecimalScaling.Magnitude(exact) + 1 - count));
    }

    private static string General(Digits digits, int widest, char marker, NumberFormatInfo culture)
    {
        if (digits.Leading < -5 + 1 || digits.Leading >= Math.Max(widest, digits.Text.Length))
            return Scientific(digits, digits.Text.Length - 1, marker, 2, culture);
        int places = Math.Max(0, digits.Text.Length - 1 - (int)digits.Leading);
        return digits.Whole + Fraction(digits, places, culture.NumberDecimalSeparator);
    }

    private static string Scientific(Digits digits, int places, char marker, int exponentWidth, NumberFormatInfo culture)
    {
        string sign = digits.Leading < 0 ? culture.NegativeSign : culture.PositiveSign;
        string exponent = Math.Abs(digits.Leading).ToString(CultureInfo.InvariantCulture).PadLeft(exponentWidth, '0');
        Digits mantissa = digits with { Leading = 0 };
        return mantissa.Whole + Fraction(mantissa, places, culture.NumberDecimalSeparator) + marker + sign + exponent;
    }

    /// <summary>The magnitude of value × 10^power to a number of decimal places.</summary>
    private static string Fixed<T>(T value, int places, int power, string point, string comma = "", int[]? groups = null)
        where T : struct, IExtended<T>
    {
        if (T.ILogB(value) > MostDigits * DecimalScaling.BitsPerDigit)
            throw new FormatException($"The number has more than {MostDigits} digits. Use the E or G format.");
        var digits = Digits.Of(DecimalNumber.Rounded(T.Abs(value).Exact, -places - power) with { Exponent = -places });
        string whole = digits.Whole;
        if (groups is not null)
        {
            var grouping = new NumberFormatInfo { NumberGroupSeparator = comma, NumberGroupSizes = groups };
            whole = BigInteger.Parse(whole, CultureInfo.InvariantCulture).ToString("N0", grouping);
        }

        return whole + Fraction(digits, places, point);
    }

    private static string Fraction(Digits digits, int places, string point) =>
        places == 0 ? "" : point + digits.Slice(-1, places);

    /// <summary>Borrows the culture's layout of sign and symbol from a number that prints as 1.</summary>
    private static string InPattern<T>(T value, double one, string format, NumberFormatInfo culture, string magnitude)
        where T : struct, IExtended<T> =>
        (T.IsNegative(value) ? -one : one).ToString(format, culture).Replace("1", magnitude, StringComparison.Ordinal);

    /// <summary>Digits without trailing zeros, and the power of ten of the first.</summary>
    private readonly record struct Digits(string Text, long Leading)
    {
        public string Whole => Leading < 0 ? "0" : Slice(Leading, (int)Leading + 1);

        public static Digits Of(DecimalNumber number)
        {
            string text = number.Digits.ToString(CultureInfo.InvariantCulture);
            return number.Digits.IsZero ? new(text, 0) : new(text.TrimEnd('0'), number.Exponent + text.Length - 1);
        }

        /// <summary>The digits from that of 10^<paramref name="first"/> downward.</summary>
        public string Slice(long first, int count)
        {
            var slice = new char[count];
            for (long i = 0, index = Leading - first; i < count; i++, index++)
                slice[i] = index >= 0 && index < Text.Length ? Text[(int)index] : '0';
            return new(slice);
        }
    }
}
