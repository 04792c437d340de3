namespace FastFred.Operators;

public static partial class Fun
{
    /// <summary>
    /// Approximates a function that may have narrow peaks, a wide range or integrable singularities, on an interval
    /// that may be unbounded. Name its kinks, jumps and singular points in
    /// <see cref="ApproximationOptions{T}.Breakpoints"/>. Values far below the largest keep their digits, for which
    /// the function may be called again later, on any thread.
    /// </summary>
    /// <exception cref="ArgumentException">The interval is empty, or an option is out of range.</exception>
    /// <exception cref="NumericalException">The function cannot be resolved. The message says where.</exception>
    public static Fun<T> ApproximatePiecewise<T>(
        Func<T, T> function, Interval<T> interval, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        Func<T, Sample<T>> sampled = Sampled(function);
        return ApproximatePiecewise(
            _ => sampled, BlackBox<T>.Anchored(sampled), interval, options, mayBreakAtZero: true);
    }

    /// <summary>
    /// The same for a function of (anchor, offset), which stand for x = anchor + offset unrounded. Close to an end or
    /// a breakpoint, the anchor is that point and the offset is never 0. A singularity away from 0 needs this form:
    /// for 1/√(1 − x), return 1/√((1 − anchor) − offset).
    /// </summary>
    /// <inheritdoc cref="ApproximatePiecewise{T}(Func{T, T}, Interval{T}, ApproximationOptions{T})" path="/exception"/>
    public static Fun<T> ApproximatePiecewise<T>(
        Func<T, T, T> function, Interval<T> interval, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        return ApproximatePiecewise((anchor, offset) => (Sample<T>)function(anchor, offset), interval, options);
    }

    /// <inheritdoc cref="ApproximatePiecewise{T}(Func{T, T, T}, Interval{T}, ApproximationOptions{T})"/>
    public static Fun<T> ApproximatePiecewise<T>(
        Func<T, T, Sample<T>> function, Interval<T> interval, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        return ApproximatePiecewise(_ => x => function(x, T.Zero), function, interval, options);
    }

    /// <summary>One polynomial between each two breakpoints is the first resort, and segments are the second.</summary>
    /// <param name="onSpan">The function between two breakpoints, accurate beside its largest value there.</param>
    /// <param name="anchored">The function of an anchor and an offset, accurate beside each value.</param>
    /// <param name="interval">The interval.</param>
    /// <param name="options">The breakpoints and the rest.</param>
    /// <param name="mayBreakAtZero">Whether segments should take 0 for a breakpoint that was not named.</param>
    internal static Fun<T> ApproximatePiecewise<T>(
        Func<Interval<T>, Func<T, Sample<T>>> onSpan,
        Func<T, T, Sample<T>> anchored,
        Interval<T> interval,
        ApproximationOptions<T> options,
        bool mayBreakAtZero = false)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        T[] breaks = BreaksOf(interval, options.Breakpoints);
        var box = new BlackBox<T>(anchored, mayBreakAtZero ? BreaksOf(interval, [.. breaks, T.Zero]) : breaks, options);
        if (!interval.IsBounded)
            return box.Fit(isWatched: true);

        Fun<T>? plain = Polynomials(onSpan, breaks, options, isHasty: true, out AdaptiveApproximation<T>? failed);
        box.Suspects = failed?.Suspects ?? [];
        try
        {
            if (plain is null)
                return PolynomialForm<T>.Of(box.Fit(isWatched: true));
        }
        catch (NumericalException failure)
        {
            // Noise that segments cannot follow may still average out in a polynomial of high degree.
            plain = Polynomials(onSpan, breaks, options, isHasty: false, out failed);
            if (plain is null)
                throw failure is EndlessFitException ? failed!.Failure.ToException() : failure;
        }

        return plain.WithOrigin(new(() => box.Fit(isWatched: false))
        {
            Improve = (points, _) => box.ValuesAt(points),
            Noise = plain.Noise,
        });
    }

    private static T[] BreaksOf<T>(Interval<T> interval, IEnumerable<T> points)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] breaks = new Interval<T>(interval.Start, interval.End).CutAt(points);
        Limits.RequireFittedPieces(breaks.Length - 1);
        return breaks;
    }

    private static Fun<T>? Polynomials<T>(
        Func<Interval<T>, Func<T, Sample<T>>> onSpan,
        T[] breaks,
        ApproximationOptions<T> options,
        bool isHasty,
        out AdaptiveApproximation<T>? failed)
        where T : struct, IFloatingPointIeee754<T>
    {
        const int fewestCheckPoints = 32;
        var pieces = new Piece<T>[breaks.Length - 1];
        T[] landmarks = [.. options.Landmarks.Order()];
        failed = null;
        for (int i = 0; i < pieces.Length; i++)
        {
            // The pieces share the points at which a whole interval would be checked.
            Interval<T> span = Partition<T>.Cell(breaks, i);
            int share = int.CreateChecked(
                T.CreateChecked(options.CheckPoints) * (span.Length / (breaks[^1] - breaks[0])));
            ApproximationOptions<T> own = options with
            {
                CheckPoints = Math.Max(Math.Min(fewestCheckPoints, options.CheckPoints), share),
                Landmarks =
                    landmarks[landmarks.CountWhile(x => x <= span.Start)..landmarks.CountWhile(x => x < span.End)],
                Progress = pieces.Length == 1 ? options.Progress : null,
            };
            var approximation = new AdaptiveApproximation<T>(new(onSpan(span), span, options.CancellationToken), own);
            if (approximation.Run(givesUpOnOnePlace: isHasty) is not { } piece)
            {
                failed = approximation;
                return failed.Failure.IsFinal ? throw failed.Failure.ToException() : null;
            }

            pieces[i] = piece;
            options.Progress?.Report((i + 1.0) / pieces.Length);
        }

        return new(pieces);
    }
}
