using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>sum += weight · line</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct AddScaled<T, TLanes>(TLanes weight, ref T sum) : ISink<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly ref T sum = ref sum;

    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes entries, nint index) =>
        TLanes.Write(TLanes.MultiplyAdd(weight, entries, TLanes.Read(ref sum, index)), ref sum, index);
}

/// <summary>The dot product of the line with a vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct Dot<T, TLanes>(ref T vector) : ISink<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly ref T vector = ref vector;

    // Two sums take turns, since one hardware multiply-add takes longer than a pass of the loop.
    private TLanes idle = TLanes.Zero, busy = TLanes.Zero;

    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes entries, nint index)
    {
        TLanes sum = TLanes.MultiplyAdd(entries, TLanes.Read(ref vector, index), idle);
        if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
        {
            idle = busy;
            busy = sum;
        }
        else
        {
            idle = sum;
        }
    }

    /// <summary>The sum in each lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly TLanes Totals() => typeof(T) == typeof(double) || typeof(T) == typeof(float) ? idle + busy : idle;

    [MethodImpl(AggressiveInlining)]
    public readonly T Total() =>
        typeof(T) == typeof(double) || typeof(T) == typeof(float) ? (idle + busy).Sum() : idle.Sum();
}

/// <summary>sum += first weight · first line + second weight · second line</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct AddTwoScaled<T, TLanes>(T firstWeight, T secondWeight, ref T sum) : IPairedSink<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes one = TLanes.Broadcast(firstWeight), two = TLanes.Broadcast(secondWeight);
    private readonly ref T sum = ref sum;

    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes first, TLanes second, nint index) => TLanes.Write(
        TLanes.MultiplyAdd(two, second, TLanes.MultiplyAdd(one, first, TLanes.Read(ref sum, index))), ref sum, index);
}

/// <summary>The dot products of two lines with a vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal ref struct TwoDots<T, TLanes>(ref T vector) : IPairedSink<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    public TLanes First = TLanes.Zero, Second = TLanes.Zero;

    private readonly ref T vector = ref vector;

    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes first, TLanes second, nint index)
    {
        TLanes factor = TLanes.Read(ref vector, index);
        First = TLanes.MultiplyAdd(first, factor, First);
        Second = TLanes.MultiplyAdd(second, factor, Second);
    }
}

/// <summary>Writes the line to memory.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct Copy<T, TLanes>(ref T destination, nint firstIndex) : ISink<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly ref T destination = ref destination;

    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes entries, nint index) => entries.Store(ref destination, index - firstIndex);
}

/// <summary>For a line that is needed only by the next step.</summary>
internal readonly struct Discard<TLanes> : ISink<TLanes>
{
    [MethodImpl(AggressiveInlining)]
    public void Add(TLanes entries, nint index)
    {
    }
}
