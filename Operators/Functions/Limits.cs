using System.Runtime.CompilerServices;

namespace FastFred.Operators;

/// <summary>
/// The largest sizes that the library accepts. Anything larger is refused with an <see cref="ArgumentException"/>
/// before its memory is allocated.
/// </summary>
public static class Limits
{
    // Properties, not constants, so that a later release can raise them for programs already compiled.

    /// <summary>The largest degree of a piece.</summary>
    public static int MaxDegree => 1 << 20;

    /// <summary>The most pieces in a function.</summary>
    public static int MaxPieces => 100_000;

    /// <summary>The most pairs of pieces in a convolution, one piece from each function.</summary>
    public static int MaxPairs => 1 << 20;

    /// <summary>The most bytes in a convolution matrix, or in the series that one convolution adds up.</summary>
    public static long MaxMatrixBytes => 1 << 30;

    internal static void RequireDegree(long degree)
    {
        if (degree < 0)
            throw new ArgumentException("The degree is negative: give 0 or more.");
        if (degree > MaxDegree)
        {
            throw new ArgumentException(
                $"The degree {degree} is above the limit of {MaxDegree}. Use several pieces of lower degree.");
        }
    }

    internal static void RequirePieces(double count)
    {
        if (count > MaxPieces)
        {
            throw new ArgumentException(
                $"The function would have more pieces than the limit of {MaxPieces}. Use a shorter interval.");
        }
    }

    internal static void RequireBytes<T>(double count, string subject)
    {
        double bytes = count * Unsafe.SizeOf<T>();
        if (bytes > MaxMatrixBytes)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"{subject} would take {bytes / (1 << 30):0.##} GiB; the limit is {MaxMatrixBytes >> 30} GiB. ")
                + "Use a lower degree.");
        }
    }
}
