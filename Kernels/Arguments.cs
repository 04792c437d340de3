using FastFred.Kernels.Numbers;

namespace FastFred.Kernels;

/// <summary>The checks made once at the door of each public kernel.</summary>
internal static class Arguments
{
    /// <summary>Checks that a series is not empty and is finite.</summary>
    public static void Series<T>(ReadOnlySpan<T> series, [CallerArgumentExpression(nameof(series))] string name = "")
        where T : INumber<T>
    {
        NotEmpty(series, name);
        Finite(series, name);
    }

    public static void NotEmpty<T>(ReadOnlySpan<T> span, [CallerArgumentExpression(nameof(span))] string name = "")
        where T : INumber<T>
    {
        NumberTraits<T>.RequireFractions();
        if (span.IsEmpty)
            throw new ArgumentException($"'{name}' is empty; it needs at least one entry.", name);
    }

    public static void Finite<T>(ReadOnlySpan<T> span, [CallerArgumentExpression(nameof(span))] string name = "")
        where T : INumber<T>
    {
        if (NumberTraits<T>.FirstNonFinite(span) is var i and >= 0)
            throw new ArgumentException(Invariant($"{name}[{i}] is {span[i]}; every entry must be finite."), name);
    }

    public static void Ratio<T>(T ratio)
        where T : INumber<T>
    {
        if (!(T.IsFinite(ratio) && ratio > T.Zero))
        {
            throw new ArgumentOutOfRangeException(
                nameof(ratio),
                Invariant(
                    $"The ratio r is {ratio}; it must be positive and finite, the kernel's interval being longer."));
        }
    }

    /// <summary>Checks that a span holds this many series of one length.</summary>
    public static void Batch<T>(
        ReadOnlySpan<T> series, int count, [CallerArgumentExpression(nameof(series))] string name = "")
        where T : INumber<T>
    {
        if (count > 0)
            NotEmpty(series, name);
        if (count > 0 ? series.Length % count != 0 : !series.IsEmpty)
        {
            throw new ArgumentException(
                $"'{name}' has {series.Length} entries, which do not make {count} series of one length.", name);
        }
    }

    /// <summary>Checks that there is a valid ratio for each of a batch, or one for all.</summary>
    public static void Ratios<T>(ReadOnlySpan<T> ratios, int count)
        where T : INumber<T>
    {
        if (ratios.Length != count && ratios.Length != 1)
        {
            throw new ArgumentException(
                $"'ratios' has {ratios.Length} entries; give one for each of the {count} convolutions, or one for all.",
                nameof(ratios));
        }

        for (int i = 0; i < ratios.Length; i++)
        {
            if (!(T.IsFinite(ratios[i]) && ratios[i] > T.Zero))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(ratios), Invariant($"ratios[{i}] is {ratios[i]}; every ratio must be positive and finite."));
            }
        }
    }

    /// <summary>
    /// Checks that a destination has exactly the result's length and shares no memory with the inputs.
    /// </summary>
    public static void Destination<T>(
        Span<T> destination,
        int length,
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> otherInput = default,
        [CallerArgumentExpression(nameof(destination))] string name = "")
    {
        if (destination.Length != length)
        {
            string fault = destination.Length < length ? "short" : "long";
            throw new ArgumentException(
                $"'{name}' is too {fault}: it has length {destination.Length}, and the result has {length} entries.",
                name);
        }

        if (destination.Overlaps(input) || destination.Overlaps(otherInput))
            throw new ArgumentException($"'{name}' overlaps an input; give it memory of its own.", name);
    }

    public static void Index(int index, int count, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        if ((uint)index >= (uint)count)
            throw new ArgumentOutOfRangeException(
                name, $"The {name} is {index}; it must lie between 0 and {count - 1}.");
    }

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);
}
