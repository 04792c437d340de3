namespace FastFred.Operators.Files.Text;

/// <summary>
/// Bounds on the files that are read, far above real use, so that a wrong file cannot exhaust memory.
/// </summary>
internal static class FileLimits
{
    public const int Megabytes = 128;

    public const int Bytes = Megabytes << 20;

    /// <summary>All the numbers in a file: indices, interval ends and imaginary parts count too.</summary>
    public const int Numbers = 1 << 22;

    /// <summary>The pieces of a saved function, each of which takes at least four numbers.</summary>
    public const int Pieces = Numbers / 4;

    /// <summary>The rows of a file of samples, which is read as a stream and so may be larger.</summary>
    public const int Samples = 1 << 22, SampleMegabytes = 512;

    /// <summary>The characters in a number. A double-double whose parts are far apart needs up to 1400.</summary>
    public const int NumberLength = 4000;

    private const string BeforeDigits = "\"(-+.\u2212 ";

    public static int Coefficients => Limits.MaxDegree + 1;

    /// <summary>Refuses a text with too many lines, or too long a column or row, before it is split.</summary>
    public static void CheckLineCount(ReadOnlySpan<char> text, string blanks)
    {
        int lines = 0, values = 0;
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            if (line.TrimStart(blanks) is not { IsEmpty: false } filled)
                continue;
            if (++lines > Numbers)
                throw new InvalidDataException($"it has more than the limit of {Numbers} lines.");
            if (filled.TrimStart(BeforeDigits) is [>= '0' and <= '9', ..])
                CheckCoefficientCount(++values);
            if (line.Length > Coefficients)
                CheckCoefficientCount(LeastValuesIn(line));
        }
    }

    public static void CheckSampleCount(long count)
    {
        if (count > Samples)
            throw new InvalidDataException($"it has more than the limit of {Samples} samples.");
    }

    public static void CheckCoefficientCount(int count)
    {
        if (count > Coefficients)
            throw new InvalidDataException($"it has more than the limit of {Coefficients} coefficients.");
    }

    /// <summary>Refuses a text with too many numbers, in one pass and before anything is allocated for them.</summary>
    public static void CheckNumberCount(ReadOnlySpan<char> text)
    {
        int count = 0;
        bool inNumber = false;
        foreach (char character in text)
        {
            if (!char.IsAsciiDigit(character))
                inNumber &= character is '.' or '+' or '-' || char.IsAsciiLetter(character);
            else if (!inNumber)
                (inNumber, count) = (true, count + 1);
            if (count > Numbers)
                throw new InvalidDataException($"it holds more than the limit of {Numbers} numbers.");
        }
    }

    // Complex numbers may hide separators in parentheses. Without decimal points, commas may be decimal marks.
    private static int LeastValuesIn(ReadOnlySpan<char> row)
    {
        if (row.Count('(') is > 1 and int pairs)
            return pairs;
        if (row.Contains('.') && row.Contains(','))
            return row.Count(',');

        int count = 0;
        for (int k = 1; k < row.Length; k++)
            count += row[k] is ' ' or '\t' or ';' or '|' && char.IsAsciiDigit(row[k - 1]) ? 1 : 0;
        return count;
    }
}
