using System.Runtime.CompilerServices;
using FastFred.Operators;

namespace FastFred.Cli.Frame;

/// <summary>
/// The tool's limits on input, on top of the library's <see cref="Limits"/>. All are far above real use.
/// </summary>
internal static class InputLimits
{
    public const int Points = 1_000_000;
    public const int DataRows = 1 << 24;
    public const int GridPoints = 4_000_000;
    public const int Threads = 4_096;

    public static void Check(long count, long limit, string what, string remedy)
    {
        if (count > limit)
            throw new ArgumentException($"{count} {what} is more than the limit of {limit}. {remedy}");
    }

    public static void CheckMatrix<TEntry>(long entries) =>
        Check(entries * Unsafe.SizeOf<TEntry>(), Limits.MaxMatrixBytes, "bytes of matrix", "Lower the degree.");
}
