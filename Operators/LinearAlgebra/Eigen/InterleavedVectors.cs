using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// Several complex vectors side by side, so that a row, one entry of each, fills whole lanes. One pass over a matrix
/// then serves them all, and a triangular solve is bound by arithmetic rather than by memory.
/// </summary>
internal sealed class InterleavedVectors<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Buffer<T> parts;

    public InterleavedVectors(int rows) => (parts = Buffer<T>.Allocate(2 * Width * rows)).Span.Clear();

    /// <summary>The number of vectors: four registers of hardware numbers, or one set of other lanes.</summary>
    public static int Width => Lanes.CountOf<T>() == 1 ? 1
        : typeof(T) == typeof(double) || typeof(T) == typeof(float) ? 2 * Lanes.CountOf<T>()
        : Lanes.CountOf<T>() / 2;

    private Span<ComplexNumber<T>> Entries => MemoryMarshal.Cast<T, ComplexNumber<T>>(parts.Span);

    public Span<ComplexNumber<T>> Row(int row) => Entries.Slice(row * Width, Width);

    public void Write(int lane, ReadOnlySpan<ComplexNumber<T>> vector)
    {
        Span<ComplexNumber<T>> entries = Entries;
        for (int row = 0; row < vector.Length; row++)
            entries[row * Width + lane] = vector[row];
    }

    public void Read(int lane, Span<ComplexNumber<T>> vector)
    {
        Span<ComplexNumber<T>> entries = Entries;
        for (int row = 0; row < vector.Length; row++)
            vector[row] = entries[row * Width + lane];
    }

    /// <summary>Adds to one row the rows from <paramref name="first"/> on, each times its weight.</summary>
    public void Accumulate(int row, int first, ReadOnlySpan<ComplexNumber<T>> weights)
    {
        Span<ComplexNumber<T>> target = Row(row), source = Entries.Slice(first * Width, weights.Length * Width);
        if (Width > 1)
            Lanes.Run<T, WeightedSum>(new(weights, source, target), Lanes.Widest);
        for (int j = 0; Width == 1 && j < weights.Length; j++)
            target[0] += weights[j] * source[j];
    }

    // The real and imaginary parts of the weights are summed apart, as a and b, so the loop needs no shuffles. Its
    // eight sums hide the latency of two multiply-add units.
    private readonly ref struct WeightedSum(
        ReadOnlySpan<ComplexNumber<T>> weights, Span<ComplexNumber<T>> rows, Span<ComplexNumber<T>> sum)
        : ILaneKernel<T>
    {
        private readonly ReadOnlySpan<ComplexNumber<T>> weights = weights;
        private readonly Span<T> rows = MemoryMarshal.Cast<ComplexNumber<T>, T>(rows);
        private readonly Span<T> sum = MemoryMarshal.Cast<ComplexNumber<T>, T>(sum);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            ref T source = ref MemoryMarshal.GetReference(rows);
            Sums<TLanes> first = default, second = default, third = default, fourth = default;
            foreach (ComplexNumber<T> weight in weights)
            {
                TLanes real = TLanes.Broadcast(weight.Real), imaginary = TLanes.Broadcast(weight.Imaginary);
                first.Add(real, imaginary, TLanes.Load(ref source, 0));
                if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
                {
                    second.Add(real, imaginary, TLanes.Load(ref source, TLanes.Count));
                    third.Add(real, imaginary, TLanes.Load(ref source, 2 * TLanes.Count));
                    fourth.Add(real, imaginary, TLanes.Load(ref source, 3 * TLanes.Count));
                }

                source = ref Unsafe.Add(ref source, sum.Length);
            }

            first.AddTo(ref sum[0]);
            if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
            {
                second.AddTo(ref sum[TLanes.Count]);
                third.AddTo(ref sum[2 * TLanes.Count]);
                fourth.AddTo(ref sum[3 * TLanes.Count]);
            }
        }
    }

    private struct Sums<TLanes>
        where TLanes : struct, ILanes<TLanes, T>
    {
        private TLanes a, b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TLanes real, TLanes imaginary, TLanes x)
        {
            a = TLanes.MultiplyAdd(real, x, a);
            b = TLanes.MultiplyAdd(imaginary, x, b);
        }

        // target += a + ib.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(ref T target)
        {
            TLanes signs = TLanes.Load(ref VectorLoops<ComplexNumber<T>, T>.Signs[0], 0);
            TLanes.MultiplyAdd(b.SwapPairs(), signs, a + TLanes.Load(ref target, 0)).Store(ref target, 0);
        }
    }
}
