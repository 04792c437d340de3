namespace FastFred.Operators;

/// <summary>The images of functions under the factors of an equation, with their errors.</summary>
internal static class Images<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Fun<T> Constant(Sample<T> value, Interval<T> interval) =>
        Fun.Constant(value.Value, interval).WithErrors(_ => value.Error);

    /// <summary>A kernel on the range of x − t, which it may miss by rounding.</summary>
    public static Fun<T> Part(Fun<T> kernel, Interval<T> needed)
    {
        var part = new Interval<T>(T.Max(needed.Start, kernel.Domain.Start), T.Min(needed.End, kernel.Domain.End));
        return part == kernel.Domain ? kernel : kernel.Restrict(part);
    }

    public static Fun<T> Of(Factor<T> factor, Fun<T> v, CancellationToken cancellation) => factor switch
    {
        Factor<T>.Volterra(var k) => Convolution(k, isCausal: true, v, v.Domain, cancellation),
        Factor<T>.Fredholm(var k) => Convolution(k, isCausal: false, v, v.Domain, cancellation),
        Factor<T>.ValueAt(var x) => Constant(v.WithOrigin(null).Estimate([x])[0], v.Domain),
        Factor<T>.Multiplication(var f) => f * v,
        _ => Constant(v.EstimateIntegral(), v.Domain),
    };

    /// <summary>∫ k(x − t) v(t) dt for x in the target, over the domain of v or the part of it with t ≤ x.</summary>
    /// <remarks>
    /// <see cref="Fun{T}.Convolve"/> cuts its result at all sums of breakpoints. With a kernel that is smooth away
    /// from 0, the image breaks only where v does.
    /// </remarks>
    public static Fun<T> Convolution(
        Fun<T> kernel, bool isCausal, Fun<T> v, Interval<T> target, CancellationToken cancellation)
    {
        Interval<T> whole = new(T.Min(v.Domain.Start, target.Start), T.Max(v.Domain.End, target.End));
        Interval<T> needed = new(isCausal ? T.Zero : target.Start - v.Domain.End, target.End - v.Domain.Start);
        KernelBranches<T>.RequireCover(kernel, needed, target);
        if (!v.IsPolynomial || !KernelBranches<T>.Suits(kernel, needed, target))
        {
            var options = new ConvolutionOptions { CancellationToken = cancellation };
            return Part(kernel, needed).Convolve(v, ConvolutionMode.Full, options).Restrict(target);
        }

        var factor = new KernelFactor<T>(isCausal
            ? KernelBranches<T>.Volterra(kernel, whole, T.One)
            : KernelBranches<T>.Fredholm(kernel, target, v.Domain, T.One));
        Interval<T>[] panels = PanelSeries<T>.Cut([whole], v.Breaks());
        Series<T>[] series = Array.ConvertAll(panels, panel => PanelSeries<T>.SeriesOn(v, panel));
        T[] errors = factor.Spread(panels, series, Array.ConvertAll(panels, panel => PanelSeries<T>.ErrorOn(v, panel)));
        static Piece<T> Piece(Interval<T> panel, Series<T> image, T error) =>
            new Piece<T>(panel, image.Trim()).WithError(error);
        if (factor.IsSmooth || target.Start >= v.Domain.End)
            return new([Piece(target, factor.Apply(panels, series, target, cancellation), errors[^1])]);
        Series<T>[] images = factor.Apply(panels, series, 0, cancellation);
        return new([.. panels.Select((panel, p) => Piece(panel, images[p], errors[p]))]);
    }
}
