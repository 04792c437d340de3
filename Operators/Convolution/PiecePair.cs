namespace FastFred.Operators;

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
    public T Error => longer.ValueError * ((shorter.Profile.Mean + shorter.Error) * shorter.Interval.Length)
        + shorter.ValueError * T.Min(
            longer.Profile.Mean * longer.Interval.Length, longer.Profile.Peak * shorter.Interval.Length);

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

    /// <summary>The terms that reach into the window.</summary>
    public Term<T>[] Terms(Mesh<T> mesh, Cells window, ConvolutionMethod method, ParallelOptions threads)
    {
        Sliding<T> sliding = Sliding;
        Knot<T> enters = sliding.Enters, inside = sliding.Inside, leaves = sliding.Leaves, gone = sliding.Gone;
        Cells whole = mesh.CellsBetween(enters, gone);
        if (!whole.Meets(window))
            return [];

        Cells middle = mesh.CellsBetween(inside, leaves);
        Cells left = new(whole.Start, middle.Start), right = new(middle.End, whole.End);
        Series<T> f = longer.Series.Normalize(out int first), g = shorter.Series.Normalize(out int second);
        List<(Cells Cells, Series<T> Series)> parts = new(3);
        T scale = T.Zero, width = sliding.CanonicalWidth;
        void Add(Knot<T> start, Knot<T> end, Cells cells, Series<T> canonical)
        {
            Series<T> series = sliding.Rescale(canonical, first + second);
            scale = T.Max(scale, series.Largest());
            if (cells.Meets(window))
                parts.Add((cells, mesh.Restrict(series, (start, end), cells)));
        }

        Series<T> Part(T start, T end) => f.Restrict(start, end).Trim();
        if (left.Meets(window))
            Add(enters, inside, left, Canonical<T>.LeftEnd(Part(-T.One, width - T.One), g, threads));
        if (right.Meets(window))
            Add(leaves, gone, right, Canonical<T>.RightEnd(Part(T.One - width, T.One), g, threads));
        if (middle.Meets(window) && method == ConvolutionMethod.Fredholm)
        {
            Add(inside, leaves, middle, Canonical<T>.Middle(f, g, sliding.Ratio, threads));
        }
        else if (middle.Meets(window))
        {
            Knot<T>[] knots = MiddleKnots(method);
            foreach ((int j, Series<T> segment) in HaleTownsend.Segments(f, g, sliding.Ratio, threads).Index())
                Add(knots[j], knots[j + 1], mesh.CellsBetween(knots[j], knots[j + 1]), segment);
        }

        var terms = new Term<T>[parts.Count];
        T error = Error;
        for (int j = 0; j < terms.Length; j++)
            terms[j] = new(parts[j].Cells, parts[j].Series, scale, error);
        return terms;
    }

    private int SegmentCount(ConvolutionMethod method) =>
        method == ConvolutionMethod.Fredholm ? 1 : HaleTownsend.SegmentCount(Sliding.Ratio);
}
