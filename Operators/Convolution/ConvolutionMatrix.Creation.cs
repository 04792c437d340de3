using FastFred.Kernels;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Pieces;

namespace FastFred.Operators;

/// <summary>Creates the matrices of convolution with a kernel of degree M on [a, b], for functions on [c, d].</summary>
public static class ConvolutionMatrix
{
    /// <summary>
    /// The Fredholm matrix R, of order M + 1, whose results lie on [a + d, b + c]. Coefficients beyond degree M have
    /// no effect on them.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The kernel has several pieces or is not the longer, or the matrix is beyond <see cref="Limits.MaxMatrixBytes"/>.
    /// </exception>
    public static ConvolutionMatrix<T> Fredholm<T>(Fun<T> kernel, Interval<T> source)
        where T : struct, IFloatingPointIeee754<T>
    {
        Sliding<T> sliding = Slide(kernel, source);
        Series<T> a = OnlyPiece(kernel).Series;
        return new(a, (a.Length, a.Length), (source, sliding.FredholmInterval()), part =>
        {
            var matrix = new FredholmMatrix<T>(part, sliding.Ratio);
            return (row, column) => matrix[row, column];
        });
    }

    /// <summary>
    /// The banded Volterra matrix of the convolution's left end, whose results lie on [a + c, a + d]. It has M + 1
    /// more rows than columns, and uses the kernel on [a, a + d − c] alone.
    /// </summary>
    /// <param name="kernel">The kernel, on an interval at least as long as <paramref name="source"/>.</param>
    /// <param name="source">The interval [c, d].</param>
    /// <param name="columns">The number of columns; M + 1 by default.</param>
    /// <exception cref="ArgumentException">
    /// The kernel's first piece is the shorter, or the matrix is beyond <see cref="Limits.MaxMatrixBytes"/>.
    /// </exception>
    public static ConvolutionMatrix<T> Volterra<T>(Fun<T> kernel, Interval<T> source, int? columns = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        Sliding<T> sliding = Slide(kernel, source) with { Long = kernel.Pieces[0].Interval };
        if (sliding.IsReversed && !sliding.LengthsAgree)
        {
            throw new ArgumentException(
                $"A Volterra matrix on {source} needs the kernel in one piece over that length, "
                + $"but it has one only on {sliding.Long}. Use a shorter interval, or a longer smooth kernel.");
        }

        Series<T> a = kernel.Pieces[0].Series;
        (int Rows, int Columns) size = BandedSize(a.Length, columns);
        T end = sliding.LengthsAgree ? T.One : sliding.CanonicalWidth - T.One;
        return new(a, size, (source, new(sliding.Enters.Value, sliding.Inside.Value)), part =>
        {
            var matrix = new VolterraMatrix<T>(new Series<T>(part, []).Restrict(-T.One, end).Real, size.Columns);
            return (row, column) => matrix[row, column];
        });
    }

    /// <summary>
    /// Hale's form of the Fredholm matrix for a kernel twice as long as the source: the sum V₁ + Î V₂ Î of the Volterra
    /// matrices of its right half and of its reflected left half, where Î = diag(1, −1, 1, …). It equals
    /// <see cref="Fredholm"/> but for rounding errors where that has exact zeros.
    /// </summary>
    /// <param name="kernel">The kernel, on an interval twice as long as <paramref name="source"/>.</param>
    /// <param name="source">The interval [c, d].</param>
    /// <param name="columns">The number of columns; M + 1 by default. There are M + 1 more rows.</param>
    /// <exception cref="ArgumentException">
    /// The kernel has several pieces or another length, or the matrix is beyond <see cref="Limits.MaxMatrixBytes"/>.
    /// </exception>
    public static ConvolutionMatrix<T> Hale<T>(Fun<T> kernel, Interval<T> source, int? columns = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        Sliding<T> sliding = Slide(kernel, source);
        if (T.Abs(sliding.Leaves - sliding.Inside - source.Length) > sliding.Tolerance + source.Tolerance)
        {
            throw new ArgumentException(
                $"Hale's matrix needs a kernel twice as long as {source}, not on {kernel.Domain}. "
                + "The Fredholm matrix takes any ratio of lengths.");
        }

        Series<T> a = OnlyPiece(kernel).Series;
        (int Rows, int Columns) size = BandedSize(a.Length, columns);
        return new(a, size, (source, sliding.FredholmInterval()), part =>
        {
            var whole = new Series<T>(part, []);
            var right = new VolterraMatrix<T>(whole.Restrict(T.Zero, T.One).Real, size.Columns);
            var left = new VolterraMatrix<T>(whole.Restrict(-T.One, T.Zero).Reflect().Real, size.Columns);
            return (m, n) => (m + n) % 2 == 0 ? right[m, n] + left[m, n] : right[m, n] - left[m, n];
        });
    }

    private static Sliding<T> Slide<T>(Fun<T> kernel, Interval<T> source)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(kernel);
        return new(kernel.Domain.RequireBounded(), source.RequireBounded());
    }

    private static Piece<T> OnlyPiece<T>(Fun<T> kernel)
        where T : struct, IFloatingPointIeee754<T> =>
        kernel.Pieces is [var piece] ? piece : throw new ArgumentException(
            $"The kernel has {kernel.Pieces.Count} pieces, so its convolution is not one Legendre series and has no "
            + "such matrix. Give one smooth piece, or a fixed degree.");

    private static (int Rows, int Columns) BandedSize(int kernelLength, int? columns)
    {
        int count = columns ?? kernelLength;
        if (count < 1)
            throw new ArgumentException("A matrix needs at least one column.");
        Limits.RequireDegree(count - 1);
        return (count + kernelLength, count);
    }
}
