using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastFred.Operators;

/// <summary>
/// Several complex vectors side by side, so that a row, one entry of each, fills four registers. One pass over a
/// matrix then serves them all, and a triangular solve is bound by arithmetic rather than by memory.
/// </summary>
internal sealed class Panel<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int CacheLine = 64;

    private readonly T[] parts;
    private readonly int start;
    private readonly int length;

    public Panel(int rows)
    {
        // A load that straddles two cache lines costs as much as two.
        parts = GC.AllocateArray<T>(2 * Width * rows + CacheLine / sizeof(double), pinned: Width > 1);
        if (Width > 1)
            start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(parts, 0) & (CacheLine - 1)) / sizeof(double);
        length = 2 * Width * rows;
    }

    /// <summary>The number of vectors.</summary>
    public static int Width => typeof(T) != typeof(double) || !Vector.IsHardwareAccelerated ? 1
        : 2 * (Vector512.IsHardwareAccelerated ? WideVector.Count : NativeVector.Count);

    private Span<ComplexNumber<T>> Entries => MemoryMarshal.Cast<T, ComplexNumber<T>>(parts.AsSpan(start, length));

    public Span<ComplexNumber<T>> Row(int row) => Entries.Slice(row * Width, Width);

    public void Write(int lane, ReadOnlySpan<ComplexNumber<T>> vector)
    {
        Span<ComplexNumber<T>> entries = Entries;
        for (int row = 0; row < vector.Length; row++)
            entries[row * Width + lane] = vector[row];
    }

    public void Read(int lane, Span<ComplexNumber<T>> vector)
    {
        Span<ComplexNumber<T>> entries = Entries;
        for (int row = 0; row < vector.Length; row++)
            vector[row] = entries[row * Width + lane];
    }

    /// <summary>Adds to one row the rows from <paramref name="first"/> on, each times its weight.</summary>
    public void Accumulate(int row, int first, ReadOnlySpan<ComplexNumber<T>> weights)
    {
        Span<ComplexNumber<T>> target = Row(row), source = Entries.Slice(first * Width, weights.Length * Width);
        if (Width == 1)
        {
            for (int j = 0; j < weights.Length; j++)
                target[0] += weights[j] * source[j];
        }
        else if (Vector512.IsHardwareAccelerated)
            Accumulate<WideVector>(Doubles(weights), ref First(source), ref First(target));
        else
            Accumulate<NativeVector>(Doubles(weights), ref First(source), ref First(target));
    }

    private static ReadOnlySpan<double> Doubles(ReadOnlySpan<ComplexNumber<T>> x) =>
        MemoryMarshal.Cast<ComplexNumber<T>, double>(x);

    private static ref double First(ReadOnlySpan<ComplexNumber<T>> x) => ref MemoryMarshal.GetReference(Doubles(x));

    // The real and imaginary parts of the weights are summed apart, as a and b, so the loop needs no shuffles. Its
    // eight sums hide the latency of two multiply-add units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate<TVector>(ReadOnlySpan<double> weights, ref double source, ref double target)
        where TVector : struct, IDoubleVector<TVector>
    {
        int count = TVector.Count;
        TVector a0 = default, a1 = default, a2 = default, a3 = default;
        TVector b0 = default, b1 = default, b2 = default, b3 = default;
        for (int j = 0; j + 1 < weights.Length; j += 2, source = ref Unsafe.Add(ref source, 4 * count))
        {
            TVector real = TVector.Broadcast(weights[j]), imaginary = TVector.Broadcast(weights[j + 1]);
            AddProducts(real, imaginary, TVector.Load(in source, 0), ref a0, ref b0);
            AddProducts(real, imaginary, TVector.Load(in source, count), ref a1, ref b1);
            AddProducts(real, imaginary, TVector.Load(in source, 2 * count), ref a2, ref b2);
            AddProducts(real, imaginary, TVector.Load(in source, 3 * count), ref a3, ref b3);
        }

        AddSum(a0, b0, ref target, 0);
        AddSum(a1, b1, ref target, count);
        AddSum(a2, b2, ref target, 2 * count);
        AddSum(a3, b3, ref target, 3 * count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts<TVector>(TVector real, TVector imaginary, TVector x, ref TVector a, ref TVector b)
        where TVector : struct, IDoubleVector<TVector>
    {
        a = TVector.MultiplyAdd(real, x, a);
        b = TVector.MultiplyAdd(imaginary, x, b);
    }

    // target += a + ib.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSum<TVector>(TVector a, TVector b, ref double target, nint index)
        where TVector : struct, IDoubleVector<TVector> =>
        TVector.MultiplyAdd(b.SwapPairs(), TVector.BroadcastPair(-1, 1), a + TVector.Load(in target, index))
            .Store(ref target, index);
}
