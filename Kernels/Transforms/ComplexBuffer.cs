using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>Complex numbers with their parts apart, so that lanes need no shuffles.</summary>
internal readonly record struct ComplexBuffer<T>(Buffer<T> Re, Buffer<T> Im)
    where T : INumber<T>
{
    public int Length => Re.Length;

    /// <summary>The same memory as i times the conjugate, on which a transform turns the other way.</summary>
    public ComplexBuffer<T> Exchanged => new(Im, Re);

    public (T Re, T Im) this[int index]
    {
        get => (Re[index], Im[index]);
        set => (Re[index], Im[index]) = value;
    }

    /// <summary>A table to keep, with zeros up to a whole load.</summary>
    public static ComplexBuffer<T> Tabulate(int length, Func<int, (T Re, T Im)> entry)
    {
        int padded = Lanes.RoundUp(length);
        var table = new ComplexBuffer<T>(Buffer<T>.Allocate(padded), Buffer<T>.Allocate(padded));
        for (int k = 0; k < padded; k++)
            table[k] = k < length ? entry(k) : (T.Zero, T.Zero);
        return table.Slice(0, length);
    }

    public ComplexBuffer<T> Slice(int start, int length) => new(Re.Slice(start, length), Im.Slice(start, length));

    /// <summary>Multiplies entry by entry, up to a whole load past the end.</summary>
    public void MultiplyBy(ComplexBuffer<T> factors, LaneWidth width) =>
        Lanes.Run<T, Product>(new(this, factors), width);

    /// <inheritdoc cref="MultiplyBy(ComplexBuffer{T}, LaneWidth)"/>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void MultiplyBy<TLanes>(ComplexBuffer<T> factors)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T re = ref Re[0], im = ref Im[0], factorRe = ref factors.Re[0], factorIm = ref factors.Im[0];
        for (nint k = 0, length = Length; k < length; k += TLanes.Count)
        {
            (ComplexLanes<TLanes, T>.Load(ref re, ref im, k)
                * ComplexLanes<TLanes, T>.Load(ref factorRe, ref factorIm, k)).Store(ref re, ref im, k);
        }
    }

    /// <summary>Multiplies every entry by one number, up to a whole load past the end.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void MultiplyBy<TLanes>((T Re, T Im) factor)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T re = ref Re[0], im = ref Im[0];
        var lanes = ComplexLanes<TLanes, T>.Broadcast(factor);
        for (nint k = 0, length = Length; k < length; k += TLanes.Count)
            (ComplexLanes<TLanes, T>.Load(ref re, ref im, k) * lanes).Store(ref re, ref im, k);
    }

    private readonly struct Product(ComplexBuffer<T> data, ComplexBuffer<T> factors) : ILaneKernel<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T> => data.MultiplyBy<TLanes>(factors);
    }
}
