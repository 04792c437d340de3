namespace FastFred.Operators;

/// <summary>The size of rounding errors in <typeparamref name="T"/>, from which every tolerance is derived.</summary>
internal static class Rounding<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The gap between 1 and the next number: 2⁻⁵² for double. (<c>T.Epsilon</c> is the least number.)
    /// </summary>
    public static readonly T Epsilon = T.BitIncrement(T.One) - T.One;

    /// <summary>The relative error of a number that has lost half its digits.</summary>
    public static readonly T HalfDigits = T.Sqrt(Epsilon);

    /// <summary>The bits after the binary point: 52 for double.</summary>
    public static readonly int Bits = -T.ILogB(Epsilon);

    /// <summary>What a few operations on numbers of this size can lose: 4ε times the size.</summary>
    public static T Slack(T size) => T.ScaleB(T.Abs(size), 2 - Bits);
}
