using System.Globalization;

namespace FastFred.Operators.Files.Samples;

/// <summary>
/// How finely a column of numbers was written. Writers drop trailing zeros, so one number says little: its unit is
/// the coarser of those that the column's most decimal places and its most significant digits allow.
/// </summary>
/// <param name="Places">The most digits after the point, had there been no exponent.</param>
/// <param name="Significant">The most significant digits.</param>
internal readonly record struct PrintedDigits(int Places, int Significant)
{
    // A double prints with 15 to 17 digits, and with 19 from NumPy, though the last few tell only of its rounding.
    private const int LeastOfDouble = 15, MostOfDouble = 21, BitsOfDouble = 52;

    public static PrintedDigits None => new(-int.MaxValue, 0);

    /// <summary>The bits after the point of the binary numbers that were written, where that is known.</summary>
    public int? Bits
    {
        get => field ?? (Significant is >= LeastOfDouble and <= MostOfDouble ? BitsOfDouble : null);
        init;
    }

    /// <summary>Numbers that were stored in binary, and not rounded to digits.</summary>
    public static PrintedDigits Binary(int? bits) => new(int.MaxValue, int.MaxValue) { Bits = bits };

    /// <summary>Takes in one more number, or the real part of a complex one. A fraction is exact.</summary>
    public PrintedDigits With(ReadOnlySpan<char> number)
    {
        number = number.TrimStart("(+- ");
        int places = 0, significant = 0, end = 0;
        for (bool isFraction = false; end < number.Length && number[end] is '.' or (>= '0' and <= '9'); end++)
        {
            places += isFraction ? 1 : 0;
            significant += number[end] > '0' || significant > 0 && number[end] == '0' ? 1 : 0;
            isFraction |= number[end] == '.';
        }

        if (number[end..] is ['/', ..])
            return Binary(null);
        if (number[end..] is ['e' or 'E' or 'd' or 'D' or 'q' or 'Q' or 'f' or 'F', _, ..] rest)
        {
            int length = rest[2..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int after ? after + 2 : rest.Length;
            if (!short.TryParse(rest[1..length], CultureInfo.InvariantCulture, out short exponent))
                return Binary(null);
            places -= exponent;
        }
        return significant == 0 ? this : new(Math.Max(Places, places), Math.Max(Significant, significant));
    }

    /// <summary>The power of ten of the last digit that a number of this size was given.</summary>
    public double LastPlace(double size) => Math.Max(-Places, Math.Floor(Math.Log10(size)) + 1 - Significant);
}
