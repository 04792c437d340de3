using FastFred.Kernels;
using FastFred.Operators.Approximation;
using FastFred.Operators.Functions;

namespace FastFred.Operators;

public static partial class Fun
{
    /// <summary>
    /// Approximates a function on [start, end] to the working precision, beside its largest value. The result is one
    /// polynomial wherever one will do, and otherwise as from <c>ApproximatePiecewise</c>. The function is called on
    /// one thread, only inside the interval, and never after this returns.
    /// </summary>
    /// <exception cref="ArgumentException">The interval is empty or reversed.</exception>
    /// <exception cref="NumericalException">The function cannot be resolved. The message says where.</exception>
    public static Fun<T> Approximate<T>(Func<T, T> function, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        Approximate(function, start, end, new ApproximationOptions<T>());

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(Func<T, T> function, T start, T end, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T> =>
        Approximate(Sampled(function), function, start, end, options);

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(Func<T, ComplexNumber<T>> function, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        Approximate(function, start, end, new ApproximationOptions<T>());

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(
        Func<T, ComplexNumber<T>> function, T start, T end, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T> =>
        Approximate(Sampled(function), start, end, options);

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(Func<T, Sample<T>> function, T start, T end, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T> =>
        Approximate(function, real: null, start, end, options);

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(Func<T, T> function, Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T> => Approximate(function, interval.Start, interval.End);

    /// <inheritdoc cref="Approximate{T}(Func{T, T}, T, T)"/>
    public static Fun<T> Approximate<T>(Func<T, ComplexNumber<T>> function, Interval<T> interval)
        where T : struct, IFloatingPointIeee754<T> => Approximate(function, interval.Start, interval.End);

    /// <summary>
    /// The polynomial that matches a function at <paramref name="degree"/> + 1 Chebyshev points of [start, end],
    /// however well or badly it fits between them: its distance from the function there becomes its error. At a point
    /// where the function gives 0/0, its limit is used.
    /// </summary>
    /// <exception cref="ArgumentException">The interval or the degree is out of range.</exception>
    /// <exception cref="NumericalException">The function has no finite value or limit at one of the points.</exception>
    public static Fun<T> Interpolate<T>(Func<T, T> function, T start, T end, int degree)
        where T : struct, IFloatingPointIeee754<T> =>
        Interpolate(function, start, end, degree, ChebyshevKind.First);

    /// <inheritdoc cref="Interpolate{T}(Func{T, T}, T, T, int)"/>
    public static Fun<T> Interpolate<T>(Func<T, T> function, T start, T end, int degree, ChebyshevKind kind)
        where T : struct, IFloatingPointIeee754<T> =>
        Interpolate(Sampled(function), start, end, degree, kind);

    /// <inheritdoc cref="Interpolate{T}(Func{T, T}, T, T, int)"/>
    public static Fun<T> Interpolate<T>(Func<T, ComplexNumber<T>> function, T start, T end, int degree)
        where T : struct, IFloatingPointIeee754<T> =>
        Interpolate(function, start, end, degree, ChebyshevKind.First);

    /// <inheritdoc cref="Interpolate{T}(Func{T, T}, T, T, int)"/>
    public static Fun<T> Interpolate<T>(
        Func<T, ComplexNumber<T>> function, T start, T end, int degree, ChebyshevKind kind)
        where T : struct, IFloatingPointIeee754<T> =>
        Interpolate(Sampled(function), start, end, degree, kind);

    /// <inheritdoc cref="Interpolate{T}(Func{T, T}, T, T, int)"/>
    public static Fun<T> Interpolate<T>(Func<T, Sample<T>> function, T start, T end, int degree, ChebyshevKind kind)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        Limits.RequireDegree(degree);
        if (!Enum.IsDefined(kind))
            throw new ArgumentException($"There are no Chebyshev points of kind {kind}.");
        var sampler = new Sampler<T>(function, new Interval<T>(start, end).RequireBounded(), CancellationToken.None);
        return new([Interpolation<T>.Run(sampler, degree, kind)]);
    }

    private static Fun<T> Approximate<T>(
        Func<T, Sample<T>> function, Func<T, T>? real, T start, T end, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(options);
        var sampler = new Sampler<T>(function, new(start, end), options.CancellationToken) { Real = real };
        return Fitter<T>.Whole(sampler, options);
    }

    private static Func<T, Sample<T>> Sampled<T>(Func<T, T> function)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        return x => function(x);
    }

    private static Func<T, Sample<T>> Sampled<T>(Func<T, ComplexNumber<T>> function)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        return x => new(function(x), T.Zero);
    }
}
