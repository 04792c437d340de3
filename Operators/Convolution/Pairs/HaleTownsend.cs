using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>The Fredholm convolution as a row of sums of two Volterra convolutions.</summary>
/// <remarks>
/// The kernel on [-(r+1), r+1] is cut into parts fⱼ as long as g. On segment j of the result, g is leaving fⱼ and
/// entering fⱼ₊₁, so hⱼ = RightEnd(fⱼ, g) + LeftEnd(fⱼ₊₁, g). If r is not an integer, a shorter segment follows.
/// The cost is O(r M (M + N)). From Hale and Townsend, "An algorithm for the convolution of Legendre series" (2014),
/// as set out in section 3 of Liu, Deng and Xu.
/// <code>
///   kernel   |---f₀---|---f₁---|---f₂---|--|
///   result        |---h₀---|---h₁---|--|         r = 2.3
/// </code>
/// </remarks>
internal static class HaleTownsend
{
    /// <summary>⌈r⌉: segment j starts at 2j − r, and the last one ends at r.</summary>
    public static int SegmentCount<T>(T ratio)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!(ratio > T.Zero))
            throw new ArgumentException("The ratio r must be positive.");
        if (ratio > T.CreateChecked(Limits.MaxFittedPieces))
        {
            throw new ArgumentException(
                $"At this ratio of lengths the Hale-Townsend method needs more than {Limits.MaxFittedPieces} pieces, "
                + "the limit. Use the Fredholm method, which needs one.");
        }

        return int.CreateChecked(T.Ceiling(ratio));
    }

    /// <summary>The Legendre coefficients on each segment, on the canonical intervals of the Fredholm kernel.</summary>
    public static T[][] Convolve<T>(ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, ParallelOptions threads)
        where T : struct, IFloatingPointIeee754<T> =>
        [.. Segments<T>(new(kernel.ToArray(), []), new(function.ToArray(), []), ratio, threads).Select(h => h.Real)];

    public static Series<T>[] Segments<T>(Series<T> f, Series<T> g, T ratio, ParallelOptions threads)
        where T : struct, IFloatingPointIeee754<T>
    {
        var segments = new Series<T>[SegmentCount(ratio)];
        int whole = int.CreateChecked(T.Floor(ratio));
        T scale = f.Largest();

        // Places are counted in lengths of g from the kernel's start. A short part needs fewer coefficients.
        T Place(T lengths) => T.ScaleB(lengths / (ratio + T.One), 1) - T.One;
        Series<T> Part(T start, T end) => f.Restrict(Place(start), Place(end)).Trim(scale);

        // What lies beyond the kernel's degree cancels in each sum.
        Series<T> Cut(Series<T> sum) => sum.Slice(0, Math.Min(sum.Length, f.Length));

        Series<T> leaving = whole > 0 ? Part(T.Zero, T.One) : default;
        for (int j = 0; j < whole; j++)
        {
            Series<T> entering = Part(T.CreateChecked(j + 1), T.CreateChecked(j + 2));
            segments[j] = Cut(Canonical<T>.RightEnd(leaving, g, threads) + Canonical<T>.LeftEnd(entering, g, threads));
            leaving = entering;
        }

        if (whole < segments.Length)
        {
            T floor = T.CreateChecked(whole), rest = ratio - floor;
            segments[whole] = Cut(ShortSegment(Part(floor, ratio), Part(ratio, ratio + T.One), g, rest, threads));
        }

        return segments;
    }

    /// <summary>The case r &lt; 1, where the part that g leaves is only r times as long as g.</summary>
    private static Series<T> ShortSegment<T>(
        Series<T> leaving, Series<T> entering, Series<T> g, T ratio, ParallelOptions threads)
        where T : struct, IFloatingPointIeee754<T>
    {
        T start = T.One - T.ScaleB(ratio, 1);
        return Canonical<T>.RightEnd(leaving, g.Restrict(start, T.One).Trim(g.Largest()), threads) * ratio
            + Canonical<T>.LeftEnd(entering, g, threads).Restrict(start, T.One);
    }
}
