using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Functions;

/// <summary>g(u(x)), for a function g that is smooth except perhaps where its argument is 0, as |u| is.</summary>
internal static class Composition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // u has no spike that its own degree does not show, so these points need only find those of g.
    private const int CheckPoints = 256;

    private static readonly Interval<T> Canonical = new(-T.One, T.One);

    /// <summary>Fails if g has no value somewhere, or if the result is not resolved.</summary>
    public static Outcome<Fun<T>> Of(Func<Sample<T>, Sample<T>> g, Fun<T> u, CancellationToken cancellation) =>
        u.IsPolynomial
            ? Joined(u.Pieces.Select(piece => Of(g, piece, cancellation))).Select(pieces => new Fun<T>(pieces))
            : Pointwise<T>.Map(u, g);

    private static Outcome<Piece<T>[]> Joined(IEnumerable<Outcome<Piece<T>[]>> parts) =>
        Outcome.All(parts).Select<Piece<T>[]>(rows => [.. rows.SelectMany(row => row)]);

    private static Outcome<Piece<T>[]> Of(Func<Sample<T>, Sample<T>> g, Piece<T> u, CancellationToken cancellation)
    {
        Outcome<Piece<T>[]> AroundZeros(T[] zeros) => Joined(Partition<T>.Cut([u.Interval], zeros).Select(u.On).Select(
            part => (zeros.Length > 0 ? Polynomial(g, part, cancellation) : null)
                ?? (VanishesAtEnd(part)
                    ? Pointwise<T>.Map(new([part]), g).Select(f => f.Row)
                    : new NumericalException($"A function of y is singular or varies too fast on {part.Interval}."))));

        return Polynomial(g, u, cancellation)
            ?? MonotoneSamples<T>.Of(new(x => new(u.ValueAt(x), u.ValueError), u.Interval, cancellation))
                .Then(samples => AroundZeros(samples.SignChanges()));
    }

    private static bool VanishesAtEnd(Piece<T> u) =>
        T.Min(u.Series.Evaluate(-T.One).Magnitude, u.Series.Evaluate(T.One).Magnitude) <= T.ScaleB(u.ValueError, 2);

    /// <summary>One piece, or null if none resolves it. It is fitted on [−1, 1], where x is not rounded.</summary>
    private static Outcome<Piece<T>[]>? Polynomial(
        Func<Sample<T>, Sample<T>> g, Piece<T> u, CancellationToken cancellation)
    {
        T? undefined = null;
        Sample<T> Value(T t, ComplexNumber<T> argument)
        {
            Sample<T> value = g(new(argument, u.ValueError));
            undefined ??= value.IsUsable ? null : u.Interval.FromCanonical(t);
            return value;
        }

        Sample<T>[] Values(T[] points)
        {
            Series<T> arguments = u.Series.Evaluate(points);
            return [.. points.Select((t, j) => Value(t, arguments[j]))];
        }

        // Newton's method needs a failure to come quickly.
        var fit = new AdaptiveApproximation<T>(
            new(t => Value(t, u.Series.Evaluate(t)), Canonical, cancellation) { Batch = Values },
            new()
            {
                MaxDegree = Math.Min(Limits.MaxDegree, Math.Max(16 * u.Series.Length, 14 * Rounding<T>.Bits)),
                CheckPoints = CheckPoints,
                AcceptsLostDigits = true,
            });
        return fit.Run() is { } piece ? new[] { piece.MovedTo(u.Interval) }
            : fit.Failure.IsFinal
                ? new NumericalException(Invariant($"A function of y has no finite value at x = {undefined:G6}."))
                : default(Outcome<Piece<T>[]>?);
    }
}
