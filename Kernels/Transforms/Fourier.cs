using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// The plan for a discrete Fourier transform X_k = Σ x_j e^(−2πijk/N) of one length. Any length takes O(N log N)
/// operations, and those with no prime factor above 5 take fewest.
/// </summary>
internal abstract class Fourier<T>
    where T : INumber<T>
{
    private static readonly PlanCache<T, Fourier<T>> Plans = new(
        length => IsSmooth(length) ? new MixedRadix<T>(length) : new Bluestein<T>(length),
        length => IsSmooth(length) ? length / 8 + 64 * (long)Math.Sqrt(length) : 7L * length);

    public static Fourier<T> Of(int length) => Plans[length];

    /// <summary>
    /// A quick length, at least as asked and a multiple of any lanes. There are five to an octave, so plans are reused.
    /// </summary>
    public static int FastLength(long atLeast)
    {
        long unit = Math.Max(Lanes.MaxCount, (long)BitOperations.RoundUpToPowerOf2((ulong)atLeast) / 16);
        long units = (atLeast + unit - 1) / unit;
        while (!IsSmooth((int)units))
            units++;
        return Buffer<T>.CheckedLength(units * unit);
    }

    /// <summary>Transforms in place. On <see cref="ComplexBuffer{T}.Exchanged"/> it is N times the inverse.</summary>
    public abstract void Transform(ComplexBuffer<T> data, Execution execution);

    private static bool IsSmooth(int length)
    {
        for (int prime = 2; prime <= 5; prime++)
        {
            while (length > 1 && length % prime == 0)
                length /= prime;
        }

        return length == 1;
    }
}
