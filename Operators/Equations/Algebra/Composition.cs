using FastFred.Kernels;

namespace FastFred.Operators;

/// <summary>g(u(x)), for a function g that is smooth except perhaps where its argument is 0, as |u| is.</summary>
/// <remarks>
/// Newton's method needs many of these, and a failure to come quickly. So a polynomial piece is fitted directly: its
/// degree says how fine a grid is needed, and there are no hidden spikes to look for.
/// </remarks>
internal static class Composition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <exception cref="NumericalException">g has no value somewhere, or the result is not resolved.</exception>
    public static Fun<T> Of(Func<Sample<T>, Sample<T>> g, Fun<T> u, CancellationToken cancellation) =>
        u.IsPolynomial ? new([.. u.Pieces.SelectMany(piece => Of(g, piece, cancellation))]) : Pointwise<T>.Map(u, g).OrThrow();

    private static IEnumerable<Piece<T>> Of(Func<Sample<T>, Sample<T>> g, Piece<T> u, CancellationToken cancellation)
    {
        if (Fit(g, u, cancellation) is { } smooth)
            return [smooth];

        T[] zeros = Breakpoints.SignChanges<T>(x => new(u.ValueAt(x), u.ValueError), u.Interval, cancellation);
        return PanelSeries<T>.Cut([u.Interval], zeros).Select(u.On).SelectMany(part =>
            (zeros.Length > 0 ? Fit(g, part, cancellation) : null) is { } piece ? [piece]
            : VanishesAtEnd(part) ? Pointwise<T>.Map(new([part]), g).OrThrow().Pieces
            : throw new NumericalException($"A function of y is singular or varies too fast on {part.Interval}."));
    }

    private static bool VanishesAtEnd(Piece<T> u) =>
        T.Min(u.Series.Evaluate(-T.One).Magnitude, u.Series.Evaluate(T.One).Magnitude) <= T.ScaleB(u.ValueError, 2);

    private static Piece<T>? Fit(Func<Sample<T>, Sample<T>> g, Piece<T> u, CancellationToken cancellation)
    {
        int first = ChebyshevFit<T>.CountFor(2 * u.Series.Length), last = Math.Max(8 * first, 32 * Rounding<T>.Bits);
        for (int count = first; count <= last; count *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            var nodes = new T[count];
            Chebyshev.Points<T>(ChebyshevKind.First, nodes);
            Series<T> arguments = u.Series.Evaluate(nodes);
            Sample<T>[] samples = [.. nodes.Select((_, j) => g(new(arguments[j], u.ValueError)))];
            if (Array.FindIndex(samples, sample => !sample.IsUsable) is >= 0 and int bad)
            {
                throw new NumericalException(FormattableString.Invariant(
                    $"A function of y has no finite value at x = {u.Interval.FromCanonical(nodes[bad]):G6}."));
            }

            Series<T> values =
                Series<T>.From(Array.ConvertAll(samples, sample => sample.Value)).Normalize(out int exponent);
            var fit = new ChebyshevFit<T>(values);
            T noise = samples.Max(sample => sample.Error);
            if (!fit.HasLevelledOff || fit.TailError > T.ScaleB(fit.RoundingError, 2) + T.ScaleB(noise, 1 - exponent))
                continue;
            Series<T> series = fit.Chop(T.Zero, out T error).ChebyshevToLegendre().ScaleB(exponent);
            return new Piece<T>(u.Interval, series).WithError(T.ScaleB(error, exponent) + noise);
        }

        return null;
    }
}
