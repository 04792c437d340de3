using System.Runtime.InteropServices;

namespace FastFred.Kernels.Simd;

/// <summary>
/// Unchecked vectors of a span, for the linear passes, whose loops stop at <see cref="Lanes.InVectors{T}"/>.
/// </summary>
internal static class VectorSpans
{
    /// <summary>The mask of lanes 1, 3, 5, … of doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<T> OddLanes<T>() => (-(Vector<long>.Indices & Vector<long>.One)).As<long, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> VectorAt<T>(this ReadOnlySpan<T> span, nint index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(span), (nuint)index);

    [MethodImpl(AggressiveInlining)]
    public static void StoreAt<T>(this Vector<T> vector, Span<T> span, nint index) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(span), (nuint)index);
}
