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
    /// <remarks>Approximation, which fits each piece in turn, stops at 100000.</remarks>
    public static int MaxPieces => 2 * MaxSamples;

    /// <summary>The most samples in a function.</summary>
    public static int MaxSamples => 1 << 22;

    /// <summary>The most pairs of pieces, one from each function, that a convolution takes one by one.</summary>
    /// <remarks>Pieces on a common grid have no such limit, and nor have values at chosen points.</remarks>
    public static int MaxPairs => 1 << 20;

    /// <summary>The most bytes in a convolution matrix, or in the series that one convolution adds up.</summary>
    public static long MaxMatrixBytes => 1 << 30;

    internal static int MaxFittedPieces => 100_000;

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

    internal static void RequirePieces(double count) => RequirePieces(count, MaxPieces);

    internal static void RequireFittedPieces(double count) => RequirePieces(count, MaxFittedPieces);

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

    private static void RequirePieces(double count, int limit)
    {
        if (count > limit)
        {
            throw new ArgumentException(
                $"The function would have more pieces than the limit of {limit}. Use a shorter interval.");
        }
    }
}
