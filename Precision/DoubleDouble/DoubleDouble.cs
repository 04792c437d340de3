global using DoubleDoubleMath = FastFred.Precision.Transcendental.Elementary<
    FastFred.Precision.DoubleDouble, FastFred.Precision.Transcendental.TwoLimbs>;
using FastFred.Precision.Transcendental;

namespace FastFred.Precision;

/// <summary>
/// A number held as the unevaluated sum of two doubles: about 106 bits (32 decimal digits), with the range of double.
/// </summary>
/// <remarks>
/// Each arithmetic operation errs by a few parts in 2¹⁰⁶ of its result, even under cancellation. Below 2⁻⁹⁶⁹ (2e-292)
/// the low part underflows, and precision falls gradually to that of double.
/// </remarks>
public readonly partial struct DoubleDouble
    : IFloatingPointIeee754<DoubleDouble>, IMinMaxValue<DoubleDouble>, IUtf8SpanFormattable,
    IExtended<DoubleDouble, TwoLimbs>
{
    private const int Bits = 106;

    /// <summary>Creates the exact sum of two doubles, which may have any sizes.</summary>
    public DoubleDouble(double high, double low)
    {
        if (low == 0)
        {
            High = high;
            return;
        }

        this = Math.Abs(high) >= Math.Abs(low) ? OrderedSum(high, low) : OrderedSum(low, high);
        if (!double.IsFinite(High))
            Low = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DoubleDouble((double High, double Low) normalized)
    {
        High = normalized.High;
        Low = normalized.Low;
    }

    /// <summary>The double nearest to this number.</summary>
    public double High { get; }

    /// <summary>What remains: at most half a unit in the last place of <see cref="High"/>.</summary>
    public double Low { get; }

    /// <inheritdoc/>
    public static DoubleDouble One => 1.0;

    /// <inheritdoc/>
    public static DoubleDouble E => new((Math.E, 1.4456468917292502e-16));

    /// <inheritdoc/>
    public static DoubleDouble Pi => new((Math.PI, 1.2246467991473532e-16));

    /// <summary>The least positive number, 2⁻¹⁰⁷⁴. It is not the gap between 1 and the next number.</summary>
    public static DoubleDouble Epsilon => double.Epsilon;

    /// <summary>The greatest finite number, just below 2¹⁰²⁴.</summary>
    public static DoubleDouble MaxValue => new((double.MaxValue, 9.979201547673598e291));

    /// <inheritdoc/>
    public static bool IsFinite(DoubleDouble value) => double.IsFinite(value.High);

    /// <inheritdoc/>
    public static bool IsNaN(DoubleDouble value) => double.IsNaN(value.High);

    /// <inheritdoc/>
    public static bool IsNegative(DoubleDouble value) => double.IsNegative(value.High);

    /// <inheritdoc/>
    public static bool IsZero(DoubleDouble value) => value.High == 0;

    /// <summary>Whether the high part is a subnormal double.</summary>
    public static bool IsSubnormal(DoubleDouble value) => double.IsSubnormal(value.High);

    /// <inheritdoc/>
    public static DoubleDouble Abs(DoubleDouble value) => IsNegative(value) ? -value : value;

    /// <inheritdoc/>
    public static DoubleDouble operator -(DoubleDouble value) => new((-value.High, 0 - value.Low));

    /// <inheritdoc/>
    public static bool operator ==(DoubleDouble left, DoubleDouble right) =>
        left.High == right.High && left.Low == right.Low;

    /// <inheritdoc/>
    public static bool operator <(DoubleDouble left, DoubleDouble right) =>
        left.High < right.High || (left.High == right.High && left.Low < right.Low);

    /// <inheritdoc/>
    public static bool operator <=(DoubleDouble left, DoubleDouble right) =>
        left.High < right.High || (left.High == right.High && left.Low <= right.Low);

    /// <inheritdoc/>
    public static int ILogB(DoubleDouble x)
    {
        bool justBelowPower = x.Low != 0 && x.Low < 0 != x.High < 0 && double.IsPow2(Math.Abs(x.High));
        return Math.ILogB(x.High) - (justBelowPower ? 1 : 0);
    }

    /// <inheritdoc/>
    public static DoubleDouble ScaleB(DoubleDouble x, int n)
    {
        double high = Math.ScaleB(x.High, n);
        return double.IsNormal(high) ? new DoubleDouble(high, Math.ScaleB(x.Low, n)) : high;
    }

    /// <summary>
    /// Adds one unit in the 105th bit, the least step that arithmetic resolves: 2⁻¹⁰⁴ at 1. A pair of doubles can lie
    /// closer, as 1 + 1e-300 does.
    /// </summary>
    public static DoubleDouble BitIncrement(DoubleDouble x)
    {
        if (!double.IsNormal(x.High))
            return IsNegativeInfinity(x) ? MinValue : Math.BitIncrement(x.High);
        int exponent = ILogB(x) - (IsPow2(-x) ? 1 : 0);
        return x + Math.ScaleB(1, Math.Max(exponent - 104, -1074));
    }

    /// <inheritdoc/>
    public static DoubleDouble Truncate(DoubleDouble x)
    {
        double high = Math.Truncate(x.High);
        if (high != x.High)
            return high;
        return CopySign(new(high, high > 0 ? Math.Floor(x.Low) : Math.Ceiling(x.Low)), x);
    }

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(High, Low);
}
