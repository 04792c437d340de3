using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastFred.Operators;

/// <summary>
/// The loops of <see cref="Vectors{TScalar, T}"/> for real and complex doubles. Each handles the entries that fill
/// whole registers and returns their number; the caller has checked the lengths and finishes the rest.
/// </summary>
internal static class VectorLoops<TScalar, T, TVector>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
    where TVector : struct, IDoubleVector<TVector>
{
    private static int Parts => TScalar.IsComplex ? 2 : 1;

    public static int AddScaled(TScalar factor, ReadOnlySpan<TScalar> x, Span<TScalar> y)
    {
        var a = new Factor(factor);
        ref double source = ref First(x), target = ref First(y);
        nint end = WholeRegisters(x);
        for (nint i = 0; i < end; i += TVector.Count)
            a.MultiplyAdd(TVector.Load(in source, i), TVector.Load(in target, i)).Store(ref target, i);
        return (int)end / Parts;
    }

    public static int Scale(TScalar factor, Span<TScalar> x)
    {
        var a = new Factor(factor);
        ref double target = ref First(x);
        nint end = WholeRegisters(x);
        for (nint i = 0; i < end; i += TVector.Count)
            a.MultiplyAdd(TVector.Load(in target, i), default).Store(ref target, i);
        return (int)end / Parts;
    }

    public static int Rotate(T cosine, TScalar sine, Span<TScalar> x, Span<TScalar> y)
    {
        TVector c = TVector.Broadcast(double.CreateTruncating(cosine));
        Factor s = new(sine), back = new(-sine.Conjugate());
        ref double first = ref First(x), second = ref First(y);
        nint end = WholeRegisters(x);
        for (nint i = 0; i < end; i += TVector.Count)
        {
            TVector u = TVector.Load(in first, i), v = TVector.Load(in second, i);
            s.MultiplyAdd(v, c * u).Store(ref first, i);
            back.MultiplyAdd(u, c * v).Store(ref second, i);
        }

        return (int)end / Parts;
    }

    public static int Dot(ReadOnlySpan<TScalar> x, ReadOnlySpan<TScalar> y, out TScalar sum)
    {
        ref double left = ref First(x), right = ref First(y);
        nint end = WholeRegisters(x), i = 0;
        // Two sums for each part overlap the latency of the additions.
        TVector real = default, imaginary = default, nextReal = default, nextImaginary = default;
        for (; i + TVector.Count < end; i += 2 * TVector.Count)
        {
            AddProduct(ref left, ref right, i, ref real, ref imaginary);
            AddProduct(ref left, ref right, i + TVector.Count, ref nextReal, ref nextImaginary);
        }

        if (i < end)
            AddProduct(ref left, ref right, i, ref real, ref imaginary);
        double crossed = TScalar.IsComplex ? ((imaginary + nextImaginary) * TVector.BroadcastPair(1, -1)).Sum() : 0;
        sum = TScalar.FromParts(T.CreateTruncating((real + nextReal).Sum()), T.CreateTruncating(crossed));
        return (int)end / Parts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct(ref double x, ref double y, nint index, ref TVector real, ref TVector imaginary)
    {
        TVector u = TVector.Load(in x, index), v = TVector.Load(in y, index);
        real = TVector.MultiplyAdd(u, v, real);
        if (TScalar.IsComplex)
            imaginary = TVector.MultiplyAdd(u, v.SwapPairs(), imaginary);
    }

    private static nint WholeRegisters(ReadOnlySpan<TScalar> x) => (x.Length * Parts) & -TVector.Count;

    private static ref double First(ReadOnlySpan<TScalar> x) =>
        ref Unsafe.As<TScalar, double>(ref MemoryMarshal.GetReference(x));

    /// <summary>A multiplier a + ib, which takes the pair (x, y) to a (x, y) + (−b, b) (y, x).</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Factor(TScalar value)
    {
        private readonly TVector real = TVector.Broadcast(double.CreateTruncating(value.Real));

        private readonly TVector imaginary = TScalar.IsComplex
            ? TVector.BroadcastPair(-double.CreateTruncating(value.Imaginary), double.CreateTruncating(value.Imaginary))
            : default;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TVector MultiplyAdd(TVector x, TVector addend) => TVector.MultiplyAdd(
            real, x, TScalar.IsComplex ? TVector.MultiplyAdd(imaginary, x.SwapPairs(), addend) : addend);
    }
}
