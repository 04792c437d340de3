using FastFred.Kernels;

namespace FastFred.Operators.Pieces;

/// <summary>The three kinds of convolution on the kernels' canonical intervals, for real or complex series.</summary>
internal static class Canonical<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>f ∗ g on [-r, r], for f on [-(r+1), r+1] and g on [-1, 1].</summary>
    public static Series<T> Middle(Series<T> f, Series<T> g, T ratio, ParallelOptions threads) => Series<T>.Bilinear(
        f, g, f.Length, (ratio, threads), static (a, b, c, s) => Fredholm.Convolve<T>(a, b, s.ratio, c, s.threads));

    /// <summary>f ∗ g on [-2, 0], for f and g on [-1, 1].</summary>
    public static Series<T> LeftEnd(Series<T> f, Series<T> g, ParallelOptions threads) => Series<T>.Bilinear(
        f, g, f.Length + g.Length, threads, static (a, b, c, threads) => Volterra.Convolve<T>(a, b, c, threads));

    /// <summary>f ∗ g on [0, 2], for f and g on [-1, 1].</summary>
    public static Series<T> RightEnd(Series<T> f, Series<T> g, ParallelOptions threads) =>
        LeftEnd(f.Reflect(), g.Reflect(), threads).Reflect();
}
