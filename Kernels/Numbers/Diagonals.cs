using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Numbers;

/// <summary>The diagonal matrices that recur in the Legendre basis, applied in place.</summary>
internal static class Diagonals
{
    /// <summary>Multiplies entry k by 2k + 1.</summary>
    public static void MultiplyByOdd<T>(Span<T> vector)
        where T : INumber<T> =>
        MultiplyByRamp(vector, first: 1, step: 2);

    /// <summary>Multiplies entry k by first + k · step.</summary>
    [MethodImpl(NoInlining)]
    public static void MultiplyByRamp<T>(Span<T> vector, int first, int step)
        where T : INumber<T>
    {
        int whole = Lanes.InVectors<T>(vector.Length);
        if (whole > 0)
        {
            Vector<T> ramp = Vector.CreateSequence(T.CreateChecked(first), T.CreateChecked(step));
            Vector<T> rise = Vector.Create(T.CreateChecked(step * Vector<T>.Count));
            for (nint k = 0; k < whole; k += Vector<T>.Count, ramp += rise)
                (vector.VectorAt(k) * ramp).StoreAt(vector, k);
        }

        for (int k = whole; k < vector.Length; k++)
            vector[k] *= T.CreateChecked(first + k * step);
    }

    /// <summary>Multiplies entry k by (−1)^k, which reflects a series.</summary>
    [MethodImpl(NoInlining)]
    public static void Alternate<T>(Span<T> vector)
        where T : INumber<T>
    {
        // Not a negation, which would turn zeros into negative zeros.
        int whole = Lanes.InVectors<T>(vector.Length);
        for (nint k = 0; k < whole; k += Vector<T>.Count)
        {
            Vector<T> x = vector.VectorAt(k);
            Vector.ConditionalSelect(VectorSpans.OddLanes<T>(), Vector<T>.Zero - x, x).StoreAt(vector, k);
        }

        for (int k = whole + 1; k < vector.Length; k += 2)
            vector[k] = T.Zero - vector[k];
    }
}
