using FastFred.Operators.Approximation;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Tilts;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution;

/// <summary>
/// The convolution of any two functions as rows of segments: by <see cref="ProductIntegral{T}"/> at a point, and by a
/// fit to <see cref="TiltedSampler{T}"/> as a whole. It can break only at a sum of two breaks, and has no bump narrower
/// than the sum of two segments.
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
        : PieceValues<T>.WithRoundingOfX(place => T.IsZero(place.Offset) ? value.Converged : At(place), x);

    /// <summary>Segments through its values, each accurate beside the integral of |f||g| there.</summary>
    public Outcome<Fun<T>> Fit(OutputRange<T> window, ConvolutionOptions options)
    {
        Workers workers = (options with { Progress = null }).Workers();

        IEnumerable<(T, T)> features =
            first.Features().SelectMany(_ => second.Features(), (a, b) => (a.Start + b.Start, a.End + b.End));

        // The same few points tell the tilts, and later the inherited errors.
        Dictionary<Place<T>, ProductIntegral<T>> known = [];
        ProductIntegral<T> Rough(Place<T> x)
        {
            T sum = Rounding<T>.Add(x.Anchor, x.Offset, out T lost);
            x = T.IsZero(lost) && !x.IsAnchoredAtBreak ? new(sum) : x;
            return known.GetValueOrDefault(x) ?? (known[x] = ProductIntegral<T>.RoughConvolution(first, second, x));
        }

        Sampler<T> Values(Segment<T>[][] rows, T[] breaks)
        {
            var tilted = new TiltedSampler<T>(rows[0], rows[1], breaks, x => Rough(new(x)).Level, workers);
            return Sampler<T>.OfPlaces(tilted.At, window.Interval) with { Features = features };
        }

        var errors = Sampler<T>.OfPlace(x => Rough(x).Converged, window.Interval);
        return Breaks(window)
            .Then(breaks => DerivedFit<T>.Of(
                [first, second], rows => Values(rows, breaks), breaks, progress: options.Progress, errors: errors))
            .Then<Fun<T>>(row => Array.TrueForAll(row, segment => segment.IsZero) && Underflows()
                ? RangeChecks<T>.Underflow()
                : new Fun<T>(IdleBreaks<T>.Demoted(row), window.Tolerance));
    }

    private Sample<T> At(Place<T> x) => ProductIntegral<T>.Convolution(first, second, x).Converged;

    private bool IsBreak(T x) => firstBreaks.Length <= secondBreaks.Length
        ? Partition<T>.IsSum(x, firstBreaks, secondBreaks)
        : Partition<T>.IsSum(x, secondBreaks, firstBreaks);

    private bool Underflows()
    {
        T one = first.Max(segment => segment.Height), other = second.Max(segment => segment.Height);
        return one > T.Zero && other > T.Zero && one * other < Rounding<T>.Negligible / Rounding<T>.Epsilon;
    }

    private Outcome<T[]> Breaks(OutputRange<T> window)
    {
        (T start, T end) = (window.Start.Value, window.End.Value);
        Knot<T>[] ends = Array.FindAll([window.Start, window.End], knot => T.IsFinite(knot.Value));
        if ((long)firstBreaks.Length * secondBreaks.Length > MostPairsOfBreaks)
            return TooManyBreaks();
        List<Knot<T>> knots = [.. firstBreaks.SelectMany(_ => secondBreaks, Knot<T>.Sum), .. ends];
        T[] inner = knots.Count == 0 ? [] : new KnotSequence<T>(knots, T.Zero).BreaksWithin(window.Start, window.End);
        if (!(start < end))
            return RangeChecks<T>.TooNarrow(window.Start);
        return inner.Length <= MostBreaks ? (T[])[start, .. inner, end] : TooManyBreaks();
    }

    private ArgumentException TooManyBreaks() => new(
        $"With {firstBreaks.Length} and {secondBreaks.Length} breakpoints, the convolution of a singular or unbounded "
        + $"function would break at more than {MostBreaks} points, the limit. Ask for its values at chosen points.");
}
