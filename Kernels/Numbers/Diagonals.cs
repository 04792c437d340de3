using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Numbers;

/// <summary>The diagonal matrices that recur in the Legendre basis, applied in place.</summary>
internal static class Diagonals
{
    /// <summary>Multiplies entry k by 2k + 1.</summary>
    public static void MultiplyByOdd<T>(Span<T> vector)
        where T : INumber<T>
    {
        int whole = Lanes.InVectors<T>(vector.Length);
        for (int k = 0; k < whole; k += Vector<T>.Count)
        {
            Vector<T> odd = Vector<T>.Indices + Vector<T>.Indices + Vector.Create(T.CreateChecked(2 * k + 1));
            (Vector.Create<T>(vector[k..]) * odd).CopyTo(vector[k..]);
        }

        for (int k = whole; k < vector.Length; k++)
            vector[k] *= T.CreateChecked(2 * k + 1);
    }

    /// <summary>Multiplies entry k by (−1)^k, which reflects a series.</summary>
    public static void Alternate<T>(Span<T> vector)
        where T : INumber<T>
    {
        // Not a negation, which would turn zeros into negative zeros.
        for (int k = 1; k < vector.Length; k += 2)
            vector[k] = T.Zero - vector[k];
    }
}
