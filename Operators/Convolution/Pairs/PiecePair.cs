using System.Runtime.InteropServices;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>The convolution of two pieces: a Volterra term at each end and the Fredholm part between them.</summary>
internal readonly struct PiecePair<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Piece<T> longer, shorter;

    public PiecePair(Piece<T> f, Piece<T> g) =>
        (longer, shorter) = new Sliding<T>(f.Interval, g.Interval).IsReversed ? (g, f) : (f, g);

    public Sliding<T> Sliding => new(longer.Interval, shorter.Interval);

    /// <summary>Roughly the largest value that the convolution could reach.</summary>
    public T Height => longer.Series.Largest() * (shorter.Series.Largest() * shorter.Interval.Length);

    /// <summary>
    /// Each piece's error times the other's integral under it. The kernels' rounding acts like such errors.
    /// </summary>
    public T Error => longer.ValueError * ((shorter.MeanAgainst(longer) + shorter.Error) * shorter.Interval.Length)
        + shorter.ValueError * T.Min(
            longer.MeanAgainst(shorter) * longer.Interval.Length, longer.Profile.Peak * shorter.Interval.Length);

    /// <summary>How many real numbers the terms hold at most.</summary>
    public double Storage(ConvolutionMethod method) => (longer.IsReal && shorter.IsReal ? 1 : 2)
        * (2.0 * (longer.Degree + shorter.Degree + 2) + (longer.Degree + 1.0) * SegmentCount(method));

    /// <summary>The knots of the Fredholm part, ends included.</summary>
    public Knot<T>[] MiddleKnots(ConvolutionMethod method)
    {
        Knot<T> start = Sliding.Inside, end = Sliding.Leaves;
        var knots = new Knot<T>[SegmentCount(method) + 1];
        (knots[0], knots[^1]) = (start, end);
        for (int j = 1; j < knots.Length - 1; j++)
        {
            var knot = Knot<T>.Sum(start.Value, start.Remainder + T.CreateChecked(j) * shorter.Interval.Length);
            knots[j] = knot.CompareTo(end) < 0 ? knot with { Tolerance = T.Max(knot.Tolerance, start.Tolerance) } : end;
        }

        return knots;
    }

    /// <summary>The terms of some pairs that reach into the window.</summary>
    public static List<Term<T>> Terms(
        ReadOnlySpan<PiecePair<T>> pairs, KnotSequence<T> mesh, Cells window, ConvolutionMethod method,
        ParallelOptions threads)
    {
        var ends = new Ends<T>(2 * pairs.Length, threads);
        List<Part> parts = new(3 * pairs.Length);
        Span<(int End, int Exponent)> made = stackalloc (int, int)[pairs.Length];
        for (int i = 0; i < pairs.Length; i++)
        {
            int exponent = pairs[i].AddParts(parts, ends, mesh, window, method, threads);
            made[i] = (parts.Count, exponent);
        }

        ends.Finish();
        ReadOnlySpan<Part> all = CollectionsMarshal.AsSpan(parts);
        List<Term<T>> terms = new(all.Length);
        for (int i = 0, start = 0; i < pairs.Length; start = made[i++].End)
            pairs[i].AddTerms(terms, all[start..made[i].End], made[i].Exponent, mesh, window);
        return terms;
    }

    /// <summary>Convolves on the canonical intervals, without the power of two that is returned.</summary>
    private int AddParts(
        List<Part> parts, Ends<T> ends, KnotSequence<T> mesh, Cells window, ConvolutionMethod method,
        ParallelOptions threads)
    {
        Sliding<T> sliding = Sliding;
        Knot<T> enters = sliding.Enters, inside = sliding.Inside, leaves = sliding.Leaves, gone = sliding.Gone;
        Cells whole = mesh.CellsBetween(enters, gone);
        if (!whole.Meets(window))
            return 0;

        Cells middle = mesh.CellsBetween(inside, leaves);
        Cells left = new(whole.Start, middle.Start), right = new(middle.End, whole.End);
        Series<T> f = longer.Series.Moderate(out int first), g = shorter.Series.Moderate(out int second);
        if (left.Meets(window))
            parts.Add(new(enters, inside, left, ends.Start(f, sliding.CanonicalWidth, g, isRight: false)));
        if (right.Meets(window))
            parts.Add(new(leaves, gone, right, ends.Start(f, sliding.CanonicalWidth, g, isRight: true)));
        if (middle.Meets(window) && method == ConvolutionMethod.Fredholm)
        {
            parts.Add(new(inside, leaves, middle, Canonical<T>.Middle(f, g, sliding.Ratio, threads)));
        }
        else if (middle.Meets(window))
        {
            Knot<T>[] knots = MiddleKnots(method);
            foreach ((int j, Series<T> segment) in HaleTownsend.Segments(f, g, sliding.Ratio, threads).Index())
                parts.Add(new(knots[j], knots[j + 1], mesh.CellsBetween(knots[j], knots[j + 1]), segment));
        }

        return first + second;
    }

    private void AddTerms(
        List<Term<T>> terms, ReadOnlySpan<Part> parts, int exponent, KnotSequence<T> mesh, Cells window)
    {
        if (parts.IsEmpty)
            return;
        T scale = T.Zero, error = Error;
        foreach (Part part in parts)
            scale = T.Max(scale, Sliding.Rescale(part.Series, exponent).Largest());
        foreach ((Knot<T> start, Knot<T> end, Cells cells, Series<T> series) in parts)
        {
            if (cells.Meets(window))
                terms.Add(new Term<T>(cells, mesh.Restrict(series, (start, end), cells), scale, error).Finished());
        }
    }

    private int SegmentCount(ConvolutionMethod method) =>
        method == ConvolutionMethod.Fredholm ? 1 : HaleTownsend.SegmentCount(Sliding.Ratio);

    private readonly record struct Part(Knot<T> Start, Knot<T> End, Cells Cells, Series<T> Series);
}
