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

    /// <summary>The sum, with its own rounding.</summary>
    internal Sample<T> Plus(Sample<T> other) => Rounded(Value + other.Value, Error + other.Error);

    /// <summary>The product, with its own rounding.</summary>
    internal Sample<T> Times(Sample<T> other) => Rounded(
        Value * other.Value, Error * (other.Value.Magnitude + other.Error) + other.Error * Value.Magnitude);

    private static Sample<T> Rounded(ComplexNumber<T> value, T inherited) =>
        new(value, inherited + T.ScaleB(value.Magnitude, -1 - Rounding<T>.Bits));

    /// <summary>A real value with no error bound.</summary>
    public static implicit operator Sample<T>(T value) => new(value, T.Zero);
}
