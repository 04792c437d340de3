using System.Runtime.InteropServices;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Memory;

/// <summary>
/// Signalling NaNs around each buffer, when a runtime switch asks for them, as it does in the tests. A stray load then
/// spoils the result, and a stray store is seen even if it only adds to what was there.
/// </summary>
internal static class Canaries
{
    /// <summary>The number between two buffers.</summary>
    public static readonly int Count =
        AppContext.TryGetSwitch("FastFred.Canaries", out bool isOn) && isOn ? 2 * Lanes.MaxCount : 0;

    public static void Place<T>(Span<T> span) => Words(span).Fill(Word<T>());

    public static void Check<T>(Span<T> span)
    {
        if (Words(span).ContainsAnyExcept(Word<T>()))
            throw new InvalidOperationException("A kernel wrote outside its buffer.");
    }

    private static uint Word<T>() => typeof(T) == typeof(float) ? 0x7FA5A5A5u : 0x7FF5A5A5u;

    private static Span<uint> Words<T>(Span<T> span) => Lanes.IsKnown<T>()
        ? MemoryMarshal.CreateSpan(ref Unsafe.As<T, uint>(ref span[0]), span.Length * (Unsafe.SizeOf<T>() / 4))
        : [];
}
