using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;

namespace FastFred.Kernels.ChebyshevSeries;

/// <summary>
/// The cosine sums between Chebyshev coefficients and values at ascending points, in place and with no checks. Each is
/// one complex Fourier transform of about the same length. Points of the first kind go in Makhoul's order, every other
/// one downward and then the rest upward: the angles π(4m+1)/2n go once round the circle, and meet them all.
/// </summary>
internal static class CosineTransform<T>
    where T : INumber<T>
{
    /// <summary>From coefficients to values at points of the first kind.</summary>
    public static void ToValues(Span<T> x, Execution execution)
    {
        using var scratch = new Scratch<T>(2, x.Length);
        var work = new ComplexBuffer<T>(scratch[0], scratch[1]);
        Span<T> re = work.Re.Span;
        x.CopyTo(re);
        QuarterShift<T>.Apply(work, execution.Width);
        Fourier<T>.Of(x.Length).Transform(work, execution);
        for (int m = 0, j = x.Length - 1; j >= 0; m++, j -= 2)
            x[j] = re[m];
        for (int m = x.Length - 1, j = m - 1; j >= 0; m--, j -= 2)
            x[j] = re[m];
    }

    /// <summary>From values at points of the first kind to coefficients.</summary>
    public static void ToCoefficients(Span<T> x, Execution execution)
    {
        using var scratch = new Scratch<T>(2, x.Length);
        var work = new ComplexBuffer<T>(scratch[0], scratch[1]);
        Span<T> re = work.Re.Span;
        for (int m = 0, j = x.Length - 1; j >= 0; m++, j -= 2)
            re[m] = x[j];
        for (int m = x.Length - 1, j = m - 1; j >= 0; m--, j -= 2)
            re[m] = x[j];
        Fourier<T>.Of(x.Length).Transform(work, execution);
        QuarterShift<T>.Apply(work, execution.Width);
        T count = T.CreateChecked(x.Length), half = count / (T.One + T.One);
        int whole = Lanes.InVectors<T>(x.Length);
        for (nint k = 0; k < whole; k += Vector<T>.Count)
            (re.VectorAt(k) / half).StoreAt(x, k);
        for (int k = whole; k < x.Length; k++)
            x[k] = re[k] / half;
        x[0] = re[0] / count;
    }

    /// <summary>
    /// Replaces x_0 … x_n by Σ x_j cos(πjk/n) over a period of their even extension. It serves the second kind.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SumOverPeriod(Span<T> x, Execution execution)
    {
        int n = x.Length - 1;
        using var scratch = new Scratch<T>(2, n);
        var work = new ComplexBuffer<T>(scratch[0], scratch[1]);
        for (int j = 0; j < n; j++)
            work[j] = (x[n - Math.Abs(n - 2 * j)], x[n - Math.Abs(n - 2 * j - 1)]);
        Fourier<T>.Of(n).Transform(work, execution);

        // Entries k and n − k together give the transforms of the even terms and of the odd terms.
        var circle = Circle<T>.Whole(n);
        T half = T.One / (T.One + T.One);
        for (int k = 0; k <= n / 2; k++)
        {
            ((T Re, T Im) z, (T Re, T Im) mirror) = (work[k], work[k == 0 ? 0 : n - k]);
            T even = z.Re + mirror.Re;
            T odd = circle.Sine(n - 2 * k) * (z.Im + mirror.Im) - circle.Sine(2 * k) * (z.Re - mirror.Re);
            (x[k], x[n - k]) = (half * (even + odd), half * (even - odd));
        }
    }
}
