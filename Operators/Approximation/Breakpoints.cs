using FastFred.Operators.Approximation;

namespace FastFred.Operators;

/// <summary>
/// Finds where functions such as |f|, max(f, g) and ⌊f⌋ break. Each method looks at the real part of a function that
/// is smooth except at a few points, and returns ascending points strictly inside the interval, none within rounding
/// of an end or of another.
/// </summary>
public static class Breakpoints
{
    /// <summary>The points where the function changes sign, to the working precision.</summary>
    /// <exception cref="ArgumentException">There are more than <see cref="Limits.MaxFittedPieces"/>.</exception>
    /// <exception cref="NumericalException">The function cannot be resolved.</exception>
    public static T[] SignChanges<T>(
        Func<T, Sample<T>> function, Interval<T> interval, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        Monotone(function, interval, cancellationToken).SignChanges();

    /// <summary>The points where the function passes through an integer, to the working precision.</summary>
    /// <inheritdoc cref="SignChanges" path="/exception"/>
    public static T[] IntegerCrossings<T>(
        Func<T, Sample<T>> function, Interval<T> interval, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        Monotone(function, interval, cancellationToken).IntegerCrossings();

    /// <summary>The points where the function has a local maximum or minimum.</summary>
    /// <exception cref="NumericalException">The function cannot be resolved.</exception>
    public static T[] TurningPoints<T>(
        Func<T, Sample<T>> function, Interval<T> interval, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        Monotone(function, interval, cancellationToken).TurningPoints();

    /// <summary>The indices at which a sequence turns from rising to falling or back.</summary>
    internal static IEnumerable<int> Turns<T>(T[] values)
        where T : struct, IFloatingPointIeee754<T>
    {
        for (int i = 1, direction = 0; i < values.Length; i++)
        {
            int step = Math.Sign(values[i].CompareTo(values[i - 1]));
            if (step * direction < 0)
                yield return i - 1;
            direction = step == 0 ? direction : step;
        }
    }

    private static MonotoneSamples<T> Monotone<T>(
        Func<T, Sample<T>> function, Interval<T> interval, CancellationToken cancellation)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        return MonotoneSamples<T>.Of(new(function, interval.RequireBounded(), cancellation)).OrThrow();
    }
}
