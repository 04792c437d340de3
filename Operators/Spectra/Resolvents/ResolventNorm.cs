namespace FastFred.Operators;

/// <summary>The norm ‖(z − F)⁻¹‖ at a point, and its accuracy.</summary>
/// <typeparam name="T">The working precision.</typeparam>
/// <param name="Value">
/// The norm; infinite if z is in the spectrum or rounding errors cannot tell that it is not.
/// </param>
/// <param name="RelativeError">
/// An estimate of the relative error, which grows in proportion to the norm. It is 1 for an infinite norm, except at
/// z = 0, which is in the spectrum of every convolution operator on an interval.
/// </param>
public readonly record struct ResolventNorm<T>(T Value, T RelativeError)
    where T : struct, IFloatingPointIeee754<T>;
