namespace FastFred.Operators;

/// <summary>
/// Bounds on the files that are read, far above real use, so that a wrong file cannot exhaust memory.
/// </summary>
internal static class FileLimits
{
    public const int Megabytes = 128;

    public const int Bytes = Megabytes << 20;

    /// <summary>All the numbers in a file: indices, interval ends and imaginary parts count too.</summary>
    public const int Numbers = 1 << 22;

    /// <summary>The characters in a number. A double-double whose parts are far apart needs up to 1400.</summary>
    public const int NumberLength = 4000;

    public static int Coefficients => Limits.MaxDegree + 1;

    /// <summary>Refuses a text with too many lines, or too many that begin with a number, before it is split.</summary>
    public static void CheckLineCount(ReadOnlySpan<char> text, string blanks)
    {
        int lines = 0, values = 0;
        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            if (line.TrimStart(blanks) is not [char first, ..])
                continue;
            if (++lines > Numbers)
                throw new InvalidDataException($"it has more than the limit of {Numbers} lines.");
            if (first is (>= '0' and <= '9') or '-' or '+' or '.' or '(')
                CheckCoefficientCount(++values);

            // Beside decimal points and without pairs such as (1,2), each comma ends a value.
            if (line.Length > Coefficients && line.Contains('.') && !line.Contains('('))
                CheckCoefficientCount(line.Count(','));
        }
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
}
