namespace FastFred.Operators.Convolution.Layout;

/// <summary>The part of a convolution that is wanted. Either end may be infinite.</summary>
internal readonly record struct OutputRange<T>(Knot<T> Start, Knot<T> End)
    where T : struct, IFloatingPointIeee754<T>
{
    public T Tolerance => T.Max(Start.Tolerance, End.Tolerance);

    /// <exception cref="NumericalException">The ends round to one number.</exception>
    public Interval<T> Interval =>
        Start.Value < End.Value ? new(Start.Value, End.Value) : throw RangeChecks<T>.TooNarrow(Start);

    public static OutputRange<T> On(Interval<T> interval) =>
        new(Knot<T>.Sum(interval.Start, T.Zero), Knot<T>.Sum(interval.End, T.Zero));

    /// <summary>The window of the convolution of the reflected functions.</summary>
    public OutputRange<T> Reflect() => new(-End, -Start);

    public static OutputRange<T> Of(Interval<T> f, Interval<T> g, ConvolutionMode mode) => mode switch
    {
        ConvolutionMode.Full => new(Knot<T>.Sum(f.Start, g.Start), Knot<T>.Sum(f.End, g.End)),
        ConvolutionMode.Same => On(f),
        ConvolutionMode.Valid => Valid(f, g),
        _ => throw new ArgumentException($"There is no convolution mode {mode}."),
    };

    /// <summary>The point itself, or the end that it misses by rounding alone.</summary>
    public T Admit(T x) => Start.Value - x <= Tolerance && x - End.Value <= Tolerance && T.IsFinite(x)
        ? T.Clamp(x, Start.Value, End.Value)
        : throw new ArgumentException(FormattableString.Invariant(
            $"The point {x} is outside the function's interval {new Interval<T>(Start.Value, End.Value)}."));

    private static OutputRange<T> Valid(Interval<T> f, Interval<T> g)
    {
        if (!f.IsBounded && !g.IsBounded)
        {
            return Array.Exists([f, g], line => T.IsInfinity(line.Start) && T.IsInfinity(line.End))
                ? On(new(T.NegativeInfinity, T.PositiveInfinity))
                : throw new ArgumentException(
                    $"Neither of the half lines {f} and {g} is the longer, so the convolution has no valid part. "
                    + "Use the mode full or same.");
        }

        bool isReversed = !g.IsBounded || (f.IsBounded && new Sliding<T>(f, g).IsReversed);
        Sliding<T> sliding = isReversed ? new(g, f) : new(f, g);
        return sliding.LengthsAgree
            ? throw new ArgumentException(
                $"The intervals {f} and {g} have equal lengths, so the valid part of the convolution is a single "
                + "point. Use the mode full or same, or make one interval longer.")
            : new(sliding.Inside, sliding.Leaves);
    }
}
