using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FastFred.Kernels.Simd;

/// <summary>8 doubles or 16 floats, on AVX-512.</summary>
internal readonly struct Vector512Lanes<T>(Vector512<T> value) : IHardwareLanes<Vector512Lanes<T>, T>
{
    private readonly Vector512<T> value = value;

    public static int Count => Vector512<T>.Count;

    public static Vector512Lanes<T> Zero => default;

    public T First => value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> operator +(Vector512Lanes<T> x, Vector512Lanes<T> y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> operator -(Vector512Lanes<T> x, Vector512Lanes<T> y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> operator *(Vector512Lanes<T> x, Vector512Lanes<T> y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> operator /(Vector512Lanes<T> x, Vector512Lanes<T> y) => new(x.value / y.value);

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> MultiplyAdd(Vector512Lanes<T> x, Vector512Lanes<T> y, Vector512Lanes<T> z) => new(
        typeof(T) == typeof(double)
            ? Avx512F.FusedMultiplyAdd(x.value.AsDouble(), y.value.AsDouble(), z.value.AsDouble()).As<double, T>()
            : Avx512F.FusedMultiplyAdd(x.value.AsSingle(), y.value.AsSingle(), z.value.AsSingle()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> MultiplySubtract(Vector512Lanes<T> x, Vector512Lanes<T> y, Vector512Lanes<T> z) =>
        typeof(T) == typeof(double)
            ? FusedMultiplySubtract(x, y, z)
            : From(Avx512F.FusedMultiplySubtract(x.value.AsSingle(), y.value.AsSingle(), z.value.AsSingle()));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> FusedMultiplySubtract(
        Vector512Lanes<T> x, Vector512Lanes<T> y, Vector512Lanes<T> z) =>
        new(Avx512F.FusedMultiplySubtract(x.value.AsDouble(), y.value.AsDouble(), z.value.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Broadcast(T value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Load(ref T source, nint index) =>
        new(Vector512.LoadUnsafe(ref source, (nuint)index));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Select(int from, int to, Vector512Lanes<T> inside, Vector512Lanes<T> outside) =>
        new(Vector512.ConditionalSelect(Mask(from, to), inside.value, outside.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Blend(
        Vector512Lanes<T> mask, Vector512Lanes<T> inside, Vector512Lanes<T> outside) =>
        new(Vector512.ConditionalSelect(mask.value, inside.value, outside.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Splice(Vector512Lanes<T> early, nint lane, Vector512Lanes<T> late) => From(
        Vector512.ConditionalSelect(
            Vector512.GreaterThan(Vector512.Create((long)lane), Vector512<long>.Indices),
            early.value.As<T, long>(),
            late.value.As<T, long>()));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> IfLess(
        Vector512Lanes<T> x, Vector512Lanes<T> y, Vector512Lanes<T> then, Vector512Lanes<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(x.value, y.value), then.value, otherwise.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> Mask(int from, int to) =>
        typeof(T) == typeof(double) ? Mask<long>(from, to) : Mask<int>(from, to);

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Preceding(Vector512Lanes<T> before, Vector512Lanes<T> x) =>
        new(Preceding(before.value, x.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512Lanes<T> Following(Vector512Lanes<T> x, Vector512Lanes<T> after) =>
        new(Following(x.value, after.value));

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> Preceding(Vector512<T> before, Vector512<T> x) => typeof(T) == typeof(double)
        ? Avx512F.AlignRight64(x.AsInt64(), before.AsInt64(), 7).As<long, T>()
        : Avx512F.AlignRight32(x.AsInt32(), before.AsInt32(), 15).As<int, T>();

    [MethodImpl(AggressiveInlining)]
    public static Vector512<T> Following(Vector512<T> x, Vector512<T> after) => typeof(T) == typeof(double)
        ? Avx512F.AlignRight64(after.AsInt64(), x.AsInt64(), 1).As<long, T>()
        : Avx512F.AlignRight32(after.AsInt32(), x.AsInt32(), 1).As<int, T>();

    [MethodImpl(AggressiveInlining)]
    public static (Vector512Lanes<T> Even, Vector512Lanes<T> Odd) Unzip(
        Vector512Lanes<T> first, Vector512Lanes<T> second) =>
        (Pick(first, second, Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14)),
         Pick(first, second, Vector512.Create(1L, 3, 5, 7, 9, 11, 13, 15)));

    [MethodImpl(AggressiveInlining)]
    public static (Vector512Lanes<T> First, Vector512Lanes<T> Second) Zip(
        Vector512Lanes<T> even, Vector512Lanes<T> odd) =>
        (Pick(even, odd, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11)),
         Pick(even, odd, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15)));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index) => value.StoreUnsafe(ref destination, (nuint)index);

    [MethodImpl(AggressiveInlining)]
    public Vector512Lanes<T> SwapPairs() => typeof(T) == typeof(double)
        ? From(Avx512F.Permute2x64(value.AsDouble(), 0b01_01_01_01))
        : From(Avx512F.Permute4x32(value.AsSingle(), 0b10_11_00_01));

    [MethodImpl(AggressiveInlining)]
    public T Sum()
    {
        // Folding halves takes a third of the instructions of Vector512.Sum.
        Vector256<T> half = value.GetLower() + value.GetUpper();
        return Vector128.Sum(half.GetLower() + half.GetUpper());
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<T> Mask<TIndex>(TIndex from, TIndex to) =>
        (Vector512.GreaterThanOrEqual(Vector512<TIndex>.Indices, Vector512.Create(from))
            & Vector512.LessThan(Vector512<TIndex>.Indices, Vector512.Create(to))).As<TIndex, T>();

    [MethodImpl(AggressiveInlining)]
    private static Vector512Lanes<T> From<TFrom>(Vector512<TFrom> bits) => new(bits.As<TFrom, T>());

    [MethodImpl(AggressiveInlining)]
    private static Vector512Lanes<T> Pick(Vector512Lanes<T> x, Vector512Lanes<T> y, Vector512<long> lanes) =>
        new(Avx512F.PermuteVar8x64x2(x.value.AsDouble(), lanes, y.value.AsDouble()).As<double, T>());
}
