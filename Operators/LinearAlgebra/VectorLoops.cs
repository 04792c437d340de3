using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels.Simd;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>The loops of <see cref="Vectors{TScalar, T}"/>, an entry at a time, for spans of one length.</summary>
internal class VectorLoops<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>−1, 1, −1, …, which multiply complex numbers by i once their parts are swapped.</summary>
    public static readonly T[] Signs = [.. new T[Lanes.MaxCount].Select((_, i) => i % 2 == 0 ? -T.One : T.One)];

    public static VectorLoops<TScalar, T> For(LaneWidth width)
    {
        var loops = new StrongBox<VectorLoops<TScalar, T>>();
        Lanes.Run<T, Choice>(new(loops), width);
        return loops.Value!;
    }

    public virtual void AddScaled(TScalar factor, ReadOnlySpan<TScalar> x, Span<TScalar> y)
    {
        for (int i = 0; i < x.Length; i++)
            y[i] += factor * x[i];
    }

    public virtual void Scale(TScalar factor, Span<TScalar> x)
    {
        foreach (ref TScalar entry in x)
            entry *= factor;
    }

    public virtual void Rotate(T cosine, TScalar sine, Span<TScalar> x, Span<TScalar> y)
    {
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = (x[i] * cosine + sine * y[i], y[i] * cosine - sine.Conjugate() * x[i]);
    }

    public virtual TScalar Dot(ReadOnlySpan<TScalar> x, ReadOnlySpan<TScalar> y)
    {
        TScalar sum = default;
        for (int i = 0; i < x.Length; i++)
            sum += x[i].Conjugate() * y[i];
        return sum;
    }

    private readonly struct Choice(StrongBox<VectorLoops<TScalar, T>> loops) : ILaneKernel<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T> =>
            loops.Value = TLanes.Count > 1 ? new OnLanes<TLanes>() : new VectorLoops<TScalar, T>();
    }

    /// <summary>
    /// The last lanes overlap those before them rather than leave a tail, and so are made first, from the old entries.
    /// Branches are on types, which the JIT drops before they count against its limit on inlining.
    /// </summary>
    private sealed class OnLanes<TLanes> : VectorLoops<TScalar, T>
        where TLanes : struct, ILanes<TLanes, T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void AddScaled(TScalar factor, ReadOnlySpan<TScalar> x, Span<TScalar> y)
        {
            nint last = Last(x);
            if (last < 0)
            {
                base.AddScaled(factor, x, y);
                return;
            }

            var a = new Factor(factor);
            ref T source = ref First(x), target = ref First(y);
            TLanes tail = a.MultiplyAdd(TLanes.Load(ref source, last), TLanes.Load(ref target, last));
            for (nint i = 0; i < last; i += TLanes.Count)
                a.MultiplyAdd(TLanes.Load(ref source, i), TLanes.Load(ref target, i)).Store(ref target, i);
            tail.Store(ref target, last);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Scale(TScalar factor, Span<TScalar> x)
        {
            nint last = Last(x);
            if (last < 0)
            {
                base.Scale(factor, x);
                return;
            }

            var a = new Factor(factor);
            ref T target = ref First(x);
            TLanes tail = a.Multiply(TLanes.Load(ref target, last));
            for (nint i = 0; i < last; i += TLanes.Count)
                a.Multiply(TLanes.Load(ref target, i)).Store(ref target, i);
            tail.Store(ref target, last);
        }

        // Twice this much software arithmetic would not inline, so the tail is left to the plain loop.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Rotate(T cosine, TScalar sine, Span<TScalar> x, Span<TScalar> y)
        {
            TLanes c = TLanes.Broadcast(cosine);
            Factor s = new(sine), back = new(-sine.Conjugate());
            ref T first = ref First(x), second = ref First(y);
            nint i = 0;
            for (nint last = Last(x); i <= last; i += TLanes.Count)
            {
                TLanes u = TLanes.Load(ref first, i), v = TLanes.Load(ref second, i);
                s.MultiplyAdd(v, c * u).Store(ref first, i);
                back.MultiplyAdd(u, c * v).Store(ref second, i);
            }

            int done = (int)i / (TScalar.IsComplex ? 2 : 1);
            base.Rotate(cosine, sine, x[done..], y[done..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override TScalar Dot(ReadOnlySpan<TScalar> x, ReadOnlySpan<TScalar> y)
        {
            nint last = Last(x);
            if (last < 0)
                return base.Dot(x, y);

            // Two sums for each part take turns, which overlaps the latency of the additions.
            ref T left = ref First(x), right = ref First(y);
            int overlap = (int)-last & (TLanes.Count - 1);
            TLanes u = TLanes.Select(overlap, TLanes.Count, TLanes.Load(ref left, last), TLanes.Zero);
            TLanes v = TLanes.Select(overlap, TLanes.Count, TLanes.Load(ref right, last), TLanes.Zero);
            TLanes real = default, imaginary = default, idleReal = default, idleImaginary = default;
            for (nint i = 0; ; i += TLanes.Count)
            {
                TLanes sum = TLanes.MultiplyAdd(u, v, idleReal);
                idleReal = real;
                real = sum;
                if (typeof(TScalar) == typeof(ComplexNumber<T>))
                {
                    sum = TLanes.MultiplyAdd(u.SwapPairs(), v, idleImaginary);
                    idleImaginary = imaginary;
                    imaginary = sum;
                }

                if (i >= last)
                    break;
                u = TLanes.Load(ref left, i);
                v = TLanes.Load(ref right, i);
            }

            return TScalar.FromParts(
                (real + idleReal).Sum(),
                typeof(TScalar) == typeof(ComplexNumber<T>)
                    ? ((imaginary + idleImaginary) * TLanes.Load(ref Signs[0], 0)).Sum()
                    : T.Zero);
        }

        // Where the last lanes start, counted in real and imaginary parts.
        private static nint Last(ReadOnlySpan<TScalar> x) => x.Length * (TScalar.IsComplex ? 2 : 1) - TLanes.Count;

        private static ref T First(ReadOnlySpan<TScalar> x) =>
            ref Unsafe.As<TScalar, T>(ref MemoryMarshal.GetReference(x));

        /// <summary>A multiplier a + ib, which takes the pair (x, y) to a (x, y) + (−b, b) (y, x).</summary>
        [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly struct Factor(TScalar value)
        {
            private readonly TLanes real = TLanes.Broadcast(value.Real);

            private readonly TLanes imaginary = typeof(TScalar) == typeof(ComplexNumber<T>)
                ? TLanes.Broadcast(value.Imaginary) * TLanes.Load(ref Signs[0], 0)
                : default;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public TLanes Multiply(TLanes x) => Cross(x, real * x);

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public TLanes MultiplyAdd(TLanes x, TLanes addend) => TLanes.MultiplyAdd(real, x, Cross(x, addend));

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            private TLanes Cross(TLanes x, TLanes addend) => typeof(TScalar) == typeof(ComplexNumber<T>)
                ? TLanes.MultiplyAdd(imaginary, x.SwapPairs(), addend)
                : addend;
        }
    }
}
