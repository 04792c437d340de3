using System.Buffers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Memory;

/// <summary>Buffers of one length, cut from one pooled array, and zeroed unless asked otherwise.</summary>
internal readonly struct Scratch<T> : IDisposable
    where T : INumber<T>
{
    private readonly T[] array;
    private readonly Buffer<T> whole;
    private readonly int length;

    // Out of line, a constructor's stores of references would each cost a write barrier.
    [MethodImpl(AggressiveInlining)]
    public Scratch(int count, int length, bool isZeroed = true) => this = Rent(count, length, isZeroed);

    private Scratch(T[] array, Buffer<T> whole, int length, int stride) =>
        (this.array, this.whole, this.length, Stride) = (array, whole, length, stride);

    /// <summary>The distance from each buffer to the next.</summary>
    public int Stride { get; }

    public Buffer<T> this[int index] => whole.Slice(index * Stride + Canaries.Count + Buffer<T>.Padding, length);

    public void Dispose()
    {
        for (int i = 0; Canaries.Count > 0 && i < whole.Length; i += Stride)
            Canaries.Check(whole.Span.Slice(i, Canaries.Count));
        ArrayPool<T>.Shared.Return(array, RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }

    [MethodImpl(NoInlining)]
    private static Scratch<T> Rent(int count, int length, bool isZeroed)
    {
        int stride = Lanes.Room<T>(length) + 2 * Buffer<T>.Padding + Canaries.Count;
        int size = Buffer<T>.CheckedLength((long)count * stride + Canaries.Count);
        T[] array = ArrayPool<T>.Shared.Rent(size + Buffer<T>.Slack);
        var whole = Buffer<T>.Within(array, size);

        // Clearing pays only for long buffers, and the default value of a caller's number type need not be zero.
        if (isZeroed && Lanes.IsKnown<T>() && (size > 4096 || Unsafe.SizeOf<T>() > 16))
            whole.Span.Clear();
        else if (isZeroed)
            whole.Span.Fill(T.Zero);
        else if (Canaries.Count > 0)
            Canaries.Place(whole.Span);
        for (int i = 0; Canaries.Count > 0 && i < size; i += stride)
            Canaries.Place(whole.Span.Slice(i, Canaries.Count));
        return new(array, whole, length, stride);
    }
}
