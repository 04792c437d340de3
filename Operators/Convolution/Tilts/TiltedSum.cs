using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Tilts;

/// <summary>The sum of those parts of a cell's convolution that share a tilt.</summary>
/// <param name="tilt">The tilt.</param>
/// <param name="origin">The end of the cell at which the weight is 1.</param>
/// <param name="level">The logarithm of the least size that the tilted convolution has on the cell.</param>
internal sealed class TiltedSum<T>(T tilt, T origin, T level)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Beside that size, the logarithm of a part that is left out.</summary>
    public static readonly T Slight = T.Log(Rounding<T>.Epsilon / T.CreateChecked(20));

    // The sum is kept in units of this power of two.
    private readonly int exponent = int.CreateChecked(level * T.Log2(T.E));
    private Series<T> sum = Series<T>.Zero;

    public T Tilt => tilt;

    public T Level => level;

    /// <summary>The error so far, beside the least size.</summary>
    public T Noise { get; private set; }

    /// <summary>The origin of the kernel's tilt, given that of the source's.</summary>
    public Place<T> OriginOfLags(Place<T> ofSource) => Extent<T>.Difference(origin, ofSource);

    /// <summary>The kernel's peak times the source's mass, by which R errs, beside the least size.</summary>
    public T Imbalance(TiltedSeries<T> a, TiltedSeries<T> b) => Relative(a.Peak * b.Mass, a, b);

    /// <summary>Whether a part of this logarithmic size is slight. If so, it is counted in the noise.</summary>
    public bool LeavesOut(T excess)
    {
        Noise += excess < Slight ? T.Exp(excess) : T.Zero;
        return excess < Slight;
    }

    /// <summary>Adds what a canonical kernel made of a, and of b on a window of this length.</summary>
    public void Add(Series<T> part, TiltedSeries<T> a, TiltedSeries<T> b, T length)
    {
        sum += part * T.ScaleB(length, a.Exponent + b.Exponent - exponent - 1);
        T ofKernel = (a.Noise + T.ScaleB(Rounding<T>.Epsilon, 1) * a.Peak) * b.Mass;
        T ofSource = b.Noise * T.Min(a.Mass, a.Peak * length) * Rounding<T>.Half;
        Noise += Relative(ofKernel + ofSource, a, b);
    }

    public Segment<T> On(Interval<T> cell)
    {
        (Place<T> start, Place<T> end) = (new(cell.Start), new(cell.End));
        Series<T> kept = sum.Trim(T.Max(sum.Largest(), T.One)).ScaleB(exponent);
        (Chart<T> chart, Series<T> series) = origin == cell.Start
            ? (Chart<T>.Between(start, end), kept)
            : (Chart<T>.Between(end, start), kept.Reflect());
        return new(start, end, chart, series) { Rate = tilt, Error = Noise * T.Exp(level) };
    }

    private T Relative(T size, TiltedSeries<T> a, TiltedSeries<T> b) =>
        T.ScaleB(size, a.Exponent + b.Exponent - exponent) / T.ScaleB(T.Exp(level), -exponent);
}
