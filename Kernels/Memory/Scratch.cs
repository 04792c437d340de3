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

    [MethodImpl(NoInlining)]
    public Scratch(int count, int length, bool isZeroed = true)
    {
        this.length = length;
        Stride = Lanes.Room<T>(length) + 2 * Buffer<T>.Padding + Canaries.Count;
        int size = Buffer<T>.CheckedLength((long)count * Stride + Canaries.Count);
        array = ArrayPool<T>.Shared.Rent(size + Buffer<T>.Slack);
        whole = Buffer<T>.Within(array, size);

        // Clearing pays only for long buffers, and the default value of a caller's number type need not be zero.
        if (isZeroed && Lanes.IsKnown<T>() && (size > 4096 || Unsafe.SizeOf<T>() > 16))
            whole.Span.Clear();
        else if (isZeroed)
            whole.Span.Fill(T.Zero);
        else if (Canaries.Count > 0)
            Canaries.Place(whole.Span);
        for (int i = 0; Canaries.Count > 0 && i < size; i += Stride)
            Canaries.Place(whole.Span.Slice(i, Canaries.Count));
    }

    /// <summary>The distance from each buffer to the next.</summary>
    public int Stride { get; }

    public Buffer<T> this[int index] => whole.Slice(index * Stride + Canaries.Count + Buffer<T>.Padding, length);

    public void Dispose()
    {
        for (int i = 0; Canaries.Count > 0 && i < whole.Length; i += Stride)
            Canaries.Check(whole.Span.Slice(i, Canaries.Count));
        ArrayPool<T>.Shared.Return(array, RuntimeHelpers.IsReferenceOrContainsReferences<T>());
    }
}
