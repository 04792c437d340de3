using System.Buffers;

namespace FastFred.Kernels;

/// <summary>Zeroed buffers of one length, cut from one pooled array.</summary>
internal readonly struct Scratch<T> : IDisposable
    where T : INumber<T>
{
    private readonly T[] array;
    private readonly Buffer<T> whole;
    private readonly int length;

    public Scratch(int count, int length)
    {
        this.length = length;
        Stride = Lanes.Room<T>(length) + 2 * Buffer<T>.Padding + Canaries.Count;
        int size = Buffer<T>.CheckedLength((long)count * Stride + Canaries.Count);
        array = ArrayPool<T>.Shared.Rent(size + Buffer<T>.Slack);
        whole = Buffer<T>.Within(array, size);

        // The default value of a caller's number type need not be zero.
        if (Lanes.IsKnown<T>())
            whole.Span.Clear();
        else
            whole.Span.Fill(T.Zero);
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
