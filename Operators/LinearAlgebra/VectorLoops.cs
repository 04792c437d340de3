using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FastFred.Kernels;

namespace FastFred.Operators;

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

    /// <summary>Fills whole lanes, and leaves the entries after them to the plain loops.</summary>
    private sealed class OnLanes<TLanes> : VectorLoops<TScalar, T>
        where TLanes : struct, ILanes<TLanes, T>
    {
        private static int Parts => TScalar.IsComplex ? 2 : 1;

        public override void AddScaled(TScalar factor, ReadOnlySpan<TScalar> x, Span<TScalar> y)
        {
            var a = new Factor(factor);
            ref T source = ref First(x), target = ref First(y);
            int end = Whole(x);
            for (nint i = 0; i < end; i += TLanes.Count)
                a.MultiplyAdd(TLanes.Load(ref source, i), TLanes.Load(ref target, i)).Store(ref target, i);
            base.AddScaled(factor, x[(end / Parts)..], y[(end / Parts)..]);
        }

        public override void Scale(TScalar factor, Span<TScalar> x)
        {
            var a = new Factor(factor);
            ref T target = ref First(x);
            int end = Whole(x);
            for (nint i = 0; i < end; i += TLanes.Count)
                a.MultiplyAdd(TLanes.Load(ref target, i), TLanes.Zero).Store(ref target, i);
            base.Scale(factor, x[(end / Parts)..]);
        }

        public override void Rotate(T cosine, TScalar sine, Span<TScalar> x, Span<TScalar> y)
        {
            TLanes c = TLanes.Broadcast(cosine);
            Factor s = new(sine), back = new(-sine.Conjugate());
            ref T first = ref First(x), second = ref First(y);
            int end = Whole(x);
            for (nint i = 0; i < end; i += TLanes.Count)
            {
                TLanes u = TLanes.Load(ref first, i), v = TLanes.Load(ref second, i);
                s.MultiplyAdd(v, c * u).Store(ref first, i);
                back.MultiplyAdd(u, c * v).Store(ref second, i);
            }

            base.Rotate(cosine, sine, x[(end / Parts)..], y[(end / Parts)..]);
        }

        public override TScalar Dot(ReadOnlySpan<TScalar> x, ReadOnlySpan<TScalar> y)
        {
            ref T left = ref First(x), right = ref First(y);
            int end = Whole(x);

            // Two sums for each part take turns, which overlaps the latency of the additions.
            TLanes real = default, imaginary = default, idleReal = default, idleImaginary = default;
            for (nint i = 0; i < end; i += TLanes.Count)
            {
                TLanes u = TLanes.Load(ref left, i), v = TLanes.Load(ref right, i);
                (real, idleReal) = (TLanes.MultiplyAdd(u, v, idleReal), real);
                if (TScalar.IsComplex)
                    (imaginary, idleImaginary) = (TLanes.MultiplyAdd(u.SwapPairs(), v, idleImaginary), imaginary);
            }

            T crossed = TScalar.IsComplex ? ((imaginary + idleImaginary) * TLanes.Load(ref Signs[0], 0)).Sum() : T.Zero;
            return TScalar.FromParts((real + idleReal).Sum(), crossed)
                + base.Dot(x[(end / Parts)..], y[(end / Parts)..]);
        }

        // The number of real and imaginary parts that fill whole lanes.
        private static int Whole(ReadOnlySpan<TScalar> x) => (x.Length * Parts) & -TLanes.Count;

        private static ref T First(ReadOnlySpan<TScalar> x) =>
            ref Unsafe.As<TScalar, T>(ref MemoryMarshal.GetReference(x));

        /// <summary>A multiplier a + ib, which takes the pair (x, y) to a (x, y) + (−b, b) (y, x).</summary>
        [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly struct Factor(TScalar value)
        {
            private readonly TLanes real = TLanes.Broadcast(value.Real), imaginary =
                TScalar.IsComplex ? TLanes.Broadcast(value.Imaginary) * TLanes.Load(ref Signs[0], 0) : default;

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public TLanes MultiplyAdd(TLanes x, TLanes addend) => TLanes.MultiplyAdd(
                real, x, TScalar.IsComplex ? TLanes.MultiplyAdd(imaginary, x.SwapPairs(), addend) : addend);
        }
    }
}
