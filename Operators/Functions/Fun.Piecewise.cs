using FastFred.Operators.Approximation;
using FastFred.Operators.Functions;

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
        return Fitter<T>.Piecewise(
            new(sampled, interval), span => new(sampled, span), options, mayBreakAtZero: true);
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
        return Fitter<T>.Piecewise(
            Sampler<T>.OfPlace(x => function(x.Anchor, x.Offset), interval),
            span => new(x => function(x, T.Zero), span),
            options);
    }
}
