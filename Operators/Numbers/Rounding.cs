namespace FastFred.Operators;

/// <summary>The size of rounding errors in <typeparamref name="T"/>, from which every tolerance is derived.</summary>
internal static class Rounding<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The gap between 1 and the next number: 2⁻⁵² for double. (<c>T.Epsilon</c> is the least number.)</summary>
    public static readonly T Epsilon = T.BitIncrement(T.One) - T.One;
}
