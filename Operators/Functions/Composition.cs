using FastFred.Kernels;
using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Functions;

/// <summary>g(u(x)), for a function g that is smooth except perhaps where its argument is 0, as |u| is.</summary>
/// <remarks>
/// It is checked as a function of x is. A function can hide a peak or a kink from a grid only where its argument turns
/// or passes through 0, so those are its landmarks.
/// </remarks>
internal static class Composition<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly ApproximationOptions<T> Usual = new();
    private static readonly Interval<T> Canonical = new(-T.One, T.One);

    /// <summary>Fails if g has no value somewhere, or if the result is not resolved.</summary>
    public static Outcome<Fun<T>> Of(Func<Sample<T>, Sample<T>> g, Fun<T> u, CancellationToken cancellation) =>
        u.IsPolynomial
            ? Joined(u.Pieces.Select(
                    piece => Of(g, piece, Usual.ForPart(piece.Interval, u.Domain).CheckPoints, cancellation)))
                .Select(pieces => new Fun<T>(pieces))
            : OnSegments(g, u);

    private static Outcome<Piece<T>[]> Joined(IEnumerable<Outcome<Piece<T>[]>> parts) =>
        Outcome.All(parts).Select<Piece<T>[]>(rows => [.. rows.SelectMany(row => row)]);

    private static Outcome<Piece<T>[]> Of(
        Func<Sample<T>, Sample<T>> g, Piece<T> u, int checkPoints, CancellationToken cancellation)
    {
        Attempt whole = Polynomial(g, u, checkPoints, cancellation);
        if (whole.Result is { } result)
            return result;

        Outcome<Piece<T>[]> OnPart(Piece<T> part)
        {
            Attempt attempt = part == u ? whole : Polynomial(g, part, checkPoints, cancellation);
            return attempt.Result ?? (attempt.FailsInOnePlace && VanishesAtEnd(part)
                ? OnSegments(g, new([part])).Select(f => f.Row)
                : new NumericalException($"A function of y is singular or varies too fast on {part.Interval}."));
        }

        return MonotoneSamples<T>.Of(new(x => new(u.ValueAt(x), u.ValueError), u.Interval, cancellation))
            .Then(samples => Joined(Partition<T>.Cut([u.Interval], samples.SignChanges()).Select(u.On).Select(OnPart)));
    }

    private static Outcome<Fun<T>> OnSegments(Func<Sample<T>, Sample<T>> g, Fun<T> u)
    {
        IEnumerable<T> landmarks =
            from segment in u.Segments
            where !segment.Chart.IsTail
            let half = T.ScaleB(segment.Chart.Span, -1)
            let slope = segment.Series.Differentiate() + segment.Series * (segment.Rate * half)
            from t in ZerosOf(segment.Series).Concat(ZerosOf(slope))
            select segment.Chart.PlaceAt(half * (t + T.One)).Value;
        return Pointwise<T>.Map(
            u, g, CheckPoints<T>.Between(u.Domain.CutAt(u.Segments.Breaks()), Usual.CheckPoints / 8, landmarks));
    }

    /// <summary>Where the real part of a series changes sign, on a grid that is finer than its shortest wave.</summary>
    private static IEnumerable<T> ZerosOf(Series<T> series)
    {
        var nodes = new T[4 * series.Length + 1];
        Chebyshev.Points<T>(ChebyshevKind.Second, nodes);
        T[] values = series.Evaluate(nodes).Real;
        T noise = series.RoundingOfValues;
        return Enumerable.Range(1, nodes.Length - 1)
            .Where(j => values[j - 1] < T.Zero != values[j] < T.Zero && T.Abs(values[j] - values[j - 1]) > noise)
            .Select(j => Bracket.FindSignChange(
                t => series.Evaluate(t).Real, (nodes[j - 1], values[j - 1]), (nodes[j], values[j])));
    }

    private static bool VanishesAtEnd(Piece<T> u) =>
        T.Min(u.Series.Evaluate(-T.One).Magnitude, u.Series.Evaluate(T.One).Magnitude)
            <= T.ScaleB(u.ValueError, 2) + MissOfZeros(u);

    /// <summary>The size of u at an end that is a zero of it but for the rounding of x.</summary>
    private static T MissOfZeros(Piece<T> u)
    {
        Series<T> change = u.Series.Differentiate() * (T.ScaleB(u.Interval.Tolerance, 1) / u.Interval.HalfLength);
        T Miss(T end) =>
            u.Series.Evaluate(end).Magnitude is var size && size <= change.Evaluate(end).Magnitude ? size : T.Zero;
        return T.Max(Miss(-T.One), Miss(T.One));
    }

    /// <summary>Tries one piece. It is fitted on [−1, 1], where x is not rounded.</summary>
    private static Attempt Polynomial(
        Func<Sample<T>, Sample<T>> g, Piece<T> u, int checkPoints, CancellationToken cancellation)
    {
        T? undefined = null;
        T error = u.ValueError + MissOfZeros(u);
        Sample<T> Value(T t, ComplexNumber<T> argument)
        {
            // Adding zero turns −0 into 0, which would otherwise give a sign a jump.
            Sample<T> value = g(new(argument + default(ComplexNumber<T>), error));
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
                CheckPoints = checkPoints,
                Landmarks = [.. ZerosOf(u.Series), .. ZerosOf(u.Series.Differentiate())],
                AcceptsLostDigits = true,
            });
        if (fit.Run() is { } piece)
            return new(new[] { piece.MovedTo(u.Interval) });
        return fit.Failure.IsFinal
            ? new(new NumericalException(Invariant($"A function of y has no finite value at x = {undefined:G6}.")))
            : new(null, fit.Failure.IsInOnePlace);
    }

    /// <param name="Result">Null if no polynomial resolves it.</param>
    /// <param name="FailsInOnePlace">Whether that is for a singular point, and not for a fast oscillation.</param>
    private readonly record struct Attempt(Outcome<Piece<T>[]>? Result, bool FailsInOnePlace = false);
}
