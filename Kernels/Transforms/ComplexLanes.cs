using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>A complex number in each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexLanes<TLanes, T>(TLanes re, TLanes im)
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes re = re, im = im;

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> operator +(ComplexLanes<TLanes, T> x, ComplexLanes<TLanes, T> y) =>
        new(x.re + y.re, x.im + y.im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> operator -(ComplexLanes<TLanes, T> x, ComplexLanes<TLanes, T> y) =>
        new(x.re - y.re, x.im - y.im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> operator *(ComplexLanes<TLanes, T> x, ComplexLanes<TLanes, T> y) =>
        new(TLanes.MultiplySubtract(x.re, y.re, x.im * y.im), TLanes.MultiplyAdd(x.re, y.im, x.im * y.re));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> operator *(TLanes x, ComplexLanes<TLanes, T> y) => new(x * y.re, x * y.im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> MultiplyAdd(TLanes x, ComplexLanes<TLanes, T> y, ComplexLanes<TLanes, T> z) =>
        new(TLanes.MultiplyAdd(x, y.re, z.re), TLanes.MultiplyAdd(x, y.im, z.im));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> Broadcast((T Re, T Im) value) =>
        new(TLanes.Broadcast(value.Re), TLanes.Broadcast(value.Im));

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes<TLanes, T> Load(ref T re, ref T im, nint index) =>
        new(TLanes.Load(ref re, index), TLanes.Load(ref im, index));

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<TLanes, T> PlusI(ComplexLanes<TLanes, T> y) => new(re - y.im, im + y.re);

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes<TLanes, T> MinusI(ComplexLanes<TLanes, T> y) => new(re + y.im, im - y.re);

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T realParts, ref T imaginaryParts, nint index)
    {
        re.Store(ref realParts, index);
        im.Store(ref imaginaryParts, index);
    }
}
