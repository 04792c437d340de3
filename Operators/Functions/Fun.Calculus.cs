using FastFred.Operators.Numbers;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The derivative of each piece. Jumps between pieces contribute nothing.</summary>
    /// <exception cref="NumericalException">The derivative has a singularity that is not integrable.</exception>
    public Fun<T> Derivative() => Representation.Derivative().OrThrow();

    /// <summary>The same function on a part of its domain.</summary>
    /// <exception cref="ArgumentException">The part reaches outside the domain by more than rounding.</exception>
    public Fun<T> Restrict(Interval<T> interval) => Contains(interval.Start) && Contains(interval.End)
        ? Representation.Restrict(new(interval.Start, interval.End))
        : throw new ArgumentException($"The interval {interval} is not within the function's interval {Domain}.");

    /// <summary>The function x ↦ f(−x).</summary>
    public Fun<T> Reflect() => Representation.Reflect();

    /// <summary>The same pieces in another precision. A wider one adds no accuracy.</summary>
    /// <typeparam name="TOther">The new precision.</typeparam>
    /// <exception cref="ArgumentException">The domain is too short or too long for the new precision.</exception>
    /// <exception cref="NumericalException">The function is too large or too small for the new precision.</exception>
    public Fun<TOther> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther> => Converted<TOther>().OrThrow();

    internal Outcome<Fun<TOther>> Converted<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        if (this is Fun<TOther> same)
            return same;
        Interval<TOther> domain = Domain.ToPrecision<TOther>();
        _ = Domain.IsBounded ? domain.RequireBounded() : domain;
        return Representation.ToPrecision<TOther>();
    }
}
