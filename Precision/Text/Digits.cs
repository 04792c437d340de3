using System.Globalization;
using FastFred.Precision.Exact;

namespace FastFred.Precision.Text;

/// <summary>Correctly rounded digits without trailing zeros, and the power of ten of the first.</summary>
internal readonly record struct Digits(string Text, long Leading)
{
    /// <summary>The most digits on either side of the point. An Octuple can have 646 million before it.</summary>
    public const int Most = 100_000;

    public bool IsZero => Text == "0";

    /// <summary>The digits before the point.</summary>
    public string Whole => Leading < 0 ? "0" : Slice(Leading, (int)Leading + 1);

    /// <summary>How many digits after the point it takes to show them all.</summary>
    public int Places => (int)Math.Max(0, Text.Length - 1 - Leading);

    public static Digits Shortest<T>(T value)
        where T : struct, IExtended<T> => Of(DecimalNumber.Shortest(value));

    public static Digits Significant<T>(T value, int count)
        where T : struct, IExtended<T>
    {
        Dyadic exact = T.Abs(value).Exact;
        long last = T.IsZero(value) ? 0 : DecimalScaling.Magnitude(exact) + 1 - count;
        return Of(new(DecimalScaling.Round(exact, -last), last));
    }

    /// <summary>The digits of value × 10^power, to a number of decimal places.</summary>
    public static Digits Fixed<T>(T value, int places, int power = 0)
        where T : struct, IExtended<T> => T.ILogB(value) <= Most * DecimalScaling.BitsPerDigit
            ? Of(new(DecimalScaling.Round(T.Abs(value).Exact, places + power), -places))
            : throw new FormatException($"The number has more than {Most} digits. Use the E or G format.");

    public static string Group(string whole, string separator, int[] sizes)
    {
        // BigInteger knows the rules of grouping. A stand-in for the first digit keeps leading zeros.
        var grouping = new NumberFormatInfo { NumberGroupSeparator = separator, NumberGroupSizes = sizes };
        return whole.Length == 0
            ? whole
            : whole[0] + BigInteger.Parse($"1{whole[1..]}", CultureInfo.InvariantCulture).ToString("N0", grouping)[1..];
    }

    /// <summary>The next multiple of 10^<paramref name="last"/> above, if these digits are halfway to it.</summary>
    public Digits? AwayFromTie(long last) => Text[^1] == '5' && Leading - Text.Length + 2 == last
        ? Of(new(BigInteger.Parse(Text, CultureInfo.InvariantCulture) / 10 + 1, last))
        : null;

    /// <summary>The point and the digits after it, if there are to be any.</summary>
    public string Fraction(string point, int places) => places == 0 ? "" : point + Slice(-1, places);

    private static Digits Of(DecimalNumber number)
    {
        string text = number.Digits.ToString(CultureInfo.InvariantCulture);
        return number.Digits.IsZero ? new(text, 0) : new(text.TrimEnd('0'), number.Exponent + text.Length - 1);
    }

    /// <summary>The digits from that of 10^<paramref name="first"/> downward.</summary>
    private string Slice(long first, int count)
    {
        var slice = new char[count];
        for (long i = 0, index = Leading - first; i < count; i++, index++)
            slice[i] = index >= 0 && index < Text.Length ? Text[(int)index] : '0';
        return new(slice);
    }
}
