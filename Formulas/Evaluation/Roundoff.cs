using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>Attaches to each computed value a first-order bound on the rounding error that it has gathered.</summary>
internal static class Roundoff<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The gap between 1 and the next number.</summary>
    public static readonly T Epsilon = T.BitIncrement(T.One) - T.One;

    public static readonly T Half = T.One / (T.One + T.One);

    /// <summary>The size below which numbers start to lose digits.</summary>
    public static readonly T Underflow = T.Epsilon / Epsilon;

    /// <summary>What an infinity that came from overflow is known to exceed.</summary>
    public static readonly T Overflow = T.BitDecrement(T.PositiveInfinity);

    private static readonly T Unit = Epsilon * Half;

    /// <summary>How far apart two computations of one point may fall, at a few roundings each.</summary>
    public static T Slack(T point) => T.ScaleB(Epsilon, 2) * T.Abs(point);

    public static Sample<T> Exact(ComplexNumber<T> value) => new(value, T.Zero);

    /// <summary>
    /// The result of one rounded operation, to which its operands' errors add <paramref name="inherited"/>.
    /// </summary>
    public static Sample<T> Rounded(ComplexNumber<T> value, T inherited)
    {
        // An infinity counts as exact, so that 1/(1 + exp(1000)) is a trusted 0.
        if (!value.IsFinite)
            return Exact(value);
        T size = value.Magnitude, own = size < Underflow ? T.Epsilon : Unit * size;
        return new(value, T.IsNaN(inherited) ? T.PositiveInfinity : own + inherited);
    }
}
