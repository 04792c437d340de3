namespace FastFred.Kernels.Simd;

/// <summary>Two registers as one of twice the width, so that a whole short line can stay in registers.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct DoubledLanes<T, THalf>(THalf low, THalf high) : IMaskedLanes<DoubledLanes<T, THalf>, T>
    where THalf : struct, IMaskedLanes<THalf, T>
{
    private readonly THalf low = low, high = high;

    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => Unsafe.SizeOf<DoubledLanes<T, THalf>>() / Unsafe.SizeOf<T>();
    }

    public static DoubledLanes<T, THalf> Zero => default;

    public T First => low.First;

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> operator +(DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> y) =>
        new(x.low + y.low, x.high + y.high);

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> operator -(DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> y) =>
        new(x.low - y.low, x.high - y.high);

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> operator *(DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> y) =>
        new(x.low * y.low, x.high * y.high);

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> MultiplyAdd(
        DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> y, DoubledLanes<T, THalf> z) =>
        new(THalf.MultiplyAdd(x.low, y.low, z.low), THalf.MultiplyAdd(x.high, y.high, z.high));

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> MultiplySubtract(
        DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> y, DoubledLanes<T, THalf> z) =>
        new(THalf.MultiplySubtract(x.low, y.low, z.low), THalf.MultiplySubtract(x.high, y.high, z.high));

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Broadcast(T value)
    {
        THalf half = THalf.Broadcast(value);
        return new(half, half);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Load(ref T source, nint index) =>
        new(THalf.Load(ref source, index), THalf.Load(ref source, index + THalf.Count));

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Preceding(DoubledLanes<T, THalf> before, DoubledLanes<T, THalf> x) =>
        new(THalf.Preceding(before.high, x.low), THalf.Preceding(x.low, x.high));

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Following(DoubledLanes<T, THalf> x, DoubledLanes<T, THalf> after) =>
        new(THalf.Following(x.low, x.high), THalf.Following(x.high, after.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Select(
        int from, int to, DoubledLanes<T, THalf> inside, DoubledLanes<T, THalf> outside) =>
        Blend(Masks<T, DoubledLanes<T, THalf>>.Between(from, to), inside, outside);

    [MethodImpl(AggressiveInlining)]
    public static DoubledLanes<T, THalf> Blend(
        DoubledLanes<T, THalf> mask, DoubledLanes<T, THalf> inside, DoubledLanes<T, THalf> outside) =>
        new(THalf.Blend(mask.low, inside.low, outside.low), THalf.Blend(mask.high, inside.high, outside.high));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index)
    {
        low.Store(ref destination, index);
        high.Store(ref destination, index + THalf.Count);
    }

    [MethodImpl(AggressiveInlining)]
    public DoubledLanes<T, THalf> SwapPairs() => new(low.SwapPairs(), high.SwapPairs());

    [MethodImpl(AggressiveInlining)]
    public T Sum() => (low + high).Sum();
}
