namespace FastFred.Kernels.Simd;

/// <summary>One number of any type.</summary>
internal readonly struct ScalarLanes<T>(T value) : ILanes<ScalarLanes<T>, T>
    where T : INumber<T>
{
    private readonly T value = value;

    public static int Count => 1;

    public static ScalarLanes<T> Zero => new(T.Zero);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> operator +(ScalarLanes<T> x, ScalarLanes<T> y) => new(x.value + y.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> operator -(ScalarLanes<T> x, ScalarLanes<T> y) => new(x.value - y.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> operator *(ScalarLanes<T> x, ScalarLanes<T> y) => new(x.value * y.value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> MultiplyAdd(ScalarLanes<T> x, ScalarLanes<T> y, ScalarLanes<T> z) =>
        new(T.MultiplyAddEstimate(x.value, y.value, z.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> MultiplySubtract(ScalarLanes<T> x, ScalarLanes<T> y, ScalarLanes<T> z) =>
        new(T.MultiplyAddEstimate(x.value, y.value, -z.value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> Broadcast(T value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> Load(ref T source, nint index) => new(Unsafe.Add(ref source, index));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> Preceding(ScalarLanes<T> before, ScalarLanes<T> x) => before;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> Following(ScalarLanes<T> x, ScalarLanes<T> after) => after;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLanes<T> Select(int from, int to, ScalarLanes<T> inside, ScalarLanes<T> outside) =>
        from <= 0 && to > 0 ? inside : outside;

    [MethodImpl(AggressiveInlining)]
    public void Store(ref T destination, nint index) => Unsafe.Add(ref destination, index) = value;

    [MethodImpl(AggressiveInlining)]
    public ScalarLanes<T> SwapPairs() => throw new NotSupportedException();

    [MethodImpl(AggressiveInlining)]
    public T Sum() => value;
}
