using System.Runtime.InteropServices;

namespace FastFred.Kernels;

/// <summary>The checks made once at the door of each public kernel, and on the result as it leaves.</summary>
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
        Arithmetic<T>.RequireFractions();
        if (span.IsEmpty)
            throw new ArgumentException($"'{name}' is empty; it needs at least one entry.", name);
    }

    public static void Finite<T>(ReadOnlySpan<T> span, [CallerArgumentExpression(nameof(span))] string name = "")
        where T : INumber<T>
    {
        if (FirstNonFinite(span) is var i and >= 0)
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

    /// <summary>Checks that a result of finite inputs is finite.</summary>
    public static void Result<T>(ReadOnlySpan<T> result)
        where T : INumber<T>
    {
        if (FirstNonFinite(result) >= 0)
            throw new OverflowException($"The result overflows {typeof(T).Name}; scale the input down.");
    }

    public static void Index(int index, int count, [CallerArgumentExpression(nameof(index))] string name = "")
    {
        if ((uint)index >= (uint)count)
            throw new ArgumentOutOfRangeException(
                name, $"The {name} is {index}; it must lie between 0 and {count - 1}.");
    }

    /// <summary>Checks that one array can hold this many entries, with room for its padding.</summary>
    public static int ArrayLength(long entries) => entries < Array.MaxLength - 1024
        ? (int)entries
        : throw new ArgumentException(
            $"The problem needs {entries} entries in one array, which is too many; lower the degree.");

    public static int FirstNonFinite<T>(ReadOnlySpan<T> span)
        where T : INumber<T>
    {
        int i = 0;
        if (typeof(T) == typeof(double))
        {
            // x − x is zero unless x is NaN or infinite.
            ref T first = ref MemoryMarshal.GetReference(span);
            while (i + Vector<T>.Count <= span.Length && Vector.LoadUnsafe(ref first, (nuint)i) is var x
                && x - x == Vector<T>.Zero)
                i += Vector<T>.Count;
        }

        for (; i < span.Length; i++)
        {
            if (!T.IsFinite(span[i]))
                return i;
        }

        return -1;
    }

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);
}
