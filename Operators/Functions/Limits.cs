using System.Runtime.CompilerServices;

namespace FastFred.Operators;

/// <summary>
/// The largest sizes that the library accepts. Anything larger is refused with an <see cref="ArgumentException"/>
/// before its memory is allocated.
/// </summary>
public static class Limits
{
    /// <summary>The largest degree of a piece.</summary>
    public const int MaxDegree = 1 << 20;

    /// <summary>The most pieces in a function.</summary>
    public const int MaxPieces = 100_000;

    /// <summary>The most pairs of pieces in a convolution, one piece from each function.</summary>
    public const int MaxPairs = 1 << 20;

    /// <summary>The most bytes in a convolution matrix, or in the series that one convolution adds up.</summary>
    public const long MaxMatrixBytes = 1 << 30;

    internal static void RequireDegree(long degree)
    {
        Require(degree >= 0, $"The degree {degree} is negative: give 0 or more.");
        Require(
            degree <= MaxDegree,
            $"The degree {degree} is above the limit of {MaxDegree}. Split the interval into pieces of lower degree.");
    }

    internal static void RequirePieces(double count) => Require(
        count <= MaxPieces,
        $"The function would have more than {MaxPieces} pieces, the limit. Use a shorter interval or fewer pieces.");

    internal static void RequireBytes<T>(double count, FormattableString subject)
    {
        double gibibytes = count * Unsafe.SizeOf<T>() / (1 << 30);
        Require(
            gibibytes <= MaxMatrixBytes >> 30,
            $"{subject} would take {gibibytes:G3} GiB; the limit is {MaxMatrixBytes >> 30} GiB. Use a lower degree.");
    }

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
            throw new ArgumentException(FormattableString.Invariant(message));
    }
}
