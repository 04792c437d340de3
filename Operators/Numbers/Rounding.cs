using System.Runtime.CompilerServices;

namespace FastFred.Operators.Numbers;

/// <summary>The size of rounding errors in <typeparamref name="T"/>, from which every tolerance is derived.</summary>
internal static class Rounding<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The gap between 1 and the next number: 2⁻⁵² for double. (<c>T.Epsilon</c> is the least number.)
    /// </summary>
    public static readonly T Epsilon = T.BitIncrement(T.One) - T.One;

    public static readonly T Half = T.One / (T.One + T.One);

    /// <summary>The most that one rounding changes a number, relative to its size.</summary>
    public static readonly T Unit = Epsilon * Half;

    /// <summary>The size below which numbers start to lose digits.</summary>
    public static readonly T Underflow = T.Epsilon / Epsilon;

    /// <summary>What an infinity that came from overflow is known to exceed.</summary>
    public static readonly T Overflow = T.BitDecrement(T.PositiveInfinity);

    /// <summary>The relative error of a number that has lost half its digits.</summary>
    public static readonly T HalfDigits = T.Sqrt(Epsilon);

    /// <summary>The bits after the binary point: 52 for double.</summary>
    public static readonly int Bits = -T.ILogB(Epsilon);

    /// <summary>
    /// The least size that keeps all its digits with room to spare: 2⁻¹⁰¹⁶ for double. Octuple could go on for much
    /// longer, but following a tail costs time, so it stops at 2⁻⁵¹⁰⁰.
    /// </summary>
    public static readonly T Floor = T.Max(T.ScaleB(T.Epsilon, Bits + 6), T.ScaleB(T.One, -20 * Bits));

    /// <summary>The size below which a decaying function is taken as zero: 1e-298 for double.</summary>
    public static readonly T Negligible = T.ScaleB(Floor, 26);

    /// <summary>The least distance to which a singular point is approached: 3e-275 for double.</summary>
    public static readonly T Depth = T.ScaleB(Floor, 2 * Bits);

    /// <summary>The rounded sum, and what the rounding lost (Knuth's two-sum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add(T x, T y, out T lost)
    {
        T sum = x + y, part = sum - x;
        lost = T.IsFinite(sum) ? x - (sum - part) + (y - part) : T.Zero;
        return sum;
    }

    /// <summary>What a few operations on numbers of this size can lose: 4ε times the size.</summary>
    public static T Slack(T size) => T.ScaleB(T.Abs(size), 2 - Bits);
}
