using FastFred.Precision;

namespace FastFred.Kernels.Simd;

/// <summary>Marks double-double lanes that normalise every result, as a long chain of operations needs.</summary>
internal readonly struct Eager;

/// <summary>Marks double-double lanes that normalise only what they store, which a sweep does at every step.</summary>
internal readonly struct Lazy;

/// <summary>
/// Double-doubles held as a vector of high parts and a vector of low parts. Unlike <see cref="DoubleDouble"/>, an
/// operation errs by a few parts in 2¹⁰⁶ of its operands rather than of its result, which halves the work. An overflow
/// gives NaN, which the kernels report like an infinity.
/// </summary>
/// <typeparam name="T">
/// Always <see cref="DoubleDouble"/>; a parameter so that generic callers can name the type.
/// </typeparam>
/// <typeparam name="TPart">The lanes of each part.</typeparam>
/// <typeparam name="TMode"><see cref="Eager"/> or <see cref="Lazy"/>.</typeparam>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct DoubleDoubleLanes<T, TPart, TMode>(TPart high, TPart low)
    : ILanes<DoubleDoubleLanes<T, TPart, TMode>, T>
    where TPart : struct, IHardwareLanes<TPart, double>
{
    private readonly TPart high = high, low = low;

    public static int Count => TPart.Count;

    public static bool IsPacked => true;

    public static DoubleDoubleLanes<T, TPart, TMode> Zero => default;

    // Knuth's exact sum of the high parts.
    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> operator +(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y)
    {
        TPart sum = x.high + y.high, fromY = sum - x.high;
        return Result(sum, (x.high - (sum - fromY)) + (y.high - fromY) + (x.low + y.low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> operator -(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y)
    {
        TPart sum = x.high - y.high, fromY = x.high - sum;
        return Result(sum, (x.high - (sum + fromY)) + (fromY - y.high) + (x.low - y.low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> operator *(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y)
    {
        TPart product = x.high * y.high;
        return Result(product, CrossTerms(x, y, TPart.FusedMultiplySubtract(x.high, y.high, product)));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> MultiplyWhole(
        DoubleDoubleLanes<T, TPart, TMode> n, DoubleDoubleLanes<T, TPart, TMode> x)
    {
        TPart product = n.high * x.high;
        return Result(product, TPart.MultiplyAdd(n.high, x.low, TPart.FusedMultiplySubtract(n.high, x.high, product)));
    }

    // One fused operation finds both the product's own error and what the sum lost of it.
    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> MultiplyAdd(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y,
        DoubleDoubleLanes<T, TPart, TMode> z)
    {
        TPart sum = x.high * y.high + z.high, fromProduct = sum - z.high;
        TPart error = (z.high - (sum - fromProduct)) + TPart.FusedMultiplySubtract(x.high, y.high, fromProduct);
        return Result(sum, error + CrossTerms(x, y, z.low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> MultiplySubtract(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y,
        DoubleDoubleLanes<T, TPart, TMode> z)
    {
        TPart sum = x.high * y.high - z.high, fromProduct = sum + z.high;
        TPart error = ((fromProduct - sum) - z.high) + TPart.FusedMultiplySubtract(x.high, y.high, fromProduct);
        return Result(sum, error + TPart.MultiplyAdd(x.high, y.low, TPart.MultiplySubtract(x.low, y.high, z.low)));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Broadcast(T value)
    {
        DoubleDouble number = Unsafe.BitCast<T, DoubleDouble>(value);
        return new(TPart.Broadcast(number.High), TPart.Broadcast(number.Low));
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Load(ref T source, nint index)
    {
        ref double parts = ref Parts(ref source, index);
        (TPart high, TPart low) = TPart.Unzip(TPart.Load(ref parts, 0), TPart.Load(ref parts, Count));
        return new(high, low);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Read(ref T line, nint index) =>
        new(TPart.Load(ref Parts(ref line, index), 0), TPart.Load(ref Parts(ref line, index), Count));

    [MethodImpl(AggressiveInlining)]
    public static void Write(DoubleDoubleLanes<T, TPart, TMode> x, ref T line, nint index)
    {
        x = x.Stored();
        x.high.Store(ref Parts(ref line, index), 0);
        x.low.Store(ref Parts(ref line, index), Count);
    }

    [MethodImpl(AggressiveInlining)]
    public static T Get(ref T line, nint index)
    {
        ref double high = ref High(ref line, index);
        return Unsafe.BitCast<DoubleDouble, T>(new DoubleDouble(high, Unsafe.Add(ref high, Count)));
    }

    [MethodImpl(AggressiveInlining)]
    public static void Set(T value, ref T line, nint index)
    {
        ref double high = ref High(ref line, index);
        high = Unsafe.BitCast<T, DoubleDouble>(value).High;
        Unsafe.Add(ref high, Count) = Unsafe.BitCast<T, DoubleDouble>(value).Low;
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Preceding(
        DoubleDoubleLanes<T, TPart, TMode> before, DoubleDoubleLanes<T, TPart, TMode> x) =>
        new(TPart.Preceding(before.high, x.high), TPart.Preceding(before.low, x.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Following(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> after) =>
        new(TPart.Following(x.high, after.high), TPart.Following(x.low, after.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> Select(
        int from, int to, DoubleDoubleLanes<T, TPart, TMode> inside, DoubleDoubleLanes<T, TPart, TMode> outside) =>
        new(TPart.Select(from, to, inside.high, outside.high), TPart.Select(from, to, inside.low, outside.low));

    [MethodImpl(AggressiveInlining)]
    public static DoubleDoubleLanes<T, TPart, TMode> IfLess(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y,
        DoubleDoubleLanes<T, TPart, TMode> then, DoubleDoubleLanes<T, TPart, TMode> otherwise) =>
        new(TPart.IfLess(x.high, y.high, then.high, otherwise.high),
            TPart.IfLess(x.high, y.high, then.low, otherwise.low));

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index)
    {
        DoubleDoubleLanes<T, TPart, TMode> x = Stored();
        (TPart first, TPart second) = TPart.Zip(x.high, x.low);
        first.Store(ref Parts(ref destination, index), 0);
        second.Store(ref Parts(ref destination, index), Count);
    }

    [MethodImpl(AggressiveInlining)]
    public DoubleDoubleLanes<T, TPart, TMode> SwapPairs() => new(high.SwapPairs(), low.SwapPairs());

    [MethodImpl(AggressiveInlining)]
    public T Sum() => Sum(high, low);

    // Each round adds neighbouring lanes and packs the sums to the front.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T Sum(TPart high, TPart low)
    {
        for (int count = Count; count > 1; count /= 2)
        {
            (TPart even, TPart odd) = TPart.Unzip(high, TPart.Zero);
            var sum = new DoubleDoubleLanes<T, TPart, Lazy>(even, low)
                + new DoubleDoubleLanes<T, TPart, Lazy>(odd, default);
            (high, low) = (sum.high, sum.low);
        }

        return Unsafe.BitCast<DoubleDouble, T>(new DoubleDouble(high.Sum(), low.Sum()));
    }

    [MethodImpl(AggressiveInlining)]
    private static ref double Parts(ref T line, nint index) =>
        ref Unsafe.As<T, double>(ref Unsafe.Add(ref line, index));

    [MethodImpl(AggressiveInlining)]
    private static ref double High(ref T line, nint index) =>
        ref Unsafe.Add(ref Parts(ref line, index & -Count), index & (Count - 1));

    [MethodImpl(AggressiveInlining)]
    private static TPart CrossTerms(
        DoubleDoubleLanes<T, TPart, TMode> x, DoubleDoubleLanes<T, TPart, TMode> y, TPart addend) =>
        TPart.MultiplyAdd(x.high, y.low, TPart.MultiplyAdd(x.low, y.high, addend));

    [MethodImpl(AggressiveInlining)]
    private static DoubleDoubleLanes<T, TPart, TMode> Result(TPart high, TPart low) =>
        typeof(TMode) == typeof(Eager) ? Normalised(high, low) : new(high, low);

    [MethodImpl(AggressiveInlining)]
    private DoubleDoubleLanes<T, TPart, TMode> Stored() =>
        typeof(TMode) == typeof(Lazy) ? Normalised(high, low) : this;

    // Dekker's exact sum.
    [MethodImpl(AggressiveInlining)]
    private static DoubleDoubleLanes<T, TPart, TMode> Normalised(TPart high, TPart low)
    {
        TPart sum = high + low;
        return new(sum, low - (sum - high));
    }
}
