using FastFred.Kernels.Simd;
using Doubles = System.Numerics.Vector<double>;

namespace FastFred.Kernels.Numbers;

/// <summary>The exponential and the logarithm of a few dozen numbers at once, each to within a rounding.</summary>
/// <remarks>
/// TensorPrimitives has both, but a program runs for seconds before the JIT has optimised all its layers, and until
/// then they take half the time of a convolution on the whole line.
/// </remarks>
internal static class RowFunctions
{
    // The first part of ln 2 has so few bits that its multiples are exact.
    private const double Ln2High = 0.693145751953125, Ln2Low = 1.4286068203094173e-6;

    // A whole number that is added to this lands in the last bits, where an exponent is to be read or written.
    private const double Shifter = 1L << 52;

    /// <summary>Replaces each x by exp(x − shift).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Exp<T>(Span<T> row, T shift)
        where T : IFloatingPointIeee754<T>
    {
        int whole = InVectors<T>(row.Length);
        for (nint i = 0; i < whole; i += Vector<T>.Count)
            Exp((row.VectorAt(i) - new Vector<T>(shift)).As<T, double>()).As<double, T>().StoreAt(row, i);
        foreach (ref T x in row[whole..])
            x = T.Exp(x - shift);
    }

    /// <summary>Replaces each x by log(x/divisor), where every quotient is a normal positive number.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Log<T>(Span<T> row, T divisor)
        where T : IFloatingPointIeee754<T>
    {
        int whole = InVectors<T>(row.Length);
        for (nint i = 0; i < whole; i += Vector<T>.Count)
            Log((row.VectorAt(i) / divisor).As<T, double>()).As<double, T>().StoreAt(row, i);
        foreach (ref T x in row[whole..])
            x = T.Log(x / divisor);
    }

    /// <summary>2ᵏ, for whole k in the normal range.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles PowerOfTwo(Doubles k) =>
        ((k + new Doubles(Shifter + 1023)).As<double, long>() << 52).As<long, double>();

    /// <summary>(exp(r) − 1 − r − r²/2 − r³/6)/r⁴, for |r| up to half of ln 2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles ExpRemainder(Doubles r)
    {
        Doubles square = r * r, fourth = square * square;
        Doubles last = Vector.MultiplyAddEstimate(square, Terms(r, 87178291200, 15), Terms(r, 479001600, 13));
        Doubles middle = Vector.MultiplyAddEstimate(square, Terms(r, 3628800, 11), Terms(r, 40320, 9));
        Doubles first = Vector.MultiplyAddEstimate(square, Terms(r, 720, 7), Terms(r, 24, 5));
        return Vector.MultiplyAddEstimate(fourth, Vector.MultiplyAddEstimate(fourth, last, middle), first);
    }

    /// <summary>
    /// With x = 2ᵏ (1 + f) and s = f/(2 + f), the logarithm of 1 + f is f − s (f − 2s²/3 − 2s⁴/5 − …).
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Doubles Log(Doubles x)
    {
        Vector<long> bits = x.As<double, long>(), biased = (x * 1.4142135623730951).As<double, long>() >>> 52;
        Doubles k = (biased | new Doubles(Shifter).As<double, long>()).As<long, double>() - new Doubles(Shifter + 1023);
        Doubles f = (bits - (biased - new Vector<long>(1023) << 52)).As<long, double>() - Doubles.One;
        Doubles s = f / (f + new Doubles(2)), z = s * s, square = z * z, fourth = square * square;
        Doubles series = Vector.MultiplyAddEstimate(square, Odd(z, 15), Odd(z, 11)) + fourth * Odd(z, 19);
        series = z * Vector.MultiplyAddEstimate(
            fourth, series, Vector.MultiplyAddEstimate(square, Odd(z, 7), Odd(z, 3)));
        return k * Ln2High + (f - (s * (f - series) - k * Ln2Low));
    }

    [MethodImpl(AggressiveInlining)]
    private static Doubles Exp(Doubles x)
    {
        x = Vector.MinNative(new Doubles(710), Vector.MaxNative(new Doubles(-746), x));
        Doubles k = Vector.Round(x * (1 / (Ln2High + Ln2Low))), r = x - k * Ln2High - k * Ln2Low;
        Doubles rest = Vector.MultiplyAddEstimate(r * r, ExpRemainder(r), Terms(r, 2, 3));

        // In two factors, so that the result may overflow or underflow.
        Doubles half = Vector.Floor(k * 0.5);
        return (Doubles.One + Vector.MultiplyAddEstimate(r * r, rest, r)) * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    [MethodImpl(AggressiveInlining)]
    private static int InVectors<T>(int count) =>
        typeof(T) == typeof(double) && Vector.IsHardwareAccelerated ? count & -Vector<T>.Count : 0;

    // 1/(n − 1)! + r/n!
    [MethodImpl(AggressiveInlining)]
    private static Doubles Terms(Doubles r, double factorial, int n) =>
        Vector.MultiplyAddEstimate(r, new(1 / factorial / n), new(1 / factorial));

    // 2/n + 2z/(n + 2)
    [MethodImpl(AggressiveInlining)]
    private static Doubles Odd(Doubles z, int n) => Vector.MultiplyAddEstimate(z, new(2.0 / (n + 2)), new(2.0 / n));
}
