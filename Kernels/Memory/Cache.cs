using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FastFred.Kernels.Memory;

/// <summary>The processor's cache.</summary>
internal static class Cache
{
    /// <summary>The bytes in a line.</summary>
    public const int Line = 64;

    /// <summary>Asks for a span ahead of its use. It is only a hint, so it does no harm if the span moves.</summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch<T>(ReadOnlySpan<T> span)
    {
        byte* first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(span));
        for (nint i = 0; Sse.IsSupported && i < (nint)span.Length * Unsafe.SizeOf<T>(); i += Line)
            Sse.Prefetch0(first + i);
    }
}
