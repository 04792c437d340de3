using FastFred.Operators.Samples;

namespace FastFred.Operators;

/// <summary>Two or more finite samples in order of increasing x, as <see cref="SampleFile"/> reads them.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class SampleTable<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T[] x, real, imaginary;

    internal SampleTable(T[] x, T[] real, T[] imaginary) => (this.x, this.real, this.imaginary) = (x, real, imaginary);

    /// <summary>The number of samples.</summary>
    public int Count => x.Length;

    /// <summary>Whether every value is real.</summary>
    public bool IsReal => imaginary.Length == 0;

    /// <summary>The points. Those that were even to their printed digits are even to rounding.</summary>
    public ReadOnlySpan<T> X => x;

    /// <summary>The real parts of the values.</summary>
    public ReadOnlySpan<T> Real => real;

    /// <summary>The imaginary parts of the values; empty if they are real.</summary>
    public ReadOnlySpan<T> Imaginary => imaginary;

    /// <summary>The function through the samples.</summary>
    /// <exception cref="ArgumentException">The points are too close for steps, or too far apart.</exception>
    /// <exception cref="NumericalException">The interpolant overflows.</exception>
    public Fun<T> ToFun(SampleInterpolation interpolation = SampleInterpolation.Linear) =>
        new(Interpolant<T>.Of(new(x, new(real, imaginary), interpolation)));
}
