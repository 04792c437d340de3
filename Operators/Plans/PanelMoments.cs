using FastFred.Operators.Convolution;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Plans;

/// <summary>∫ k(x − t) Pₙ(t) dt over one panel, for a real kernel k.</summary>
/// <param name="Values">A row for each point x, and a column for each degree n.</param>
/// <param name="Mass">A bound on ∫ |k(x − t)| dt over the panel.</param>
/// <param name="Error">The error that they give a function of unit height.</param>
internal sealed record PanelMoments<T>(DenseMatrix<RealNumber<T>> Values, T Mass, T Error)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Polynomials and tables give a column at a time, and other kernels a row at a time.</summary>
    public static PanelMoments<T> Of(Fun<T> kernel, Interval<T> panel, int terms, T[] points, Workers workers) =>
        kernel.IsPolynomial ? ByConvolution(kernel, panel, terms, points, workers)
            : ByQuadrature(kernel, panel, terms, points, workers);

    /// <summary>A bound on the integral of a polynomial kernel's modulus over any window within these lags.</summary>
    public static T MassOf(Fun<T> kernel, T firstLag, T lastLag, T window)
    {
        (T total, T highest) = (T.Zero, T.Zero);
        foreach (Piece<T> piece in kernel.Row)
        {
            T length = T.Min(piece.Interval.End, lastLag) - T.Max(piece.Interval.Start, firstLag);
            if (!(length > T.Zero))
                continue;
            total += T.Min(piece.Profile.Mean * piece.Interval.Length, piece.Profile.Peak * length);
            highest = T.Max(highest, piece.Profile.Peak);
        }

        return T.Min(total, highest * window);
    }

    private static PanelMoments<T> ByConvolution(
        Fun<T> kernel, Interval<T> panel, int terms, T[] points, Workers workers)
    {
        var window = OutputRange<T>.Of(kernel.Domain, panel, ConvolutionMode.Full);
        int[] rows = [.. Enumerable.Range(0, points.Length).Where(i => window.Interval.Contains(points[i]))];
        T[] reached = Array.ConvertAll(rows, i => points[i]);
        var values = new DenseMatrix<RealNumber<T>>(points.Length, terms);
        if (rows.Length == 0)
            return new(values, T.Zero, T.Zero);

        T[] errors = workers.Run(terms, 0, 1, (n, threads) =>
        {
            var legendre = new Fun<T>([new Piece<T>(panel, [.. new T[n], T.One])]);
            var convolution =
                new Convolution<T>(Operands<T>.ForValues(kernel, legendre), window, ConvolutionOptions.On(threads));
            Sample<T>[] column = new ConvolutionValues<T>(convolution).BesideLargest(reached);
            T error = T.Zero;
            for (int i = 0; i < rows.Length; i++)
                (values[rows[i], n], error) = (column[i].Value.Real, T.Max(error, column[i].Error));
            return error;
        });

        // A resolved function has most of its weight in the low degrees.
        T weighted = errors.Select((error, n) => error / T.CreateChecked((n + 1) * (n + 1))).Aggregate((a, b) => a + b);
        return new(
            values, MassOf(kernel, reached.Min() - panel.End, reached.Max() - panel.Start, panel.Length), weighted);
    }

    private static PanelMoments<T> ByQuadrature(
        Fun<T> kernel, Interval<T> panel, int terms, T[] points, Workers workers)
    {
        var shape = new Segment<T>(Place<T>.Break(panel.Start), Place<T>.Break(panel.End), Series<T>.Zero);
        Segment<T>[] standIn = [Moments<T>.StandIn(shape, 2 * terms, T.One)];
        Moments<T>?[] rows = workers.Run(
            points.Length, 0, 1, (i, _) => Moments<T>.At(new(points[i]), kernel.Segments, standIn, terms)[0]);
        return new(
            DenseMatrix<RealNumber<T>>.Of(points.Length, terms, (i, n) => rows[i]?.Values.Real[n] ?? T.Zero),
            rows.Max(row => row?.Size ?? T.Zero),
            rows.Max(row => row?.Error ?? T.Zero));
    }
}
