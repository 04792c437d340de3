using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>Attaches to each computed value a first-order bound on the rounding error that it has gathered.</summary>
internal static class Roundoff<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static readonly T Epsilon = Rounding<T>.Epsilon;

    public static readonly T Half = T.One / (T.One + T.One);

    /// <summary>The size below which numbers start to lose digits.</summary>
    public static readonly T Underflow = T.Epsilon / Epsilon;

    /// <summary>What an infinity that came from overflow is known to exceed.</summary>
    public static readonly T Overflow = T.BitDecrement(T.PositiveInfinity);

    private static readonly T Unit = Epsilon * Half;

    /// <summary>How far apart two computations of one point may fall, at a few roundings each.</summary>
    public static T Slack(T point) => Rounding<T>.Slack(point);

    public static Sample<T> Exact(ComplexNumber<T> value) => new(value, T.Zero);

    /// <summary>A sample of another precision, rounded to this one.</summary>
    public static Sample<T> From<TOther>(Sample<TOther> sample)
        where TOther : struct, IFloatingPointIeee754<TOther> => Rounded(
            new(T.CreateChecked(sample.Value.Real), T.CreateChecked(sample.Value.Imaginary)),
            T.CreateChecked(sample.Error));

    /// <summary>The sum of two exact numbers, with the very error of its rounding.</summary>
    public static Sample<T> Sum(T a, T b) => new(Rounding<T>.Add(a, b, out T lost), T.Abs(lost));

    /// <summary>Whether a value is <paramref name="level"/> as far as its error can tell.</summary>
    public static bool IsOn(Sample<T> sample, T level) =>
        T.IsFinite(sample.Error) && (sample.Value - level).Magnitude <= sample.Error;

    /// <summary>Of two ways to one value, that with the smaller error. A tie goes to the first.</summary>
    public static Sample<T> Better(Sample<T> one, Sample<T> other) =>
        other.Value.IsFinite && T.IsFinite(other.Error) && (!one.Value.IsFinite || !(one.Error <= other.Error))
            ? other
            : one;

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
