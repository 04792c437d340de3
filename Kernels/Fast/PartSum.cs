using System.Buffers;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Fast;

/// <summary>
/// The sum of some <see cref="WindowedPart"/>s. Each has memory of its own, and they are added in a fixed order, so the
/// threads that find them cannot change the result.
/// </summary>
internal struct PartSum() : IDisposable
{
    // The smallest ratio needs most: two for each factor of 4 in it and in the square of the degree.
    private const int MostParts = 256;

    private readonly (WindowedPart Part, int Start)[] parts = ArrayPool<(WindowedPart, int)>.Shared.Rent(MostParts);
    private int count, length;

    public void Add(in WindowedPart part)
    {
        if (part.Count == 0)
            return;
        parts[count++] = (part, length);
        length = Buffer<double>.CheckedLength((long)length + part.Count);
    }

    public readonly void AddTo(Span<double> values, Execution execution)
    {
        using var shares = new Scratch<double>(1, length);
        Crew<Jobs>.Run(new(parts, shares[0], execution), count, execution.Threads, execution.Cancellation);
        for (int i = count - 1; i >= 0; i--)
        {
            (WindowedPart part, int start) = parts[i];
            Span<double> share = shares[0].Span.Slice(start, part.Count), reached = values[part.First..];
            for (int j = 0; j < share.Length; j++)
                reached[j] += share[j];
        }
    }

    public readonly void Dispose()
    {
        parts.AsSpan(0, count).Clear();
        ArrayPool<(WindowedPart, int)>.Shared.Return(parts);
    }

    private readonly struct Jobs((WindowedPart Part, int Start)[] parts, Buffer<double> shares, Execution execution)
        : IJobs
    {
        public void Run(int job) => parts[job].Part.Evaluate(shares.Span[parts[job].Start..], execution);
    }
}
