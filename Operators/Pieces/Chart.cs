using System.Runtime.CompilerServices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>
/// The coordinate s of a segment: x − origin, or ln((x − origin)/reference) near a singular point and toward infinity.
/// Every dᵃ lnᵏd is an entire function of ln d, so no exponent need be known.
/// </summary>
/// <param name="Origin">The place from which offsets are measured.</param>
/// <param name="Reference">The offset at which a logarithmic s is 0. Zero makes the chart linear.</param>
/// <param name="Span">The other end of the range of s, of either sign. It is infinite in a tail.</param>
internal readonly record struct Chart<T>(Place<T> Origin, T Reference, T Span)
    where T : struct, IFloatingPointIeee754<T>
{
    public bool IsLogarithmic => !T.IsZero(Reference);

    public bool IsTail => T.IsInfinity(Span);

    /// <summary>The chart whose s is 0 at one place and runs to another, logarithmic if there is an anchor.</summary>
    public static Chart<T> Between(Place<T> from, Place<T> to, Place<T>? anchor = null)
    {
        if (anchor is not { } origin)
            return new(from, T.Zero, to - from);
        var chart = new Chart<T>(origin, from - origin, T.Zero);
        return chart with { Span = chart.Coordinate(to - origin) };
    }

    /// <summary>ln|a/b|, also where the ratio is out of range.</summary>
    public static T LogOfRatio(T a, T b)
    {
        T ratio = T.Abs(a / b);
        return ratio > Rounding<T>.Floor && T.IsFinite(ratio) ? T.Log(ratio) : T.Log(T.Abs(a)) - T.Log(T.Abs(b));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Coordinate(T offset) => IsLogarithmic ? LogOfRatio(offset, Reference) : offset;

    public Place<T> PlaceAt(T s) => Origin + (IsLogarithmic ? Reference * T.Exp(s) : s);

    /// <summary>The point of [-1, 1] at which the series is summed.</summary>
    public T Canonical(T s) => IsTail ? -T.One : T.MinNative(T.MaxNative((s + s) / Span - T.One, -T.One), T.One);

    /// <summary>Replaces offsets by their coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCoordinates(Span<T> offsets)
    {
        if (!IsLogarithmic)
            return;
        (T least, T most) = (T.Abs(Reference) * Rounding<T>.Floor, T.Abs(Reference) / Rounding<T>.Floor);
        (T sign, bool isInRange) = (T.CopySign(T.One, Reference), true);
        foreach (T offset in offsets)
            isInRange &= offset * sign > least && offset * sign < most;
        if (isInRange)
        {
            RowFunctions.Log(offsets, Reference);
            return;
        }

        foreach (ref T offset in offsets)
            offset = Coordinate(offset);
    }

    /// <summary>Sums a multiple of a series at some coordinates. A real one writes no imaginary parts.</summary>
    public void Sum(Series<T> series, T factor, ReadOnlySpan<T> coordinates, Span<T> real, Span<T> imaginary)
    {
        ShortSeries<T>.Sum(series.Real, factor, Span, coordinates, real);
        if (!series.IsReal)
            ShortSeries<T>.Sum(series.Imaginary, factor, Span, coordinates, imaginary);
    }
}
