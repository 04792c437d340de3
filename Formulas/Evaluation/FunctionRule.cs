using FastFred.Operators;

namespace FastFred.Formulas.Evaluation;

/// <summary>All that a formula needs to know of one smooth function f.</summary>
/// <param name="Real">Its value at a real argument.</param>
/// <param name="Complex">Its value at a complex one, if it takes one.</param>
/// <param name="Slope">|f′(z)| or a bound on it, given z and w = f(z), so that it mostly costs no evaluation.</param>
internal sealed record FunctionRule<T>(
    Func<T, T> Real, Func<ComplexNumber<T>, ComplexNumber<T>>? Complex, Func<Sample<T>, ComplexNumber<T>, T> Slope)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The ends of its real domain. It is singular at those that are finite.</summary>
    public T Least { get; init; } = T.NegativeInfinity;

    /// <inheritdoc cref="Least"/>
    public T Most { get; init; } = T.PositiveInfinity;

    /// <summary>Its poles, if any, are where this function of the argument passes a whole number.</summary>
    public Func<Sample<T>, Sample<T>>? PoleIndex { get; init; }

    /// <summary>Whether it oscillates along the real axis, and along the imaginary one.</summary>
    public (bool Real, bool Imaginary) Oscillates { get; init; }

    /// <summary>The error of a value, given z and w, beyond one rounding and what the argument passes on.</summary>
    public Func<T, T, T>? OwnError { get; init; }

    public Sample<T> Apply(Sample<T> argument, bool isComplex = false)
    {
        ComplexNumber<T> value = isComplex ? Complex!(argument.Value) : Real(argument.Value.Real);
        T inherited = T.IsZero(argument.Error) ? T.Zero : argument.Error * Slope(argument, value);
        if (OwnError is not null)
            inherited += OwnError(argument.Value.Real, value.Real);

        // Once the phase is lost, the slope at one point says nothing of the error.
        bool isLost = (Oscillates.Real || (isComplex && Oscillates.Imaginary))
            && argument.Error > T.ScaleB(T.One, -3) && !T.IsZero(value.Magnitude);
        return Sample<T>.Rounded(value, isLost ? T.PositiveInfinity : inherited);
    }
}
