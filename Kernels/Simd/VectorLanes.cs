using System.Diagnostics.CodeAnalysis;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace FastFred.Kernels.Simd;

/// <summary>Doubles or floats in a <see cref="Vector{T}"/>: 256 bits on AVX2, and 128 bits on SSE and Arm.</summary>
internal readonly struct VectorLanes<T>(Vector<T> value) : IHardwareLanes<VectorLanes<T>, T>
{
    private readonly Vector<T> value = value;

    public static int Count => Vector<T>.Count;

    public static VectorLanes<T> Zero => default;

    public T First => value.ToScalar();

    private Vector<double> Doubles => value.As<T, double>();

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator +(VectorLanes<T> x, VectorLanes<T> y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator -(VectorLanes<T> x, VectorLanes<T> y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator *(VectorLanes<T> x, VectorLanes<T> y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> operator /(VectorLanes<T> x, VectorLanes<T> y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> MultiplyAdd(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) => new(
        typeof(T) == typeof(double)
            ? Vector.MultiplyAddEstimate(x.value.As<T, double>(), y.value.As<T, double>(), z.value.As<T, double>())
                .As<double, T>()
            : Vector.MultiplyAddEstimate(x.value.As<T, float>(), y.value.As<T, float>(), z.value.As<T, float>())
                .As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> MultiplySubtract(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) =>
        typeof(T) == typeof(double) && Fma.IsSupported
            ? FusedMultiplySubtract(x, y, z)
            : MultiplyAdd(x, y, new(-z.value));

    // Here and below, a condition that the JIT folds only after inlining would spend its budget on both branches.
    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> FusedMultiplySubtract(VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> z) => new(
        (Fma.IsSupported && Vector<byte>.Count == 32
            ? Fma.MultiplySubtract(
                x.value.AsVector256().AsDouble(), y.value.AsVector256().AsDouble(), z.value.AsVector256().AsDouble())
                .AsVector()
            : Fma.IsSupported || AdvSimd.Arm64.IsSupported
                ? Vector.FusedMultiplyAdd(x.value.As<T, double>(), y.value.As<T, double>(), -z.value.As<T, double>())
                : SplitProductMinus(x.Doubles, y.Doubles, z.Doubles)).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Broadcast(T value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Load(ref T source, nint index) => new(Vector.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Select(int from, int to, VectorLanes<T> inside, VectorLanes<T> outside) =>
        new(Vector.ConditionalSelect(Mask(from, to), inside.value, outside.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Blend(VectorLanes<T> mask, VectorLanes<T> inside, VectorLanes<T> outside) =>
        new(Vector.ConditionalSelect(mask.value, inside.value, outside.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Splice(VectorLanes<T> early, nint lane, VectorLanes<T> late) => From(
        Vector.ConditionalSelect(
            Vector.GreaterThan(Vector.Create((long)lane), Vector<long>.Indices),
            early.value.As<T, long>(),
            late.value.As<T, long>()));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> IfLess(
        VectorLanes<T> x, VectorLanes<T> y, VectorLanes<T> then, VectorLanes<T> otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan(x.value, y.value), then.value, otherwise.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> Mask(int from, int to) =>
        typeof(T) == typeof(double) ? Mask<long>(from, to) : Mask<int>(from, to);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Preceding(VectorLanes<T> before, VectorLanes<T> x) =>
        new(Preceding(before.value, x.value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes<T> Following(VectorLanes<T> x, VectorLanes<T> after) =>
        new(Following(x.value, after.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> Preceding(Vector<T> before, Vector<T> x) =>
        typeof(T) == typeof(double) ? Straddle(before, x, 8, isLate: true) : Straddle(before, x, 12, isLate: true);

    [MethodImpl(AggressiveInlining)]
    public static Vector<T> Following(Vector<T> x, Vector<T> after) =>
        typeof(T) == typeof(double) ? Straddle(x, after, 8, isLate: false) : Straddle(x, after, 4, isLate: false);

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
        : Vector<byte>.Count == 32 ? From(Avx.Permute(value.AsVector256().AsDouble(), 0b01_01).AsVector())
        : From(Vector128.Shuffle(Doubles.AsVector128(), Vector128.Create(1, 0)).AsVector());

    [MethodImpl(AggressiveInlining)]
    public T Sum() => Vector.Sum(value);

    [MethodImpl(AggressiveInlining)]
    private static Vector<T> Mask<TIndex>(TIndex from, TIndex to) =>
        (Vector.GreaterThanOrEqual(Vector<TIndex>.Indices, Vector.Create(from))
            & Vector.LessThan(Vector<TIndex>.Indices, Vector.Create(to))).As<TIndex, T>();

    [MethodImpl(AggressiveInlining)]
    private static VectorLanes<T> From<TFrom>(Vector<TFrom> bits) => new(bits.As<TFrom, T>());

    // The vector that starts this many bytes into x, y, or 16 more if it is late and the vectors have 32. A portable
    // shuffle would run in software under NativeAOT.
    [MethodImpl(AggressiveInlining)]
    private static Vector<T> Straddle(Vector<T> x, Vector<T> y, [ConstantExpected(Max = 15)] byte bytes, bool isLate)
    {
        if (Vector<byte>.Count == 16)
        {
            return (Ssse3.IsSupported
                ? Ssse3.AlignRight(y.AsVector128().AsByte(), x.AsVector128().AsByte(), bytes)
                : AdvSimd.ExtractVector128(x.AsVector128().AsByte(), y.AsVector128().AsByte(), bytes))
                .As<byte, T>().AsVector();
        }

        Vector256<byte> middle = Avx2.Permute2x128(x.AsVector256().AsByte(), y.AsVector256().AsByte(), 0x21);
        return (isLate
            ? Avx2.AlignRight(y.AsVector256().AsByte(), middle, bytes)
            : Avx2.AlignRight(middle, x.AsVector256().AsByte(), bytes)).As<byte, T>().AsVector();
    }

    // Dekker's product. The leading halves are rounded as integers, which cannot overflow as a multiple would.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SplitProductMinus(Vector<double> x, Vector<double> y, Vector<double> z)
    {
        Vector<long> half = Vector.Create(1L << 26), leading = Vector.Create(-1L << 27);
        Vector<double> xHigh = ((x.As<double, long>() + half) & leading).As<long, double>(), xLow = x - xHigh;
        Vector<double> yHigh = ((y.As<double, long>() + half) & leading).As<long, double>(), yLow = y - yHigh;
        return xHigh * yHigh - z + xHigh * yLow + xLow * yHigh + xLow * yLow;
    }

    // Transposes each 2 by 2 block of doubles in the rows x and y.
    [MethodImpl(AggressiveInlining)]
    private static (VectorLanes<T>, VectorLanes<T>) Transpose(VectorLanes<T> x, VectorLanes<T> y) =>
        Vector<byte>.Count == 32
        ? (From(Avx.UnpackLow(x.value.AsVector256().AsDouble(), y.value.AsVector256().AsDouble()).AsVector()),
           From(Avx.UnpackHigh(x.value.AsVector256().AsDouble(), y.value.AsVector256().AsDouble()).AsVector()))
        : (From(x.Doubles.WithElement(1, y.Doubles[0])), From(y.Doubles.WithElement(0, x.Doubles[1])));

    [MethodImpl(AggressiveInlining)]
    private static VectorLanes<T> SwapMiddleLanes(VectorLanes<T> x) => Vector<byte>.Count == 32
        ? From(Avx2.Permute4x64(x.value.AsVector256().AsDouble(), 0b11_01_10_00).AsVector())
        : x;
}
