namespace FastFred.Operators;

/// <summary>The grid and the levels of a <see cref="Pseudospectra{T}"/>.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed record PseudospectraOptions<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The real parts to cover. By default, enough to hold the pseudospectra at every level.</summary>
    public Interval<T>? RealRange { get; init; }

    /// <summary>The imaginary parts to cover. By default, enough to hold the pseudospectra at every level.</summary>
    public Interval<T>? ImaginaryRange { get; init; }

    /// <summary>The number of real parts, at least 2; 100 by default.</summary>
    public int Columns { get; init; } = 100;

    /// <summary>The number of imaginary parts, at least 2; 100 by default.</summary>
    public int Rows { get; init; } = 100;

    /// <summary>
    /// The values of ε. By default they are 10⁻¹, 10⁻¹·⁵, …, 10⁻³ times the power of ten nearest to the operator's
    /// size.
    /// </summary>
    public IReadOnlyList<T>? Levels { get; init; }
}
