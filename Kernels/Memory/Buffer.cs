using System.Runtime.InteropServices;

namespace FastFred.Kernels;

/// <summary>
/// Numbers that start on a cache line, with <see cref="Padding"/> more on each side, so that a kernel can load whole
/// lanes across either end and needs no scalar tail.
/// </summary>
internal readonly struct Buffer<T>(T[] array, int offset, int length)
{
    public const int Padding = 2 * Lanes.MaxCount;

    private const int CacheLine = 64, LargeObjectBytes = 85_000;

    public int Length => length;

    public Span<T> Span => array.AsSpan(offset, length);

    /// <summary>The entry at an index that may lie in the padding. Only debug builds check it.</summary>
    public ref T this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            System.Diagnostics.Debug.Assert(index >= -Padding && index < length + Padding, "outside the buffer");
            return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), offset + index);
        }
    }

    /// <summary>
    /// The first index of the array that starts a cache line. If the array moves, only speed is lost.
    /// </summary>
    public static int AlignedStart(T[] array)
    {
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref MemoryMarshal.GetArrayDataReference(array));
        return Math.Min((int)(-address & (CacheLine - 1)) / Unsafe.SizeOf<T>(), Lanes.MaxCount);
    }

    /// <summary>Allocates a buffer to keep, where it will stay aligned. It is not cleared.</summary>
    public static Buffer<T> Allocate(int length)
    {
        // Large arrays stay put without pinning, and their heap reuses its pages.
        bool isSmall = (long)length * Unsafe.SizeOf<T>() < LargeObjectBytes;
        T[] array = GC.AllocateUninitializedArray<T>(Lanes.MaxCount + length + 2 * Padding, pinned: isSmall);
        return new(array, AlignedStart(array) + Padding, length);
    }
}
