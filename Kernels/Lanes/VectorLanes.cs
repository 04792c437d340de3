using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFred.Kernels;

/// <summary>Doubles or floats in a <see cref="Vector{T}"/>: 256 bits on AVX2, and 128 bits on SSE and Arm.</summary>
internal readonly struct VectorLanes<T>(Vector<T> value) : IHardwareLanes<VectorLanes<T>, T>
{
    private readonly Vector<T> value = value;

    public static int Count => Vector<T>.Count;

    public static VectorLanes<T> Zero => default;

    private static bool IsAvx2 => Vector<byte>.Count == 32;

    private Vector<double> Doubles => value.As<T, double>();

    private Vector<float> Singles => value.As<T, float>();

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator +(VectorLanes<T> x, VectorLanes<T> y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator -(VectorLanes<T> x, VectorLanes<T> y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator *(VectorLanes<T> x, VectorLanes<T> y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> MultiplyAdd(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) =>
        typeof(T) == typeof(double)
            ? From(Vector.MultiplyAddEstimate(x.Doubles, y.Doubles, z.Doubles))
            : From(Vector.MultiplyAddEstimate(x.Singles, y.Singles, z.Singles));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> MultiplySubtract(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) =>
        typeof(T) == typeof(double) && IsAvx2 ? FusedMultiplySubtract(x, y, z) : MultiplyAdd(x, y, new(-z.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> FusedMultiplySubtract(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) =>
        IsAvx2 && Fma.IsSupported
            ? From(Fma.MultiplySubtract(
                x.Doubles.AsVector256(), y.Doubles.AsVector256(), z.Doubles.AsVector256()).AsVector())
            : From(Vector.FusedMultiplyAdd(x.Doubles, y.Doubles, -z.Doubles));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Broadcast(T value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Load(ref T source, nint index) => new(Vector.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Select(int from, int to, VectorLanes<T> inside, VectorLanes<T> outside)
    {
        Vector<T> mask = typeof(T) == typeof(double) ? Mask<long>(from, to) : Mask<int>(from, to);
        return new(Vector.ConditionalSelect(mask, inside.value, outside.value));
    }

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Preceding(VectorLanes<T> before, VectorLanes<T> x)
    {
        if (!IsAvx2)
            return Straddle128(before, x, 16 - Unsafe.SizeOf<T>());
        Vector256<byte> middle = MiddleHalves(before, x), upper = x.value.AsVector256().AsByte();
        return From(
            (typeof(T) == typeof(double) ? Avx2.AlignRight(upper, middle, 8) : Avx2.AlignRight(upper, middle, 12))
            .AsVector());
    }

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Following(VectorLanes<T> x, VectorLanes<T> after)
    {
        if (!IsAvx2)
            return Straddle128(x, after, Unsafe.SizeOf<T>());
        Vector256<byte> lower = x.value.AsVector256().AsByte(), middle = MiddleHalves(x, after);
        return From(
            (typeof(T) == typeof(double) ? Avx2.AlignRight(middle, lower, 8) : Avx2.AlignRight(middle, lower, 4))
            .AsVector());
    }

    [MethodImpl(AggressiveInlining)]
    public static (VectorLanes<T> Even, VectorLanes<T> Odd) Unzip(VectorLanes<T> first, VectorLanes<T> second)
    {
        (VectorLanes<T> even, VectorLanes<T> odd) = Transpose(first, second);
        return (SwapMiddleLanes(even), SwapMiddleLanes(odd));
    }

    [MethodImpl(AggressiveInlining)]
    public static (VectorLanes<T> First, VectorLanes<T> Second) Zip(VectorLanes<T> even, VectorLanes<T> odd) =>
        Transpose(SwapMiddleLanes(even), SwapMiddleLanes(odd));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index) => value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(AggressiveInlining)]
    public VectorLanes<T> SwapPairs() =>
        typeof(T) == typeof(float) ? From(value.As<T, ulong>() << 32 | value.As<T, ulong>() >> 32)
        : IsAvx2 ? From(Avx.Permute(Doubles.AsVector256(), 0b01_01).AsVector())
        : From(Vector128.Shuffle(Doubles.AsVector128(), Vector128.Create(1, 0)).AsVector());

    [MethodImpl(AggressiveInlining)]
    public T Sum() => Vector.Sum(value);

    [MethodImpl(AggressiveInlining)]
    private static Vector<T> Mask<TIndex>(TIndex from, TIndex to) =>
        (Vector.GreaterThanOrEqual(Vector<TIndex>.Indices, Vector.Create(from))
            & Vector.LessThan(Vector<TIndex>.Indices, Vector.Create(to))).As<TIndex, T>();

    [MethodImpl(AggressiveInlining)]
    private static VectorLanes<T> From<TFrom>(Vector<TFrom> bits) => new(bits.As<TFrom, T>());

    [MethodImpl(AggressiveInlining)]
    private static Vector256<byte> MiddleHalves(VectorLanes<T> x, VectorLanes<T> y) =>
        Avx2.Permute2x128(x.value.AsVector256().AsByte(), y.value.AsVector256().AsByte(), 0x21);

    // The 16 bytes that start `offset` bytes into x, y. A shuffle gives zero for an index out of range.
    [MethodImpl(AggressiveInlining)]
    private static VectorLanes<T> Straddle128(VectorLanes<T> x, VectorLanes<T> y, int offset)
    {
        Vector128<byte> indices = Vector128<byte>.Indices + Vector128.Create((byte)offset);
        return From((Vector128.Shuffle(x.value.AsVector128().AsByte(), indices)
            | Vector128.Shuffle(y.value.AsVector128().AsByte(), indices - Vector128.Create((byte)16))).AsVector());
    }

    // Transposes each 2 by 2 block of doubles in the rows x and y.
    [MethodImpl(AggressiveInlining)]
    private static (VectorLanes<T>, VectorLanes<T>) Transpose(VectorLanes<T> x, VectorLanes<T> y) => IsAvx2
        ? (From(Avx.UnpackLow(x.Doubles.AsVector256(), y.Doubles.AsVector256()).AsVector()),
           From(Avx.UnpackHigh(x.Doubles.AsVector256(), y.Doubles.AsVector256()).AsVector()))
        : (From(x.Doubles.WithElement(1, y.Doubles[0])), From(y.Doubles.WithElement(0, x.Doubles[1])));

    [MethodImpl(AggressiveInlining)]
    private static VectorLanes<T> SwapMiddleLanes(VectorLanes<T> x) =>
        IsAvx2 ? From(Avx2.Permute4x64(x.Doubles.AsVector256(), 0b11_01_10_00).AsVector()) : x;
}
