using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution;

/// <summary>
/// ∫ k(x − t) v(t) dt as an equation has it: over the domain of v, or the part of it with t ≤ x, and for x in a target.
/// The kernel must cover every x − t, and may reach beyond.
/// </summary>
internal static class KernelIntegral<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>A kernel on the range of x − t, which it may miss by rounding.</summary>
    public static Fun<T> Part(Fun<T> kernel, Interval<T> needed)
    {
        var part = new Interval<T>(T.Max(needed.Start, kernel.Domain.Start), T.Min(needed.End, kernel.Domain.End));
        return part == kernel.Domain ? kernel : kernel.Restrict(part);
    }

    public static Outcome<Fun<T>> Of(
        Fun<T> kernel, bool isCausal, Fun<T> v, Interval<T> target, CancellationToken cancellation)
    {
        Interval<T> lags = Lags(isCausal, v, target);
        KernelBranches<T>.RequireCover(kernel, lags, target);
        return ConvolutionPlanner<T>.KeepsPanels(kernel, lags, v, target)
            ? ByPanels(kernel, isCausal, v, target, cancellation)
            : new Convolution<T>(
                new(Part(kernel, lags), v), OutputRange<T>.On(target), new() { CancellationToken = cancellation })
                .Pieces();
    }

    /// <summary>The values at some points of v's domain.</summary>
    public static Sample<T>[] At(Fun<T> kernel, bool isCausal, Fun<T> v, T[] points, ParallelOptions threads)
    {
        Interval<T> lags = Lags(isCausal, v, v.Domain);
        return ConvolutionPlanner<T>.KeepsPanels(kernel, lags, v, v.Domain)
            ? ByPanels(kernel, isCausal, v, v.Domain, threads.CancellationToken).Estimate(points)
            : ConvolutionValues<T>.Of(
                Part(kernel, lags), v, OutputRange<T>.On(v.Domain), ConvolutionOptions.On(threads), points);
    }

    /// <summary>
    /// The integral by the paper's kernels on v's own panels, for a kernel that is smooth away from 0.
    /// </summary>
    public static Fun<T> ByPanels(
        Fun<T> kernel, bool isCausal, Fun<T> v, Interval<T> target, CancellationToken cancellation)
    {
        Interval<T> whole = new(T.Min(v.Domain.Start, target.Start), T.Max(v.Domain.End, target.End));
        var factor = new KernelFactor<T>(isCausal
            ? KernelBranches<T>.Volterra(kernel, whole, T.One)
            : KernelBranches<T>.Fredholm(kernel, target, v.Domain, T.One));
        Interval<T>[] panels = Partition<T>.Cut([whole], v.Breaks());
        Series<T>[] series = Array.ConvertAll(panels, panel => PanelSeries<T>.SeriesOn(v, panel));
        T[] errors = factor.Spread(panels, series, Array.ConvertAll(panels, panel => PanelSeries<T>.ErrorOn(v, panel)));
        static Piece<T> Piece(Interval<T> panel, Series<T> image, T error) =>
            new Piece<T>(panel, image.Trim()).WithError(error);
        if (factor.IsSmooth || target.Start >= v.Domain.End)
            return new([Piece(target, factor.Apply(panels, series, target, cancellation), errors[^1])]);
        Series<T>[] images = factor.Apply(panels, series, 0, cancellation);
        return new([.. panels.Select((panel, p) => Piece(panel, images[p], errors[p]))]);
    }

    private static Interval<T> Lags(bool isCausal, Fun<T> v, Interval<T> target) =>
        new(isCausal ? T.Zero : target.Start - v.Domain.End, target.End - v.Domain.Start);
}
