using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// The product of two Legendre series, through their values at Chebyshev points. It costs three FFTs and three
/// changes of basis, which are O(n²).
/// </summary>
internal static class SeriesProduct
{
    public static Series<T> Multiply<T>(Series<T> a, Series<T> b)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (a.Length == 1 || b.Length == 1)
            return (a.Length == 1 ? b * a[0] : a * b[0]).Trim();

        int length = a.Length + b.Length - 1, count = ChebyshevFit<T>.CountFor(length);
        Limits.RequireDegree(length - 1);
        Series<T> Values(Series<T> series, out int exponent) =>
            series.Normalize(out exponent).LegendreToChebyshev().PadTo(count).ChebyshevToValues();

        Series<T> x = Values(a, out int first), y = Values(b, out int second);
        Series<T> values = Series<T>.Bilinear(x, y, count, MultiplyValues);
        Series<T> product = new ChebyshevFit<T>(values).Chop(T.Zero, out _);
        return product.Slice(0, Math.Min(length, product.Length)).ChebyshevToLegendre().ScaleB(first + second);
    }

    private static void MultiplyValues<T>(T[] x, T[] y, T[] product)
        where T : struct, IFloatingPointIeee754<T>
    {
        for (int j = 0; j < product.Length; j++)
            product[j] = x[j] * y[j];
    }
}
