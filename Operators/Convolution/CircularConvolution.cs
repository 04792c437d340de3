using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Precision;

namespace FastFred.Operators.Convolution;

/// <summary>The convolution of a repeated function f with g: that of as many copies of f as g reaches.</summary>
/// <remarks>
/// A long, smooth tail of g sees only the mean of f. So g is faded out by an erf step too gentle to hold f's lowest
/// frequency, and the mass that this removes is multiplied by the mean.
/// </remarks>
internal static class CircularConvolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostCopies = 10_000;

    // exp(−Steps²) is one rounding. A step of this many periods over π holds that little of the lowest frequency.
    private static readonly T Steps = T.Sqrt(-T.Log(Rounding<T>.Epsilon)) + T.One;

    public static Fun<T> Of(Fun<T> f, Fun<T> g, ConvolutionOptions options)
    {
        if (!f.Domain.IsBounded)
            throw new ArgumentException($"A function on {f.Domain} has no period. Give F on a finite interval.");
        if (g.Domain.IsBounded)
            return OfCopies(f, g, options);

        T period = f.Domain.Length, width = Steps * period / T.Pi, fade = Steps * width;
        Segment<T>[] live = Array.FindAll(g.Segments, segment => !segment.IsZero);
        if (live.Length == 0)
            return Fun.Constant<T>(T.Zero, f.Domain);
        bool IsCoarse(Segment<T> s) =>
            !IsFiniteBreak(s.Start) && !IsFiniteBreak(s.End) && Wavelength(s) > period + period;
        T[] fine =
            [.. live.Where(segment => !IsCoarse(segment)).SelectMany(s => Extent(s, period)).DefaultIfEmpty(T.Zero)];
        (T left, T right) = (fine.Min() - fade, fine.Max() + fade);
        (T start, T end) = (T.Max(left - fade, live[0].Start.Value), T.Min(right + fade, live[^1].End.Value));
        Fun<T> near = g.Restrict(new(start, end));
        if (start == live[0].Start.Value && end == live[^1].End.Value)
            return OfCopies(f, near, options);

        T Fading(T x) =>
            T.ScaleB(SpecialFunctions.Erf((x - left) / width) - SpecialFunctions.Erf((x - right) / width), -1);
        near *= Fun.Approximate(Fading, start, end);
        Sample<T> level = (g.EstimateIntegral() - near.EstimateIntegral()) * f.EstimateIntegral() * (T.One / period);
        return (OfCopies(f, near, options) + level.Value).WithErrors(error => error + level.Error);
    }

    private static bool IsFiniteBreak(Place<T> place) => place.IsBreak && T.IsFinite(place.Anchor);

    /// <summary>
    /// About the shortest wave in a segment. A tail's is in proportion to its distance from the anchor.
    /// </summary>
    private static T Wavelength(Segment<T> segment)
    {
        Chart<T> chart = segment.Chart;
        T unit = chart.IsLogarithmic
            ? T.Min(T.Abs(segment.Start - chart.Origin), T.Abs(segment.End - chart.Origin))
            : T.One;
        T waves = T.Abs(segment.Rate)
            + (chart.IsTail ? T.Zero : T.CreateChecked(segment.Series.Length) / T.Abs(chart.Span));
        return T.Pi * unit / (waves + (chart.IsLogarithmic ? Steps * Steps : T.Zero));
    }

    /// <summary>The ends of the part of a segment that is fine beside the period.</summary>
    private static T[] Extent(Segment<T> segment, T period)
    {
        (T start, T end, T anchor) = (segment.Start.Value, segment.End.Value, segment.Chart.Origin.Value);
        if (!segment.Chart.IsLogarithmic || T.IsZero(Wavelength(segment)))
            return [start, end];
        T near = T.Abs(start - anchor) < T.Abs(end - anchor) ? start : end;
        T far = anchor + (near - anchor) * T.Max(T.One, (period + period) / Wavelength(segment));
        return [near, T.Clamp(far, start, end), .. new[] { segment }.Breaks()];
    }

    private static Fun<T> OfCopies(Fun<T> f, Fun<T> g, ConvolutionOptions options)
    {
        T period = f.Domain.Length, first = T.Floor(-g.Domain.End / period), last = T.Ceiling(-g.Domain.Start / period);
        if (last - first >= T.CreateChecked(MostCopies))
        {
            throw new ArgumentException($"The second function spans more than {MostCopies} periods of the first, the "
                + "limit. Give it on a shorter interval.");
        }

        T[] shifts =
            [.. Enumerable.Range(0, int.CreateChecked(last - first) + 1).Select(k => first + T.CreateChecked(k))];
        Segment<T> Shifted(Segment<T> segment, T k)
        {
            // The shift is rounded, which changes the copy by that much times its slope.
            T length = segment.Chart.IsLogarithmic ? period : segment.End - segment.Start;
            T slope = segment.Height * T.CreateChecked(segment.Series.Length) / length;
            return segment.Moved(x => x == f.Domain.End ? f.Domain.Start + (k + T.One) * period : x + k * period) with
            {
                Error = segment.Error + T.ScaleB(T.Abs(k * period) * slope, -1 - Rounding<T>.Bits),
            };
        }

        Fun<T> Repeated(Fun<T> one) => new(shifts.SelectMany(_ => one.Segments, (k, segment) => Shifted(segment, k)));
        Fun<T> copies = Repeated(f);
        if (f.Refinable is not null && copies.IsPolynomial)
            copies = Refinable<T>.Of(copies, [f], f.Noise, () => Repeated(f.Sharpen()));
        return Convolution<T>.Of(copies, g, OutputRange<T>.On(f.Domain), options);
    }
}
