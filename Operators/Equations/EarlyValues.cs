using FastFred.Operators.Approximation;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations;

/// <summary>
/// The way back to the digits that a causal solution lacks near its start. A long panel is accurate only beside its
/// largest value, but y(x) depends on nothing beyond x, so it can be found again on a shorter interval.
/// </summary>
internal sealed class EarlyValues<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Each interval is 2⁴ times shorter than the last, so together they cost little.
    private const int Octaves = 4, Levels = 8;

    private readonly Fun<T> y;
    private readonly Lazy<Fun<T>?>[] shorter;

    private EarlyValues(Fun<T> y, Func<Interval<T>, Fun<T>?> solveOn) => (this.y, shorter) =
        (y, [.. Enumerable.Range(1, Levels).Select(level => new Lazy<Fun<T>?>(() => solveOn(First(level))))]);

    /// <param name="y">The solution.</param>
    /// <param name="solveOn">Solves the same problem on a first part of the interval.</param>
    public static Fun<T> Of(Fun<T> y, Func<Interval<T>, Fun<T>?> solveOn) => y.IsPolynomial && y.Refinable is null
        ? Refinable<T>.Of(y, [], T.ScaleB(Rounding<T>.Epsilon, 8), () => null, new EarlyValues<T>(y, solveOn).Improve)
        : y;

    private Interval<T> First(int level) =>
        new(y.Domain.Start, y.Domain.Start + T.ScaleB(y.Domain.Length, -Octaves * level));

    private Sample<T>[] Improve(T[] points, Sample<T>[] known) => [.. points.Zip(known, (x, rough) =>
    {
        T reach = T.Max(x - y.Domain.Start, T.ScaleB(y.Domain.Tolerance, 16));
        int level = 0;
        while (level < Levels && T.ScaleB(y.Domain.Length, -Octaves * (level + 1)) >= reach)
            level++;

        // An ordinary zero has larger values before it.
        return level > 0 && HasLostDigits(rough.Error, First(level)) && shorter[level - 1].Value is { } sharp
            ? sharp.Estimate([x])[0]
            : rough;
    })];

    private bool HasLostDigits(T error, Interval<T> part) =>
        error > T.ScaleB(Rounding<T>.Epsilon, 12) * y.Evaluate(Scatter<T>.Over(part, 8)).Max(value => value.Magnitude);
}
