namespace FastFred.Kernels;

/// <summary>
/// Chebyshev points, and the O(n log n) transforms between values there and the coefficients of Σ c_k T_k(x). Any
/// count works; 2^k points of the first kind, or 2^k + 1 of the second, are fastest.
/// </summary>
/// <remarks>
/// Arguments are checked as in <see cref="Legendre"/>. An exact number type cannot hold the points, and gets
/// <see cref="NotSupportedException"/>.
/// </remarks>
public static class Chebyshev
{
    /// <summary>Fills the destination with Chebyshev points in ascending order.</summary>
    public static void Points<T>(ChebyshevKind kind, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.NotEmpty<T>(destination);
        int n = destination.Length, half = HalfPeriod(kind, n), offset = kind == ChebyshevKind.First || n == 1 ? 1 : 0;
        var circle = new Circle<T>(half);
        for (int j = 0; j < n; j++)
            destination[n - 1 - j] = circle[2 * j + offset].Cos;
    }

    /// <summary>The coefficients of the polynomial that takes these values at the ascending points.</summary>
    public static void ValuesToCoefficients<T>(ChebyshevKind kind, ReadOnlySpan<T> values, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.Series(values);
        Arguments.Destination(destination, values.Length, values);
        int n = values.Length, half = HalfPeriod(kind, n);
        using var scratch = new Scratch<T>(2, n);
        Span<T> re = scratch[0].Span, im = scratch[1].Span;
        var scale = Scale<T>.Extract(values, re);
        re.Reverse();

        // The trapezoid rule, which the second kind amounts to, gives its ends half weight.
        bool hasEnds = kind == ChebyshevKind.Second && n > 1;
        T two = T.One + T.One, divisor = T.CreateChecked(half) / two;
        if (hasEnds)
            (re[0], re[^1]) = (re[0] / two, re[^1] / two);
        Fourier<T>.Transform(re, im, 2 * half);
        if (!hasEnds)
            ShiftHalfStep(re, im);
        for (int k = 0; k < n; k++)
            re[k] /= k == 0 || k == half ? divisor + divisor : divisor;
        scale.Restore(re, destination);
    }

    /// <summary>The values of a Chebyshev series at as many ascending points as it has coefficients.</summary>
    public static void CoefficientsToValues<T>(ChebyshevKind kind, ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.Series(coefficients);
        Arguments.Destination(destination, coefficients.Length, coefficients);
        int n = coefficients.Length, half = HalfPeriod(kind, n);
        using var scratch = new Scratch<T>(2, n);
        Span<T> re = scratch[0].Span, im = scratch[1].Span;
        var scale = Scale<T>.Extract(coefficients, re);
        if (kind == ChebyshevKind.First)
            ShiftHalfStep(re, im);
        Fourier<T>.Transform(re, im, 2 * half);
        re.Reverse();
        scale.Restore(re, destination);
    }

    // The angles of the points are π/HalfPeriod apart.
    private static int HalfPeriod(ChebyshevKind kind, int count) => kind switch
    {
        ChebyshevKind.First => count,
        ChebyshevKind.Second => Math.Max(1, count - 1),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The kind must be First or Second."),
    };

    // Points of the first kind lie half a step off the transform's own, which turns term k by e^(−iπk/2n).
    private static void ShiftHalfStep<T>(Span<T> re, Span<T> im)
        where T : INumber<T>
    {
        var circle = new Circle<T>(re.Length);
        for (int k = 0; k < re.Length; k++)
            (re[k], im[k]) = Fourier<T>.TurnBack(re[k], im[k], circle[k]);
    }
}
