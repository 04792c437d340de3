namespace FastFred.Precision.Exact;

/// <summary>The magnitude Digits × 10^Exponent.</summary>
internal readonly record struct DecimalNumber(BigInteger Digits, long Exponent)
{
    /// <summary>
    /// The fewest digits that round back to the magnitude of a finite number; of several, the nearest.
    /// </summary>
    public static DecimalNumber Shortest<T>(T value)
        where T : struct, IExtended<T>
    {
        if (T.IsZero(value))
            return default;

        // Take a decimal unit fine enough that the rounding interval holds a multiple of it, then coarsen it.
        (Dyadic least, Dyadic greatest, bool includesEnds) = value.RoundingInterval;
        long exponent = (long)Math.Floor((greatest - least).Magnitude / DecimalScaling.BitsPerDigit) - 1;
        (BigInteger before, bool startsExactly) = DecimalScaling.Scale(least, -exponent);
        (BigInteger last, bool endsExactly) = DecimalScaling.Scale(greatest, -exponent);
        before -= startsExactly && includesEnds ? 1 : 0;
        last -= endsExactly && !includesEnds ? 1 : 0;

        foreach ((int digits, long unit) in (ReadOnlySpan<(int, long)>)[(18, 1_000_000_000_000_000_000), (1, 10)])
        {
            while (before / unit < last / unit)
                (before, last, exponent) = (before / unit, last / unit, exponent + digits);
        }

        BigInteger nearest = last - before == 1 ? last : DecimalScaling.Round(T.Abs(value).Exact, -exponent);
        return new(BigInteger.Clamp(nearest, before + 1, last), exponent);
    }
}
