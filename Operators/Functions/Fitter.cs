using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>
/// Fits a function of which nothing is known but its samples, so that every claim about it is checked. One polynomial
/// between each two breakpoints is the first resort, and segments are the second.
/// </summary>
internal static class Fitter<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>One polynomial, unless the interval is unbounded or all the trouble is in one place.</summary>
    public static Fun<T> Whole(Sampler<T> sampler, ApproximationOptions<T> options)
    {
        options.Validate();
        if (!sampler.Interval.IsBounded)
            return Segments(sampler, sampler.Interval.CutAt([T.Zero]), options, []).OrThrow();
        var polynomial = new AdaptiveApproximation<T>(sampler, options);
        if (polynomial.Run() is { } piece)
            return new([piece]);
        if (options.MaxDegree is not null || polynomial.Failure is not { IsFinal: false, IsInOnePlace: true })
            throw polynomial.Failure.ToException();
        Outcome<Fun<T>> segments = Segments(sampler, sampler.Interval.CutAt([T.Zero]), options, polynomial.Suspects);
        return segments.Failed ? throw Clearer(segments.Failure, polynomial) : PolynomialForm<T>.Of(segments.Value);
    }

    /// <summary>A function whose small values keep their digits, for which it may be sampled again later.</summary>
    /// <param name="sampler">The function, accurate beside each value.</param>
    /// <param name="onSpan">The function between two breakpoints, accurate beside its largest value there.</param>
    /// <param name="options">The breakpoints and the rest.</param>
    /// <param name="mayBreakAtZero">Whether segments should take 0 for a breakpoint that was not named.</param>
    public static Fun<T> Piecewise(
        Sampler<T> sampler, Func<Interval<T>, Sampler<T>> onSpan, ApproximationOptions<T> options,
        bool mayBreakAtZero = false)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        T[] named = BreaksOf(sampler.Interval, options.Breakpoints);
        T[] breaks = mayBreakAtZero ? BreaksOf(sampler.Interval, [.. named, T.Zero]) : named;
        if (!sampler.Interval.IsBounded)
            return Segments(sampler, breaks, options, []).OrThrow();

        (Fun<T>? plain, AdaptiveApproximation<T>? failed) = Polynomials(onSpan, named, options, isHasty: true);
        IReadOnlyList<T> suspects = failed?.Suspects ?? [];
        if (plain is null)
        {
            Outcome<Fun<T>> segments = Segments(sampler, breaks, options, suspects);
            if (!segments.Failed)
                return PolynomialForm<T>.Of(segments.Value);

            // Noise that segments cannot follow may still average out in a polynomial of high degree.
            (plain, failed) = Polynomials(onSpan, named, options, isHasty: false);
            if (plain is null)
                throw Clearer(segments.Failure, failed!);
        }

        ApproximationOptions<T> later = options with { CancellationToken = default, Progress = null };
        return Refinable<T>.Of(
            plain, [], plain.Noise, () => Segments(sampler, breaks, later, suspects).Value,
            (points, _) => ValuesAt(WithTolerance(sampler, later), breaks, points));
    }

    private static T[] BreaksOf(Interval<T> interval, IEnumerable<T> points)
    {
        T[] breaks = new Interval<T>(interval.Start, interval.End).CutAt(points);
        Limits.RequireFittedPieces(breaks.Length - 1);
        return breaks;
    }

    // Segments that never end say only that, whereas a polynomial's tail tells what is wrong.
    private static Exception Clearer(Exception ofSegments, AdaptiveApproximation<T> polynomial) =>
        ofSegments is EndlessFitException ? polynomial.Failure.ToException() : ofSegments;

    /// <summary>One polynomial on each span, or else the attempt that failed.</summary>
    private static (Fun<T>? Function, AdaptiveApproximation<T>? Failed) Polynomials(
        Func<Interval<T>, Sampler<T>> onSpan, T[] breaks, ApproximationOptions<T> options, bool isHasty)
    {
        var pieces = new Piece<T>[breaks.Length - 1];
        T[] landmarks = [.. options.Landmarks.Order()];
        for (int i = 0; i < pieces.Length; i++)
        {
            Interval<T> span = Partition<T>.Cell(breaks, i);
            ApproximationOptions<T> own = options.ForPart(span, new(breaks[0], breaks[^1])) with
            {
                Landmarks =
                    landmarks[landmarks.CountWhile(x => x <= span.Start)..landmarks.CountWhile(x => x < span.End)],
                Progress = pieces.Length == 1 ? options.Progress : null,
            };
            Sampler<T> sampler = onSpan(span) with { Cancellation = options.CancellationToken };
            if (isHasty && (Soars(sampler, span.Start) || Soars(sampler, span.End)))
                return default;
            var polynomial = new AdaptiveApproximation<T>(sampler, own);
            if (polynomial.Run(givesUpOnOnePlace: isHasty) is not { } piece)
                return polynomial.Failure.IsFinal ? throw polynomial.Failure.ToException() : (null, polynomial);
            pieces[i] = piece;
            options.Progress?.Report((i + 1.0) / pieces.Length);
        }

        return (new(pieces), null);
    }

    /// <summary>Whether the function still grows steadily so near an end that no polynomial could follow it.</summary>
    private static bool Soars(Sampler<T> sampler, T end)
    {
        T before = T.Zero, step = sampler.Interval.Midpoint - end;
        for (int k = 0; k < 4; k++, step = T.ScaleB(step, -Rounding<T>.Bits / 4))
        {
            if (!sampler.IsInside(end + step) || sampler.At(end + step) is not { IsUsable: true } sample
                || !(sample.Value.Magnitude - sample.Error > before + T.ScaleB(before, -2)))
                return false;
            before = sample.Value.Magnitude;
        }

        return true;
    }

    private static Outcome<Fun<T>> Segments(
        Sampler<T> sampler, T[] breaks, ApproximationOptions<T> options, IEnumerable<T> suspects)
    {
        T[] checkPoints = CheckPoints<T>.Between(breaks, options.CheckPoints, options.Landmarks.Concat(suspects));
        return SegmentFitter<T>.Fit(WithTolerance(sampler, options), breaks, checkPoints, options.Progress)
            .Then(Integrability<T>.CheckPowers)
            .Then(row => Integrability<T>.CheckMass(row, sampler.Interval, options.Tolerance))
            .Select(row => new Fun<T>(row));
    }

    // To segments, a tolerance is a relative error of each sample.
    private static Sampler<T> WithTolerance(Sampler<T> sampler, ApproximationOptions<T> options)
    {
        Sample<T> Loosened(Sample<T> one) => one with { Error = one.Error + options.Tolerance * one.Value.Magnitude };
        Sampler<T> loose = T.IsZero(options.Tolerance)
            ? sampler
            : Sampler<T>.OfPlaces(places => Array.ConvertAll(sampler.At(places), Loosened), sampler.Interval);
        return loose with { Cancellation = options.CancellationToken };
    }

    /// <summary>The function's own values at some points. At a break they are the limits from the right.</summary>
    private static Sample<T>[] ValuesAt(Sampler<T> sampler, T[] breaks, T[] points) => Array.ConvertAll(points, x =>
    {
        Sample<T> At(Place<T> place) => sampler.At([place])[0];
        if (Array.BinarySearch(breaks, x) < 0)
            return PieceValues<T>.WithRoundingOfX(At, x);
        T depth = x == breaks[^1] ? -Rounding<T>.Depth : Rounding<T>.Depth;
        Sample<T> near = At(new(x, depth)), far = At(new(x, T.ScaleB(depth, 16)));
        bool vanishes = near.Value.Magnitude + near.Value.Magnitude < far.Value.Magnitude;
        return vanishes
            ? new(T.Zero, near.Error)
            : near with { Error = near.Error + (far.Value - near.Value).Magnitude };
    });
}
