namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The derivative of each piece. Jumps between pieces contribute nothing.</summary>
    /// <exception cref="NumericalException">The derivative has a singularity that is not integrable.</exception>
    public Fun<T> Derivative()
    {
        if (IsPolynomial)
            return new(Array.ConvertAll(Row, Differentiate), endTolerance);
        Fun<T> derivative = Select(Differentiate);
        BlackBox<T>.RequireIntegrable(derivative.Segments);
        return derivative;
    }

    /// <summary>The L² norm: the square root of the integral of |f|².</summary>
    /// <exception cref="NumericalException">The norm overflows, or is infinite.</exception>
    public T Norm()
    {
        T norm = T.Zero;
        foreach (Piece<T> piece in Row)
        {
            if (piece.IsPolynomial)
            {
                T mean = piece.Series.Normalize(out int exponent).Rms;
                norm = T.Hypot(norm, T.ScaleB(mean * T.Sqrt(piece.Interval.Length), exponent));
                continue;
            }

            Segment<T>[] mirror = [.. piece.Segments.Reverse().Select(segment => segment.Reflect())
                .Select(segment => segment with { Series = segment.Series.Conjugate() })];
            Sample<T> square = ProductIntegral<T>.Convolution(mirror, piece.Segments, Place<T>.Break(T.Zero)).Result;
            norm = T.Hypot(norm, T.Sqrt(square.Value.Magnitude));
        }

        return T.IsFinite(norm) ? norm : throw new NumericalException(IsPolynomial
            ? "The norm overflows. Scale the input down."
            : "The norm is infinite: the square of a singularity is not integrable, or it overflows.");
    }

    /// <summary>The same function on a part of its domain.</summary>
    /// <exception cref="ArgumentException">The part reaches outside the domain by more than rounding.</exception>
    public Fun<T> Restrict(Interval<T> interval)
    {
        if (!Contains(interval.Start) || !Contains(interval.End))
            throw new ArgumentException($"The interval {interval} is not within the function's interval {Domain}.");
        if (Table is { } table)
            return new(table.On(interval, endTolerance), endTolerance);
        if (!IsPolynomial)
            return PolynomialForm<T>.Of(Clip(new(interval.Start, interval.End)));

        T[] ends = [interval.Start, interval.End];
        T[] own = Partition<T>.Snap(Breaks(), ends);
        (own[0], own[^1]) = (T.Min(own[0], interval.Start), T.Max(own[^1], interval.End));
        Fun<T> moved = MoveBreaks(own);
        T[] cuts = interval.CutAt(own);
        Piece<T>? Trimmed(Piece<T>? piece) =>
            piece is null ? null : new(piece.Interval, piece.Series.Trim(), default, piece.Error);
        return Partition<T>.Assemble(cuts, (_, cell) => Trimmed(moved.PieceOn(cell)), endTolerance)
            .WithOrigin(Derive(sharp => sharp.Clip(interval)));
    }

    /// <summary>The complex conjugate.</summary>
    public Fun<T> Conjugate() => IsReal ? this : Scale(static series => series.Conjugate(), T.One, isExact: true);

    /// <summary>The function x ↦ f(−x).</summary>
    public Fun<T> Reflect()
    {
        if (!IsPolynomial)
            return new(Segments.Reverse().Select(segment => segment.Reflect()), endTolerance);
        Piece<T> Reflected(Piece<T> piece) => new(
            new(T.Zero - piece.Interval.End, T.Zero - piece.Interval.Start),
            piece.Series.Reflect(),
            piece.Sampling,
            piece.Error);
        return new([.. Row.Reverse().Select(Reflected)], endTolerance, Derive(sharp => sharp.Reflect()));
    }

    /// <summary>
    /// The segments on a part of the domain. An end within rounding of a break is taken to be that break.
    /// </summary>
    internal Fun<T> Clip(Interval<T> part)
    {
        T[] breaks = Segments.Breaks();
        T Settle(T end) => breaks.Length > 0 && Partition<T>.Nearest(breaks, end) is var near
            && T.Abs(near - end) <= T.Min(Rounding<T>.Slack(near), T.ScaleB(part.Length, -2)) ? near : end;
        Place<T> start = Place<T>.Break(T.Max(Settle(part.Start), Domain.Start));
        Place<T> end = Place<T>.Break(T.Min(Settle(part.End), Domain.End));
        List<Segment<T>> kept = [.. Segments.Where(s => s.End - start > T.Zero && end - s.Start > T.Zero)
            .Select(s => s.Clip(s.Start - start > T.Zero ? s.Start : start, end - s.End > T.Zero ? s.End : end))];

        // A gap at an end becomes a zero segment, so that the domain is the whole part.
        if (kept.Count == 0 || kept[0].Start != start)
            kept.Insert(0, new(start, kept.Count == 0 ? end : kept[0].Start, Series<T>.Zero));
        if (kept[^1].End != end)
            kept.Add(new(kept[^1].End, end, Series<T>.Zero));
        T AsAsked(T x) => x == start.Anchor ? part.Start : x == end.Anchor ? part.End : x;
        return new(kept.Select(segment => segment.Moved(AsAsked)), endTolerance);
    }

    // By Markov's inequality an error of degree n has a slope of at most n² times its size.
    private static T Markov(Series<T> series) => T.CreateChecked((long)series.Length * series.Length);

    private static Piece<T> Differentiate(Piece<T> piece)
    {
        T half = piece.Interval.HalfLength;
        Series<T> slope = piece.Series.Differentiate().Select((x, _) => x / half);
        return new(piece.Interval, slope, default, piece.Error / half * Markov(piece.Series));
    }

    private static Segment<T> Differentiate(Segment<T> segment)
    {
        Chart<T> chart = segment.Chart;
        T stretch = (T.One + T.One) / chart.Span, divisor = chart.IsLogarithmic ? chart.Reference : T.One;
        T error = segment.SumError + segment.RelativeError * segment.Height;
        T gain = T.Abs(segment.Rate) + (chart.IsTail ? T.One : T.Abs(stretch) * Markov(segment.Series));
        return segment with
        {
            Series = (segment.Series.Differentiate() * stretch + segment.Series * segment.Rate)
                .Select((x, _) => x / divisor),
            Rate = chart.IsLogarithmic ? segment.Rate - T.One : segment.Rate,
            Error = error / T.Abs(divisor) * gain,
            RelativeError = segment.IsRoughTail ? T.One : T.Zero,
        };
    }
}
