namespace FastFred.Operators;

/// <summary>A Fredholm determinant and its accuracy.</summary>
/// <typeparam name="T">The working precision.</typeparam>
/// <param name="Value">The determinant, or 0 if rounding errors cannot tell it from 0.</param>
/// <param name="Error">An estimate of the distance from <paramref name="Value"/> to the true determinant.</param>
public readonly record struct Determinant<T>(ComplexNumber<T> Value, T Error)
    where T : struct, IFloatingPointIeee754<T>;
