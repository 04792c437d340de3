using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Meshes;

/// <summary>A kernel as a mesh sees it: on the range of x − t alone, and accurate beside its local size.</summary>
internal sealed class KernelOnRange<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public KernelOnRange(Fun<T> kernel, Interval<T> range)
    {
        (Place<T> start, Place<T> end) = (Place<T>.Break(range.Start), Place<T>.Break(range.End));
        Segment<T>[] Within(Fun<T> f) => [.. f.Segments.Where(s => s.End - start > T.Zero && end - s.Start > T.Zero)];
        Segments = [.. Within(kernel.Sharpen())
            .Where(segment => !segment.IsZero || segment.Error > Rounding<T>.HalfDigits * T.Sqrt(Rounding<T>.Floor))
            .Select(segment => segment.Start - start < T.Zero && T.IsZero(range.Start)
                ? segment.Clip(start, segment.End)
                : segment)];
        Breaks = [.. Segments.Breaks().Where(x => x - range.Start > range.Tolerance && range.End - x > range.Tolerance)
            .Where(x => !T.IsZero(x))];
        IsSingular = Within(kernel).HasLogarithmicChart();
        IsReal = Array.TrueForAll(Segments, segment => segment.Series.IsReal);

        Segment<T> Clipped(Segment<T> segment) => segment.Clip(
            segment.Start - start < T.Zero ? start : segment.Start, segment.End - end > T.Zero ? end : segment.End);
        ProductIntegral<T>[] integrals =
            Array.ConvertAll(Segments, segment => new ProductIntegral<T>(Overlap<T>.Of(Clipped(segment))));
        Sizes = Array.ConvertAll(integrals, integral => integral.Size);
        Error = integrals.Aggregate(T.Zero, (sum, integral) => sum + integral.Result.Error);
        Size = Sizes.Aggregate(T.Zero, (sum, size) => sum + size);
        Scale = Segments.Where((segment, j) => Sizes[j] > Rounding<T>.HalfDigits * Size)
            .Select(ScaleOf).Concat(Segments.Length == 0 ? [] : Gaps()).Aggregate(range.Length, T.Min);
    }

    /// <summary>The segments that are not zero. The outermost may reach beyond the range.</summary>
    public Segment<T>[] Segments { get; }

    /// <summary>The integral of the modulus of each segment.</summary>
    public T[] Sizes { get; }

    /// <summary>The integral of the kernel's modulus, which bounds the operator's norm.</summary>
    public T Size { get; }

    /// <summary>The integral of the kernel's error.</summary>
    public T Error { get; }

    /// <summary>The breaks inside the range, other than 0.</summary>
    public T[] Breaks { get; }

    /// <summary>About the width of the narrowest feature that has weight, singular points aside.</summary>
    public T Scale { get; }

    public bool IsSingular { get; }

    public bool IsReal { get; }

    public static KernelOnRange<T> One(Interval<T> range) => new(new([new Piece<T>(range, [T.One])]), range);

    /// <summary>Whether x − t can meet the kernel's support, with x and t in these ranges.</summary>
    public bool Reaches(Place<T> firstX, Place<T> lastX, Segment<T> source) => Segments.Length > 0
        && Place<T>.Gap(lastX, source.Start, Segments[0].Start) > T.Zero
        && Place<T>.Gap(firstX, source.End, Segments[^1].End) < T.Zero;

    // Where the kernel is zero between two segments, or between 0 and its support.
    private IEnumerable<T> Gaps() => Segments.Zip(Segments[1..], (left, right) => right.Start - left.End)
        .Append(Segments[0].Start.Value).Append(-Segments[^1].End.Value).Where(gap => gap > T.Zero);

    // A series takes about four terms for each feature.
    private static T ScaleOf(Segment<T> segment)
    {
        T width = segment.End - segment.Start;
        if (segment.Chart.IsLogarithmic)
        {
            // A plain power has no scale of its own, and what multiplies it has one where the series is long.
            return segment.Chart.IsTail || 2 * segment.Series.Length < GaussRule<T>.Standard
                ? T.PositiveInfinity
                : width;
        }

        return width / (T.CreateChecked(1 + segment.Series.Length / 4) + T.Abs(segment.Rate * width));
    }
}
