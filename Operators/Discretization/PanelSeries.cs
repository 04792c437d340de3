namespace FastFred.Operators;

/// <summary>Functions seen as a series on each panel of an interval.</summary>
internal static class PanelSeries<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The pieces of f on an interval, with zero pieces in its gaps.</summary>
    public static Piece<T>[] Of(Fun<T> f, Interval<T> interval) =>
        [.. ((f.Domain == interval ? f : f.Restrict(interval)) + T.Zero).Pieces];

    /// <summary>f times 2^exponent, still with the record of its sampling errors.</summary>
    public static Fun<T> ScaleB(Fun<T> f, int exponent) => exponent == 0 ? f : new([.. f.Pieces.Select(piece =>
        new Piece<T>(
            piece.Interval,
            piece.Series.ScaleB(exponent),
            new Sampling<T>(T.ScaleB(piece.Sampling.Error, exponent), T.ScaleB(piece.Sampling.Size, exponent))))]);

    public static T RootMeanSquare(Fun<T> f) => RootMeanSquare(f.Pieces, f.Domain);

    /// <summary>The root mean square over an interval, of a function that is zero outside these pieces.</summary>
    public static T RootMeanSquare(IEnumerable<Piece<T>> pieces, Interval<T> interval) => pieces.Aggregate(
        T.Zero,
        (sum, piece) => T.Hypot(
            sum, OrthonormalBasis<T>.RootMeanSquare(piece.Series) * T.Sqrt(piece.Interval.Length / interval.Length)));

    /// <summary>A size such that f is known to ε times it, even on a part of a piece where f is far smaller.</summary>
    public static T Uncertainty(Fun<T> f) => f.Pieces.Max(piece =>
        T.Max(OrthonormalBasis<T>.RootMeanSquare(piece.Series), piece.SamplingError / Rounding<T>.Slack(T.One)));

    /// <summary>Other series on the same panels.</summary>
    public static Fun<T> With(Piece<T>[] panels, Series<T>[] series) =>
        new([.. panels.Zip(series, (panel, values) => new Piece<T>(panel.Interval, values))]);

    /// <summary>Every panel acts on every other, so their number is limited.</summary>
    public static void RequireAtMost(int most, int count)
    {
        if (count > most)
        {
            throw new ArgumentException(
                $"The right side divides the interval into {count} parts, and this equation takes at most {most}. "
                + "Use fewer pieces, or add up the solutions for several groups of them.");
        }
    }
}
