using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The errors of the pieces beside the function's largest value, or those that its origin had.</summary>
    internal T Noise => Refinable?.Noise
        ?? Row.Max(piece => piece.ValueError) / T.Max(Row.Max(piece => piece.Profile.Peak), T.Epsilon);

    /// <summary>Its way back to lost digits, if it has one.</summary>
    internal Refinable<T>? Refinable => Representation.WayBack;

    /// <summary>The same pieces with no way back.</summary>
    internal Fun<T> Plain => Refinable?.Plain ?? this;

    /// <summary>The pieces as they are, unless even their largest values have lost half their digits.</summary>
    private Fun<T> Reliable => Refinable is { } f && f.Plain.Noise > Rounding<T>.HalfDigits + T.ScaleB(f.Noise, 4)
        ? Sharpen()
        : Plain;

    /// <summary>
    /// An estimate, meant to be on the safe side, of the absolute error of the value at a point. It counts the errors
    /// of all that the function was made from, and the effect of rounding the point itself.
    /// </summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public T ErrorAt(T x) => Estimate([x])[0].Error;

    /// <summary>The values at many points, each with its <see cref="ErrorAt"/>.</summary>
    /// <exception cref="ArgumentException">A point is outside the domain by more than rounding.</exception>
    public Sample<T>[] Estimate(ReadOnlySpan<T> points) =>
        Representation.Sample(Admitted(points), countsRoundingOfX: true);

    /// <summary>
    /// Whether the value at a point has lost over half its digits. That is not so at an ordinary zero, where the error
    /// is small beside the values nearby, nor where the function underflows.
    /// </summary>
    /// <exception cref="ArgumentException">The point is outside the domain by more than rounding.</exception>
    public bool HasLostDigitsAt(T x)
    {
        (ComplexNumber<T> value, T error) = Estimate([x])[0];
        return !(error <= Rounding<T>.HalfDigits * value.Magnitude
            || error <= T.ScaleB(Rounding<T>.Negligible, 20)
            || error <= Rounding<T>.HalfDigits * Representation.SizeNear(x));
    }

    /// <summary>
    /// The same function with pieces that are each accurate beside their own values, however small, as far as its
    /// origin allows. They need not be polynomial. Values and operations fetch those digits without this call.
    /// </summary>
    public Fun<T> Sharpen() => Refinable?.Sharp ?? this;

    /// <summary>The same values with each error changed.</summary>
    internal Fun<T> WithErrors(Func<T, T> change) => Representation.WithErrors(change);
}
