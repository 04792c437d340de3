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

    /// <summary>A real value with no error bound.</summary>
    public static implicit operator Sample<T>(T value) => new(value, T.Zero);
}
