using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.ChebyshevSeries;

/// <summary>
/// Converts between Chebyshev and Legendre coefficients in n²/2 vectorized operations, or O(n) with a
/// <see cref="FarField"/>. With λ_i = C(2i,i)/4^i, both matrices are a Toeplitz times a Hankel matrix entry by entry
/// (Alpert and Rokhlin's formulas). For n = k + 2d and s = k + d:
/// <code>
/// P_n has (2 − δ_k0) λ_d λ_s of T_k
/// T_n has n (2k+1) μ_d / (4s (2s+1) λ_s) of P_k,    μ_0 = 2,    μ_d = −λ_{d−1}/d
/// </code>
/// </summary>
/// <remarks>The result may overwrite the input.</remarks>
internal static class BasisConversion<T>
    where T : INumber<T>
{
    // The crossover, which the study `crossover` measures.
    public const int FarFieldLength = 3000;

    private static readonly CachedSequence<T> Lambda = new(FillLambda);

    private static readonly CachedSequence<T> Mu = new((Span<T> mu) =>
    {
        FillLambda(mu[1..]);
        mu[0] = T.One + T.One;
        for (int d = 1; d < mu.Length; d++)
            mu[d] /= T.CreateChecked(-d);
    });

    private static readonly CachedSequence<T> InverseLambda = new((Span<T> entries) =>
    {
        FillLambda(entries);
        entries[0] = T.Zero;
        for (int s = 1; s < entries.Length; s++)
            entries[s] = T.One / (T.CreateChecked(4L * s * (2 * s + 1)) * entries[s]);
    });

    public static void ToChebyshev(ReadOnlySpan<T> legendre, Span<T> chebyshev, Execution execution)
    {
        using var scratch = new Scratch<T>(1, legendre.Length, isZeroed: false);
        Span<T> work = scratch[0].Span;
        var scale = Scale<T>.Extract(legendre, work);
        Multiply(fromChebyshev: false, work, execution);
        for (int k = 1; k < work.Length; k++)
            work[k] += work[k];
        scale.Restore(work, chebyshev);
    }

    public static void FromChebyshev(ReadOnlySpan<T> chebyshev, Span<T> legendre, Execution execution)
    {
        using var scratch = new Scratch<T>(1, chebyshev.Length, isZeroed: false);
        Span<T> work = scratch[0].Span;
        var scale = Scale<T>.Extract(chebyshev, work);
        T constant = work[0];
        Diagonals.MultiplyByRamp(work, first: 0, step: 1);
        Multiply(fromChebyshev: true, work, execution);
        Diagonals.MultiplyByOdd(work);
        work[0] += constant;
        scale.Restore(work, legendre);
    }

    // λ_i = λ_{i−1} − λ_{i−1}/(2i), with the subtraction's rounding carried along so that errors do not add up.
    private static void FillLambda(Span<T> lambda)
    {
        T value = lambda[0] = T.One, error = T.Zero;
        for (int i = 1; i < lambda.Length; i++)
        {
            T change = error - (value + error) / T.CreateChecked(2 * i);
            lambda[i] = value + change;
            (value, error) = (lambda[i], change - (lambda[i] - value));
        }
    }

    // x[k] ← Σ_d toeplitz[d] hankel[k+d] x[k+2d]. With a far field, each leaf sums over itself and the next alone.
    private static void Multiply(bool fromChebyshev, Span<T> x, Execution execution)
    {
        const int Overrun = Product.Chains * Lanes.MaxCount;
        bool hasFarField = execution.GoesFast<T>(x.Length >= FarFieldLength);
        int leaf = hasFarField ? FarField.Leaf : x.Length, reach = hasFarField ? 2 * leaf : leaf;
        Buffer<T> toeplitz = (fromChebyshev ? Mu : Lambda).Take(reach + Overrun);
        Buffer<T> hankel = (fromChebyshev ? InverseLambda : Lambda).Take(x.Length + Overrun);
        using var scratch = new Scratch<T>(2, Math.Max(reach, x.Length) + Overrun);
        (Buffer<T> near, Buffer<T> sums) = (scratch[0].Slice(0, reach + Overrun), scratch[1]);
        for (int start = 0; start < x.Length; start += leaf)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int terms = Math.Min(reach, x.Length - start), count = Math.Min(leaf, terms);
            x.Slice(start, terms).CopyTo(near.Span);
            if (start > 0)
                near.Span[terms..].Fill(T.Zero);
            Lanes.Run<T, Product>(
                new(toeplitz, hankel.Slice(start, terms), near.Slice(0, terms), sums.Slice(start, count)),
                execution.Width);
        }

        Span<T> product = sums.Span[..x.Length];
        if (hasFarField)
            FarField.Add(fromChebyshev, x, product, execution.Cancellation);
        product.CopyTo(x);
    }

    /// <summary>
    /// Keeps a block of k in the lanes, and sums from the last term, the smallest in a resolved series.
    /// </summary>
    private readonly struct Product(Buffer<T> toeplitz, Buffer<T> hankel, Buffer<T> x, Buffer<T> y) : ILaneKernel<T>
    {
        // Two sums, so that a multiply-add need not wait for the one before.
        public const int Chains = 2;

        [MethodImpl(AggressiveOptimization)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            ref T h = ref hankel[0], source = ref x[0], t = ref toeplitz[0];
            for (int k = 0; k < y.Length; k += Chains * TLanes.Count)
            {
                TLanes first = TLanes.Zero, second = TLanes.Zero;
                for (nint d = (x.Length - 1 - k) / 2; d >= 0; d--)
                {
                    TLanes factor = TLanes.Broadcast(Unsafe.Add(ref t, d));
                    nint s = k + d, n = s + d, step = TLanes.Count;
                    first = TLanes.MultiplyAdd(factor * TLanes.Load(ref h, s), TLanes.Load(ref source, n), first);
                    second = TLanes.MultiplyAdd(
                        factor * TLanes.Load(ref h, s + step), TLanes.Load(ref source, n + step), second);
                }

                first.Store(ref y[0], k);
                second.Store(ref y[0], k + TLanes.Count);
            }
        }
    }
}
