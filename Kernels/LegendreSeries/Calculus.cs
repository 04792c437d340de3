using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.LegendreSeries;

/// <summary>The O(n) operations on a Legendre series, for arguments that have been checked.</summary>
internal static class Calculus
{
    /// <summary>U a, from ∫P_k = (P_{k+1} − P_{k−1})/(2k+1).</summary>
    [MethodImpl(NoInlining)]
    public static void Integrate<T>(ReadOnlySpan<T> a, Span<T> integral)
        where T : INumber<T>
    {
        ReadOnlySpan<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(a.Length).Span;
        int whole = Lanes.InVectors<T>(Math.Max(0, Math.Min(a.Length, integral.Length) - 2));
        for (nint k = 0; k < whole; k += Vector<T>.Count)
        {
            (a.VectorAt(k) * inverseOdd.VectorAt(k) - a.VectorAt(k + 2) * inverseOdd.VectorAt(k + 2))
                .StoreAt(integral, k + 1);
        }

        integral[0] = T.Zero - Term(a, inverseOdd, 1);
        T below = Term(a, inverseOdd, whole), middle = Term(a, inverseOdd, whole + 1);
        for (int k = whole + 1; k < integral.Length; k++)
        {
            T above = Term(a, inverseOdd, k + 1);
            integral[k] = below - above;
            (below, middle) = (middle, above);
        }

        static T Term(ReadOnlySpan<T> a, ReadOnlySpan<T> inverseOdd, int k) =>
            k < a.Length ? a[k] * inverseOdd[k] : T.Zero;
    }

    /// <summary>V a, from x P_k = ((k+1) P_{k+1} + k P_{k−1})/(2k+1).</summary>
    public static void MultiplyByX<T>(ReadOnlySpan<T> a, Span<T> product)
        where T : INumber<T>
    {
        Buffer<T> below = LegendreTables<T>.BelowDiagonal.Take(product.Length);
        Buffer<T> above = LegendreTables<T>.AboveDiagonal.Take(product.Length);
        for (int k = 0; k < product.Length; k++)
            product[k] = (k > 0 ? below[k] * a[k - 1] : T.Zero) + (k + 1 < a.Length ? above[k] * a[k + 1] : T.Zero);
    }

    /// <summary>Entry k of the derivative is (2k+1) (a[k+1] + a[k+3] + …).</summary>
    public static void Differentiate<T>(ReadOnlySpan<T> a, Span<T> derivative)
        where T : INumber<T>
    {
        T tail = T.Zero, otherTail = T.Zero;
        derivative[0] = T.Zero;
        for (int k = a.Length - 2; k >= 0; k--)
        {
            derivative[k] = tail + a[k + 1];
            (tail, otherTail) = (otherTail, derivative[k]);
        }

        Diagonals.MultiplyByOdd(derivative);
    }
}
