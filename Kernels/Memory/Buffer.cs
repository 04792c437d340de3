using System.Runtime.InteropServices;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Memory;

/// <summary>
/// Numbers that start on a cache line, with <see cref="Padding"/> more on each side, so that a kernel can load whole
/// lanes across either end and needs no scalar tail.
/// </summary>
internal readonly struct Buffer<T>
{
    public const int Padding = Lanes.MaxCount;

    /// <summary>The entries that an array needs to spare, so that its buffers can be aligned.</summary>
    public const int Slack = Lanes.MaxCount;

    private const int LargeObjectBytes = 85_000;

    private readonly T[] array;

    // In bytes, since an array of 16-byte numbers may start halfway between two such places.
    private readonly nint offset;

    private Buffer(T[] array, nint offset, int length) => (this.array, this.offset, Length) = (array, offset, length);

    public int Length { get; }

    public Span<T> Span => MemoryMarshal.CreateSpan(ref this[0], Length);

    /// <summary>The entry at an index that may lie in the padding. Only <see cref="Canaries"/> check it.</summary>
    public ref T this[int index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            ref T first = ref Unsafe.AddByteOffset(ref MemoryMarshal.GetArrayDataReference(array), offset);
            return ref Unsafe.Add(ref first, index);
        }
    }

    /// <summary>Checks that one array can hold this many entries, with room for its padding.</summary>
    public static int CheckedLength(long entries) => entries < Array.MaxLength - 1024
        ? (int)entries
        : throw new ArgumentException(
            $"The problem needs {entries} entries in one array, which is too many; lower the degree.");

    /// <summary>Entries of the array from its first cache line on. If the array moves, only speed is lost.</summary>
    public static Buffer<T> Within(T[] array, int length)
    {
        nint address = Unsafe.ByteOffset(ref Unsafe.NullRef<T>(), ref MemoryMarshal.GetArrayDataReference(array));
        return new(array, Lanes.IsKnown<T>() ? -address & (Cache.Line - 1) : 0, length);
    }

    /// <summary>Allocates a buffer to keep, where it will stay aligned. It is not cleared.</summary>
    public static Buffer<T> Allocate(int length)
    {
        // Large arrays stay put without pinning, and their heap reuses its pages.
        bool isSmall = (long)length * Unsafe.SizeOf<T>() < LargeObjectBytes;
        int padded = length + 2 * Padding;
        Buffer<T> whole = Within(GC.AllocateUninitializedArray<T>(padded + Slack, pinned: isSmall), padded);
        if (Canaries.Count > 0)
            Canaries.Place(whole.Span);
        return whole.Slice(Padding, length);
    }

    public Buffer<T> Slice(int start, int length) => new(array, offset + (nint)start * Unsafe.SizeOf<T>(), length);
}
