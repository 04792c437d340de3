namespace FastFred.Operators;

/// <summary>
/// The convolution of any two functions, from <see cref="ProductIntegral{T}"/> at each point. It can break only at a
/// sum of two breaks, and has no bump narrower than the sum of two segments.
/// </summary>
internal sealed class QuadratureConvolution<T>(Fun<T> f, Fun<T> g)
    where T : struct, IFloatingPointIeee754<T>
{
    // Each span between two breaks takes dozens of integrals, or hundreds beside a singular point.
    private const int MostPairsOfBreaks = 1 << 19, MostBreaks = 20_000;

    private readonly Segment<T>[] first = f.Segments, second = g.Segments;
    private readonly T[] firstBreaks = f.Segments.Breaks(), secondBreaks = g.Segments.Breaks();

    public ProductIntegral<T> At(T x) => ProductIntegral<T>.Convolution(first, second, new(x, T.Zero, IsBreak(x)));

    /// <summary>The value found at x, with the effect of rounding x in its error. A break is taken as exact.</summary>
    public Sample<T> WithRoundingOfX(ProductIntegral<T> value, T x) => IsBreak(x) && !(f.IsPolynomial && g.IsPolynomial)
        ? value.Converged
        : Fun<T>.WithRoundingOfX(place => T.IsZero(place.Offset) ? value.Converged : At(place), x);

    public Fun<T> Fit(Window<T> window, ConvolutionOptions options)
    {
        var workers = new Workers(options with { Progress = null });
        T[] breaks = Breaks(window);
        var source = new Source<T>(places => workers.Run(places.Length, 0, 1, (i, _) => At(places[i])))
        {
            Features = Source<T>.FeaturesOf(first).SelectMany(
                _ => Source<T>.FeaturesOf(second), (a, b) => (a.Start + b.Start, a.End + b.End)),
            Progress = options.Progress,
        };
        Fun<T> h = SegmentFitter<T>.Fit(source, breaks, window.Tolerance);
        return Array.TrueForAll(h.Segments, segment => segment.IsZero) && Underflows()
            ? throw new NumericalException("The convolution underflows. Scale a function up, or use octuple precision.")
            : h;
    }

    private Sample<T> At(Place<T> x) => ProductIntegral<T>.Convolution(first, second, x).Converged;

    private bool IsBreak(T x)
    {
        (T[] few, T[] many) = firstBreaks.Length <= secondBreaks.Length
            ? (firstBreaks, secondBreaks)
            : (secondBreaks, firstBreaks);
        return Array.Exists(few, point => Partition<T>.Nearest(many, x - point) + point == x);
    }

    private bool Underflows()
    {
        T one = first.Max(segment => segment.Height), other = second.Max(segment => segment.Height);
        return one > T.Zero && other > T.Zero && one * other < Rounding<T>.Negligible / Rounding<T>.Epsilon;
    }

    private T[] Breaks(Window<T> window)
    {
        (T start, T end) = (window.Start.Value, window.End.Value);
        Knot<T>[] ends = Array.FindAll([window.Start, window.End], knot => T.IsFinite(knot.Value));
        List<Knot<T>> knots = (long)firstBreaks.Length * secondBreaks.Length <= MostPairsOfBreaks
            ? [.. firstBreaks.SelectMany(_ => secondBreaks, Knot<T>.Sum), .. ends]
            : throw TooManyBreaks();
        T[] inner = knots.Count == 0 ? [] : new Mesh<T>(knots, T.Zero).BreaksWithin(window.Start, window.End);
        if (!(start < end))
            throw PiecewiseConvolution<T>.TooNarrow(window.Start);
        return inner.Length <= MostBreaks ? [start, .. inner, end] : throw TooManyBreaks();
    }

    private ArgumentException TooManyBreaks() => new(
        $"With {firstBreaks.Length} and {secondBreaks.Length} breakpoints, the convolution of a singular or unbounded "
        + $"function would break at more than {MostBreaks} points, the limit. Ask for its values at chosen points.");
}
