using System.Buffers;

namespace FastFred.Kernels.Memory;

/// <summary>Indices in a pooled array, which is not cleared.</summary>
internal readonly struct PooledIndices(int length) : IDisposable
{
    public int[] Array { get; } = ArrayPool<int>.Shared.Rent(length);

    public Span<int> Span => Array.AsSpan(0, length);

    public void Dispose() => ArrayPool<int>.Shared.Return(Array);
}
