using FastFred.Precision;

namespace FastFred.Kernels;

/// <summary>
/// Double-doubles held as a vector of high parts and a vector of low parts, with the branch-free algorithms of
/// <see cref="DoubleDouble"/>. An overflow gives NaN here, which the kernels report like an infinity.
/// </summary>
/// <typeparam name="T">
/// Always <see cref="DoubleDouble"/>; a parameter so that generic callers can name the type.
/// </typeparam>
/// <typeparam name="TPart">The lanes of each part.</typeparam>
internal readonly struct DoubleDoubleLanes<T, TPart>(TPart high, TPart low) : ILanes<DoubleDoubleLanes<T, TPart>, T>
    where TPart : struct, IHardwareLanes<TPart, double>
{
    private readonly TPart high = high, low = low;

    public static int Count => TPart.Count;

    public static DoubleDoubleLanes<T, TPart> Zero => default;

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> operator +(DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y)
    {
        // Summing the low parts exactly too keeps the result accurate when the high parts cancel.
        var highs = TwoSum(x.high, y.high);
        var lows = TwoSum(x.low, y.low);
        var sum = FastTwoSum(highs.high, highs.low + lows.high);
        return FastTwoSum(sum.high, sum.low + lows.low);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> operator -(
        DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y) =>
        x + new DoubleDoubleLanes<T, TPart>(TPart.Zero - y.high, TPart.Zero - y.low);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> operator *(DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y)
    {
        var product = LooseProduct(x, y);
        return FastTwoSum(product.high, product.low);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> MultiplyAdd(
        DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y, DoubleDoubleLanes<T, TPart> z)
    {
        // The product is already in error by about 2⁻¹⁰⁵ |xy|, so adding the low parts exactly would gain nothing.
        var product = LooseProduct(x, y);
        var highs = TwoSum(product.high, z.high);
        return FastTwoSum(highs.high, highs.low + (product.low + z.low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> MultiplySubtract(
        DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y, DoubleDoubleLanes<T, TPart> z) =>
        MultiplyAdd(x, y, new(TPart.Zero - z.high, TPart.Zero - z.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> Broadcast(T value)
    {
        DoubleDouble number = Unsafe.BitCast<T, DoubleDouble>(value);
        return new(TPart.Broadcast(number.High), TPart.Broadcast(number.Low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> Load(ref T source, nint index)
    {
        ref double parts = ref Unsafe.As<T, double>(ref Unsafe.Add(ref source, index));
        (TPart high, TPart low) = TPart.Unzip(TPart.Load(ref parts, 0), TPart.Load(ref parts, Count));
        return new(high, low);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> Preceding(
        DoubleDoubleLanes<T, TPart> before, DoubleDoubleLanes<T, TPart> x) =>
        new(TPart.Preceding(before.high, x.high), TPart.Preceding(before.low, x.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> Following(
        DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> after) =>
        new(TPart.Following(x.high, after.high), TPart.Following(x.low, after.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart> Select(
        int from, int to, DoubleDoubleLanes<T, TPart> inside, DoubleDoubleLanes<T, TPart> outside) =>
        new(TPart.Select(from, to, inside.high, outside.high), TPart.Select(from, to, inside.low, outside.low));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index)
    {
        ref double parts = ref Unsafe.As<T, double>(ref Unsafe.Add(ref destination, index));
        (TPart first, TPart second) = TPart.Zip(high, low);
        first.Store(ref parts, 0);
        second.Store(ref parts, Count);
    }

    [MethodImpl(AggressiveInlining)]
    public DoubleDoubleLanes<T, TPart> SwapPairs() => new(high.SwapPairs(), low.SwapPairs());

    [MethodImpl(AggressiveInlining)]
    public T Sum() => Sum(this);

    // Each round adds neighbouring lanes and packs the sums to the front.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T Sum(DoubleDoubleLanes<T, TPart> x)
    {
        for (int count = Count; count > 1; count /= 2)
        {
            (TPart evenHigh, TPart oddHigh) = TPart.Unzip(x.high, TPart.Zero);
            (TPart evenLow, TPart oddLow) = TPart.Unzip(x.low, TPart.Zero);
            x = new DoubleDoubleLanes<T, TPart>(evenHigh, evenLow) + new DoubleDoubleLanes<T, TPart>(oddHigh, oddLow);
        }

        return Unsafe.BitCast<DoubleDouble, T>(new DoubleDouble(x.high.Sum(), x.low.Sum()));
    }

    [MethodImpl(AggressiveInlining)]
    private static DoubleDoubleLanes<T, TPart> TwoSum(TPart a, TPart b)
    {
        TPart sum = a + b, fromB = sum - a;
        return new(sum, (a - (sum - fromB)) + (b - fromB));
    }

    [MethodImpl(AggressiveInlining)]
    private static DoubleDoubleLanes<T, TPart> FastTwoSum(TPart larger, TPart smaller)
    {
        TPart sum = larger + smaller;
        return new(sum, smaller - (sum - larger));
    }

    // The product before it is normalised, which an addition that follows does anyway.
    [MethodImpl(AggressiveInlining)]
    private static DoubleDoubleLanes<T, TPart> LooseProduct(
        DoubleDoubleLanes<T, TPart> x, DoubleDoubleLanes<T, TPart> y)
    {
        TPart product = x.high * y.high, error = TPart.FusedMultiplySubtract(x.high, y.high, product);
        return new(product, TPart.MultiplyAdd(x.high, y.low, TPart.MultiplyAdd(x.low, y.high, error)));
    }
}
