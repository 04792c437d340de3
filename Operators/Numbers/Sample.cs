using FastFred.Operators.Numbers;

namespace FastFred.Operators;

/// <summary>A function's value together with a bound on the rounding error made in computing it.</summary>
/// <typeparam name="T">The working precision.</typeparam>
/// <param name="Value">The computed value.</param>
/// <param name="Error">
/// A bound on the absolute error, with the argument taken as exact. Zero says nothing is known beyond the rounding
/// of the value itself; infinity says that the value is meaningless.
/// </param>
public readonly record struct Sample<T>(ComplexNumber<T> Value, T Error)
    where T : struct, IFloatingPointIeee754<T>
{
    internal bool IsUsable => Value.IsFinite && T.IsFinite(Error);

    internal bool IsReal => T.IsZero(Value.Imaginary);

    /// <summary>A real value with no error bound.</summary>
    public static implicit operator Sample<T>(T value) => new(value, T.Zero);

    internal static Sample<T> Exact(ComplexNumber<T> value) => new(value, T.Zero);

    /// <summary>
    /// The result of one rounded operation, to which its operands' errors add <paramref name="inherited"/>.
    /// </summary>
    internal static Sample<T> Rounded(ComplexNumber<T> value, T inherited)
    {
        // An infinity counts as exact, so that 1/(1 + exp(1000)) is a trusted 0.
        if (!value.IsFinite)
            return Exact(value);
        T size = value.Magnitude, own = size < Rounding<T>.Underflow ? T.Epsilon : Rounding<T>.Unit * size;
        return new(value, T.IsNaN(inherited) ? T.PositiveInfinity : own + inherited);
    }

    /// <summary>A sample of another precision, rounded to this one.</summary>
    internal static Sample<T> From<TOther>(Sample<TOther> sample)
        where TOther : struct, IFloatingPointIeee754<TOther> => Rounded(
            new(T.CreateChecked(sample.Value.Real), T.CreateChecked(sample.Value.Imaginary)),
            T.CreateChecked(sample.Error));

    /// <summary>The sum of two exact numbers, with the very error of its rounding.</summary>
    internal static Sample<T> Sum(T a, T b) => new(Rounding<T>.Add(a, b, out T lost), T.Abs(lost));

    /// <summary>Of two ways to one value, that with the smaller error. A tie goes to the first.</summary>
    internal static Sample<T> Better(Sample<T> one, Sample<T> other) =>
        other.IsUsable && (!one.Value.IsFinite || !(one.Error <= other.Error)) ? other : one;

    /// <summary>Whether the value is <paramref name="level"/> as far as its error can tell.</summary>
    internal bool IsOn(T level) => T.IsFinite(Error) && (Value - level).Magnitude <= Error;
}
