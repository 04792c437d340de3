namespace FastFred.Operators;

/// <summary>
/// Chooses how to convolve. The paper's kernels come first. Quadrature takes what they cannot hold, and later fetches
/// those values that are far smaller than the kernels' errors.
/// </summary>
internal static class Convolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Each pair of pieces breaks the result anew, though it is smooth where pieces were split only to resolve a peak.
    private const int MostSplitPairs = 1024, FewPieces = 64;

    // A whole fit takes about as many samples as this.
    private const int MostSinglePoints = 4000;

    public static Fun<T> Whole(
        Fun<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options, bool keepsOrigin = false)
    {
        Workers.Check(options);
        if (options.Method != ConvolutionMethod.Fredholm
            || TableConvolution<T>.Whole(f, g, window, options) is not { } h)
            return OfPieces(f, g, window, options, keepsOrigin);

        // Each piece of a small result is worth a second look, but those of samples are too many.
        bool isSmall = f.Form is null && g.Form is null && (long)f.Pieces.Count * g.Pieces.Count <= Limits.MaxPairs;
        return isSmall ? WithOrigin(h, f, g, window, options, keepsOrigin) : h;
    }

    /// <summary>The convolution from each pair of pieces or segments.</summary>
    public static Fun<T> OfPieces(
        Fun<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options, bool keepsOrigin = false)
    {
        static bool HasFewBreaks(Fun<T> h) => h.Origin?.IsSplit == true || h.Pieces.Count <= FewPieces;
        bool isSplit = (f.Origin?.IsSplit == true || g.Origin?.IsSplit == true) && HasFewBreaks(f) && HasFewBreaks(g)
            && (long)f.Pieces.Count * g.Pieces.Count > MostSplitPairs && options.Method == ConvolutionMethod.Fredholm;
        if (isSplit || !f.IsPolynomial || !g.IsPolynomial)
        {
            return options.Method == ConvolutionMethod.HaleTownsend
                ? throw new ArgumentException(
                    "The Hale-Townsend method takes no singular or unbounded function. Use the Fredholm method.")
                : PolynomialForm<T>.Of(new QuadratureConvolution<T>(f.Sharpen(), g.Sharpen()).Fit(window, options));
        }

        return WithOrigin(PiecewiseConvolution<T>.Convolve(f, g, window, options), f, g, window, options, keepsOrigin);
    }

    private static Fun<T> WithOrigin(
        Fun<T> h, Fun<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options, bool keepsOrigin)
    {
        if (f.Origin is null && g.Origin is null && !keepsOrigin)
            return h;
        ConvolutionOptions later = new() { MaxThreads = options.MaxThreads };
        T noise = f.Noise + g.Noise;
        return h.WithOrigin(Origin<T>.Of(
            [f, g],
            noise,
            () => new QuadratureConvolution<T>(f.Sharpen(), g.Sharpen()).Fit(window, later),
            (points, known) => Improve(f, g, points, known, later)));
    }

    /// <summary>
    /// A step of a longer convolution, whose ends fall off so steeply that even exact inputs lose digits.
    /// </summary>
    public static Fun<T> InChain(Fun<T> f, Fun<T> g, ConvolutionOptions? options) => Whole(
        f, g, Window<T>.Of(f.Domain, g.Domain, ConvolutionMode.Full), options
            ?? ConvolutionOptions.Default, keepsOrigin: true);

    /// <summary>
    /// Values by quadrature: of the factors as they are if that is enough, and else of their sharp forms.
    /// </summary>
    public static Sample<T>[] At(Fun<T> f, Fun<T> g, T[] points, ConvolutionOptions options)
    {
        if (TableConvolution<T>.At(f, g, points, options) is { } sums)
            return sums;
        var rough = new QuadratureConvolution<T>(f, g);
        var sharp = new Lazy<QuadratureConvolution<T>>(() => new(f.Sharpen(), g.Sharpen()));
        T noise = (f.IsPolynomial ? f.Noise : T.Zero) + (g.IsPolynomial ? g.Noise : T.Zero);
        return new Workers(options).Run(points.Length, 0, 1, (i, _) =>
        {
            ProductIntegral<T> first = rough.At(points[i]);
            bool isEnough = (f.Origin is null && g.Origin is null)
                || Origin<T>.IsAccurate(first.Result.Error, first.Size, noise);
            return isEnough
                ? rough.WithRoundingOfX(first, points[i])
                : sharp.Value.WithRoundingOfX(sharp.Value.At(points[i]), points[i]);
        });
    }

    private static Sample<T>[]? Improve(Fun<T> f, Fun<T> g, T[] points, Sample<T>[] known, ConvolutionOptions options)
    {
        // A value that is small through cancellation is as good as it can be.
        T noise = f.Noise + g.Noise;
        int[] poor = [.. Enumerable.Range(0, points.Length)
            .Where(i => !Origin<T>.IsAccurate(known[i].Error, RoughSize(f, g, points[i]), noise))];
        if (poor.Length > MostSinglePoints)
            return null;
        Sample<T>[] better = At(f, g, Array.ConvertAll(poor, i => points[i]), options), all = [.. known];
        for (int k = 0; k < poor.Length; k++)
            all[poor[k]] = better[k];
        return all;
    }

    /// <summary>The integral of |f||g| by a few points, which errs on the low side by missing peaks.</summary>
    private static T RoughSize(Fun<T> f, Fun<T> g, T x)
    {
        const int count = 8;
        T start = T.Max(g.Domain.Start, x - f.Domain.End), end = T.Min(g.Domain.End, x - f.Domain.Start);
        if (!(end - start > T.ScaleB(f.Domain.Tolerance + g.Domain.Tolerance, 4)))
            return T.Zero;

        // The second largest product cannot be the top of one narrow peak.
        T[] products = Array.ConvertAll(
            Scatter<T>.Over(new(start, end), count), t => (f.PieceValue(x - t) * g.PieceValue(t)).Magnitude);
        Array.Sort(products);
        return products[^2] * T.ScaleB(end - start, -1);
    }
}
