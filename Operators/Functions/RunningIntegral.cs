using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Functions;

/// <summary>
/// A function's integral from the start of its domain to any place, accurate beside that of its modulus.
/// </summary>
internal sealed class RunningIntegral<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Segment<T>[] row;

    // The integral up to the start of each segment. The whole may diverge where every part of it is finite.
    private readonly Sample<T>[] before;

    public RunningIntegral(Segment<T>[] row)
    {
        this.row = row;
        before = new Sample<T>[row.Length];
        if (row[0].IsRoughTail)
            _ = ProductIntegral<T>.Of(row[..^1]);
        for (int i = 1; i < row.Length; i++)
            before[i] = before[i - 1] + Integral(row[i - 1]);
    }

    public Sample<T> At(Place<T> x)
    {
        int i = row.IndexAt(x);
        Segment<T> segment = row[i];
        return before[i] + Integral(x - segment.End >= T.Zero ? segment : segment with { End = x });
    }

    /// <summary>The index of the last segment up to whose start the integral is below a level.</summary>
    public int SegmentReaching(T level) => Math.Max(0, before.CountWhile(sum => sum.Value.Real < level) - 1);

    public static Outcome<Fun<T>> Fit(Fun<T> f)
    {
        Sampler<T> Integrals(Segment<T>[][] rows) =>
            Sampler<T>.OfPlace(new RunningIntegral<T>(rows[0]).At, f.Domain) with { Features = rows[0].Features() };
        return DerivedFit<T>.Of([f.Segments], Integrals, f.Domain.CutAt(f.Segments.Breaks()))
            .Select(segments => new Fun<T>(segments, f.EndTolerance));
    }

    private static Sample<T> Integral(Segment<T> segment) => new ProductIntegral<T>(Overlap<T>.Of(segment)).Result;
}
