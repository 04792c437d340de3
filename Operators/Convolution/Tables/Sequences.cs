using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>
/// Discrete convolutions of sequences of two given lengths. Short ones are summed directly, which keeps each entry
/// accurate beside its own terms. Long ones go through the FFT, which keeps it accurate only beside the largest.
/// </summary>
internal readonly struct Sequences<T>(int first, int second, CancellationToken cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    // Terms are summed in runs of this many, so that roundings do not pile up. Four runs cost as much as an FFT.
    private const int Run = 32;

    /// <summary>Takes the convolution of sequence p of the first kind with sequence q of the second.</summary>
    public delegate void Taker(int p, int q, ReadOnlySpan<T> product);

    public int Length => first + second - 1;

    /// <summary>The entries that are wanted. A direct sum leaves the others out.</summary>
    public Range Wanted { get; init; } = Range.All;

    /// <summary>Whether to sum directly at any length.</summary>
    public bool KeepsDigits { get; init; }

    public bool IsDirect => KeepsDigits || Math.Min(first, second) <= 4 * Run || Products <= Limits.MaxPairs;

    private long Products =>
        (long)Math.Min(first, second) * Math.Min(Math.Max(first, second), Wanted.GetOffsetAndLength(Length).Length);

    private int Period => RealFourier<T>.FastLength(Length);

    private Execution Execution => Execution.Default with { Cancellation = cancellation };

    public static void AddScaled(T factor, ReadOnlySpan<T> terms, Span<T> sums) =>
        TensorPrimitives.MultiplyAdd(terms, factor, sums, sums);

    /// <summary>Convolves each sequence in a with each in b, after multiplying each kind by a factor.</summary>
    public void Convolve(T[][] a, T aFactor, T[][] b, T bFactor, Taker take)
    {
        int length = IsDirect ? Length + Run : Period;
        using Scratch<T> others = new(b.Length, length), work = new(2, length);
        for (int q = 0; q < b.Length; q++)
            Prepare(b[q], IsDirect ? bFactor : bFactor / T.CreateChecked(length / 2), others[q]);
        for (int p = 0; p < a.Length; p++)
        {
            Prepare(a[p], aFactor, work[0]);
            for (int q = 0; q < b.Length; q++)
            {
                cancellation.ThrowIfCancellationRequested();
                Multiply(work[0], others[q], work[1]);
                take(p, q, work[1].Span[..Length]);
            }
        }
    }

    /// <summary>
    /// The error of each entry of a convolution, or one for them all, from the factors' sizes and errors.
    /// </summary>
    public T[] Errors((T[] Sizes, T[] Errors) a, (T[] Sizes, T[] Errors) b)
    {
        if (IsDirect)
        {
            var errors = new T[Length];
            void Add(int p, int q, ReadOnlySpan<T> product) => AddScaled(T.One, product, errors);
            Convolve([a.Errors], T.One, [b.Sizes], T.One, Add);
            Convolve([a.Sizes], T.One, [b.Errors], T.One, Add);
            return errors;
        }

        // Each of the log₂ n passes of a transform rounds by less than ε/2 of the norm.
        (Norms aSizes, Norms aErrors, Norms bSizes, Norms bErrors) =
            (new(a.Sizes), new(a.Errors), new(b.Sizes), new(b.Errors));
        T passes = T.CreateChecked(BitOperations.Log2((uint)Length));
        T rounding = T.ScaleB(passes * Rounding<T>.Epsilon, -1) * aSizes.Euclidean * bSizes.Euclidean;
        return [aErrors.Times(bSizes) + bErrors.Times(aSizes) + rounding];
    }

    /// <summary>
    /// Which entries no two nonzero terms reach, or null if a transform has left no noise in such places. Between
    /// counts that are 0 a result is exactly 0.
    /// </summary>
    public bool[]? Unreached((T[] Sizes, T[] Errors) a, (T[] Sizes, T[] Errors) b)
    {
        // A cell's size counts its error.
        static T[] Marks(T[] sizes) => Array.ConvertAll(sizes, static size => T.IsZero(size) ? T.Zero : T.One);
        if (IsDirect || !(a.Sizes.Contains(T.Zero) || b.Sizes.Contains(T.Zero)) || Rounding<T>.Bits < 32)
            return null;

        var unreached = new bool[Length];
        Convolve([Marks(a.Sizes)], T.One, [Marks(b.Sizes)], T.One, (_, _, counts) =>
        {
            for (int i = 0; i < counts.Length; i++)
                unreached[i] = counts[i] < Rounding<T>.Half;
        });
        return unreached;
    }

    /// <summary>A buffer that holds a real transform, seen as that.</summary>
    public static ComplexBuffer<T> Spectrum(Buffer<T> x) =>
        new(x.Slice(0, x.Length / 2), x.Slice(x.Length / 2, x.Length / 2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(T[] sequence, T factor, Buffer<T> buffer)
    {
        Span<T> entries = buffer.Span;
        for (int k = 0; k < sequence.Length; k++)
            entries[k] = sequence[k] * factor;
        entries[sequence.Length..].Clear();
        if (!IsDirect)
            RealFourier<T>.Transform(buffer, Execution);
    }

    private void Multiply(Buffer<T> a, Buffer<T> b, Buffer<T> product)
    {
        if (IsDirect)
        {
            (a, b) = first < second ? (a.Slice(0, first), b.Slice(0, second)) : (b.Slice(0, second), a.Slice(0, first));
            (int start, int count) = Wanted.GetOffsetAndLength(Length);
            Lanes.Run<T, DirectSum>(new(a, b, product, start, count), Lanes.Widest);
            return;
        }

        a.Span.CopyTo(product.Span);
        Spectrum(product).MultiplyBy(Spectrum(b), Lanes.Widest);
        RealFourier<T>.Invert(Spectrum(product), Execution);
    }

    /// <summary>The norms of numbers that are not negative and are scaled to at most about 1.</summary>
    private readonly struct Norms
    {
        private readonly T sum, largest;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Norms(T[] entries)
        {
            T squares = T.Zero;
            foreach (T x in entries)
                (sum, squares, largest) = (sum + x, squares + x * x, x > largest ? x : largest);
            Euclidean = T.Sqrt(squares);
        }

        public T Euclidean { get; }

        /// <summary>Hölder's bound on an entry of the convolution.</summary>
        public T Times(Norms other) =>
            T.Min(Euclidean * other.Euclidean, T.Min(sum * other.largest, largest * other.sum));
    }

    /// <summary>Keeps entries of the result in the lanes. Loads past the longer sequence find zeros.</summary>
    private readonly struct DirectSum(Buffer<T> shorter, Buffer<T> longer, Buffer<T> product, int start, int count)
        : ILaneKernel<T>
    {
        [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            ref T weights = ref shorter[0], terms = ref longer[0];
            for (int i = start & -TLanes.Count; i < start + count; i += TLanes.Count)
            {
                TLanes sum = TLanes.Zero;
                int end = Math.Min(shorter.Length, i + TLanes.Count);
                for (int k = Math.Max(0, i - longer.Length + 1); k < end;)
                {
                    TLanes run = TLanes.Zero;
                    for (int stop = Math.Min(end, k + Sequences<T>.Run); k < stop; k++)
                    {
                        TLanes weight = TLanes.Broadcast(Unsafe.Add(ref weights, k));
                        run = TLanes.MultiplyAdd(weight, TLanes.Load(ref terms, i - k), run);
                    }

                    sum += run;
                }

                sum.Store(ref product[0], i);
            }
        }
    }
}
