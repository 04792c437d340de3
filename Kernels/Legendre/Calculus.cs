namespace FastFred.Kernels;

/// <summary>The O(n) operations on a Legendre series, for arguments that have been checked.</summary>
internal static class Calculus
{
    /// <summary>U a, from ∫P_k = (P_{k+1} − P_{k−1})/(2k+1).</summary>
    public static void Integrate<T>(ReadOnlySpan<T> a, Span<T> integral)
        where T : INumber<T>
    {
        Buffer<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(a.Length);
        T below = T.Zero, middle = a[0];
        for (int k = 0; k < integral.Length; k++)
        {
            T above = k + 1 < a.Length ? a[k + 1] * inverseOdd[k + 1] : T.Zero;
            integral[k] = below - above;
            (below, middle) = (middle, above);
        }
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
