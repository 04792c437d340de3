using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FastFred.Operators;

/// <summary>A register of doubles. Complex numbers lie in it as pairs: real part, then imaginary part.</summary>
internal interface IDoubleVector<TSelf>
    where TSelf : struct, IDoubleVector<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    static abstract TSelf Broadcast(double value);

    static abstract TSelf BroadcastPair(double first, double second);

    /// <summary>Reads without a bounds check.</summary>
    static abstract TSelf Load(ref readonly double source, nint index);

    /// <summary>x y + addend, fused where the hardware can.</summary>
    static abstract TSelf MultiplyAdd(TSelf x, TSelf y, TSelf addend);

    /// <summary>Writes without a bounds check.</summary>
    void Store(ref double destination, nint index);

    TSelf SwapPairs();

    double Sum();
}

/// <summary>
/// Eight doubles, a width that <see cref="Vector{T}"/> does not reach even where the hardware has it.
/// </summary>
internal readonly struct WideVector(Vector512<double> value) : IDoubleVector<WideVector>
{
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector operator +(WideVector x, WideVector y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector operator *(WideVector x, WideVector y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector BroadcastPair(double first, double second) =>
        new(Vector512.Create(Vector128.Create(first, second)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector Load(ref readonly double source, nint index) =>
        new(Vector512.LoadUnsafe(in source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideVector MultiplyAdd(WideVector x, WideVector y, WideVector addend) =>
        new(Vector512.MultiplyAddEstimate(x.value, y.value, addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint index) => value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector SwapPairs() => new(Vector512.Shuffle(value, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => Vector512.Sum(value);
}

/// <summary>The platform's preferred vector of doubles.</summary>
internal readonly struct NativeVector(Vector<double> value) : IDoubleVector<NativeVector>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector operator +(NativeVector x, NativeVector y) => new(x.value + y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector operator *(NativeVector x, NativeVector y) => new(x.value * y.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector Broadcast(double value) => new(new Vector<double>(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector BroadcastPair(double first, double second) => new(Vector.ConditionalSelect(
        Vector.Equals(Vector<long>.Indices & Vector<long>.One, Vector<long>.Zero),
        new Vector<double>(first),
        new Vector<double>(second)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector Load(ref readonly double source, nint index) =>
        new(Vector.LoadUnsafe(in source, (nuint)index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeVector MultiplyAdd(NativeVector x, NativeVector y, NativeVector addend) =>
        new(Vector.MultiplyAddEstimate(x.value, y.value, addend.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double destination, nint index) => value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NativeVector SwapPairs() => new(Count switch
    {
        2 => Vector128.Shuffle(value.AsVector128(), Vector128.Create(1, 0)).AsVector(),
        4 => Vector256.Shuffle(value.AsVector256(), Vector256.Create(1, 0, 3, 2)).AsVector(),
        _ => Vector512.Shuffle(value.AsVector512(), Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6)).AsVector(),
    });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => Vector.Sum(value);
}
