namespace FastFred.Operators;

/// <summary>The convolution of two piecewise functions: the sum over all pairs of their pieces.</summary>
internal static class PiecewiseConvolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const double ShareOfPairs = 0.75;
    private const int PairsPerBatch = 2048;

    public static Fun<T> Convolve(Fun<T> f, Fun<T> g, Window<T> part, ConvolutionOptions options)
    {
        var workers = new Workers(options);
        (Knot<T> start, Knot<T> end) = part;
        PiecePair<T>[] pairs = Pairs(f, g, options.Method);
        static T Largest(Fun<T> h) => h.Pieces.Max(piece => piece.Series.Largest());
        RequireNoUnderflow(Largest(f), Largest(g), f.Domain, g.Domain);
        var mesh = new Mesh<T>([start, end, .. Knots(f, g, pairs, options.Method)], LeastTolerance(f, g));
        Cells window = mesh.CellsBetween(start, end);
        Limits.RequirePieces(window.Count);
        if (window.Count == 0)
            throw TooNarrow(start);

        List<Term<T>> terms =
            CollectTerms(pairs.Length, workers, (i, threads) => pairs[i].Terms(mesh, window, options.Method, threads));
        Term<T>?[] sums = TermSum<T>.OnCells(mesh, window, terms, workers, ShareOfPairs);
        RequireNothingLost(pairs, mesh, window, sums);

        // A pair's error is counted in full where it only grazes, which a long chain of convolutions would compound.
        T most = ErrorTimesMass(f, g) + ErrorTimesMass(g, f);
        return Partition<T>.Assemble(
            mesh.Breaks(start, end),
            (i, cell) => sums[i] is { } sum ? new(cell, sum.Series, default, T.Min(sum.Error, most)) : null,
            part.Tolerance);
    }

    private static T ErrorTimesMass(Fun<T> f, Fun<T> g) => f.Pieces.Max(piece => piece.ValueError)
        * g.Pieces.Aggregate(
            T.Zero, (mass, piece) => mass + (piece.Profile.Mean + piece.Error) * piece.Interval.Length);

    /// <summary>Terms on the same cells are added as they come, so uniform grids need little memory.</summary>
    private static List<Term<T>> CollectTerms(int pairs, Workers workers, Func<int, ParallelOptions, Term<T>[]> termsOf)
    {
        OrderedDictionary<Cells, Term<T>> sums = [];
        for (int first = 0; first < pairs; first += PairsPerBatch)
        {
            int count = Math.Min(PairsPerBatch, pairs - first);
            double from = ShareOfPairs * first / pairs, to = ShareOfPairs * (first + count) / pairs;
            Term<T>[][] batch = workers.Run(count, from, to, (i, threads) => termsOf(first + i, threads));
            foreach (Term<T> term in batch.SelectMany(terms => terms))
                sums[term.Cells] = sums.TryGetValue(term.Cells, out Term<T>? earlier) ? earlier.Plus(term) : term;
        }

        return [.. sums.Values];
    }

    private static PiecePair<T>[] Pairs(Fun<T> f, Fun<T> g, ConvolutionMethod method)
    {
        if ((long)f.Pieces.Count * g.Pieces.Count > Limits.MaxPairs)
        {
            throw new ArgumentException($"Functions of {f.Pieces.Count} and {g.Pieces.Count} pieces make more than "
                + $"{Limits.MaxPairs} pairs, the limit. Use fewer pieces, put both on one even grid, or ask only "
                + "for values at chosen points.");
        }

        PiecePair<T>[] pairs =
            [.. f.Pieces.SelectMany(first => g.Pieces.Select(second => new PiecePair<T>(first, second)))];
        Limits.RequireBytes<T>(pairs.Sum(pair => pair.Storage(method)), "The terms of this convolution");
        return pairs;
    }

    private static IEnumerable<Knot<T>> Knots(Fun<T> f, Fun<T> g, PiecePair<T>[] pairs, ConvolutionMethod method)
    {
        T[] others = g.Breaks();
        IEnumerable<Knot<T>> sums = f.Breaks().SelectMany(x => others.Select(y => Knot<T>.Sum(x, y)));
        if (method == ConvolutionMethod.Fredholm)
            return sums;

        Knot<T>[] inner = [.. pairs.SelectMany(pair => pair.MiddleKnots(method)[1..^1]).Take(Limits.MaxPairs + 1)];
        return inner.Length <= Limits.MaxPairs
            ? sums.Concat(inner)
            : throw new ArgumentException("The Hale-Townsend method would cut these functions into more than "
                + $"{Limits.MaxPairs} pairs of pieces, the limit. Use the Fredholm method.");
    }

    /// <summary>
    /// A breakpoint such as −1 + 49 · 0.02 carries the rounding error of the whole domain, though it lies near 0.
    /// That much is allowed everywhere, unless some piece is so short that the distance could be meant.
    /// </summary>
    private static T LeastTolerance(Fun<T> f, Fun<T> g) => T.Min(
        f.Domain.Tolerance + g.Domain.Tolerance,
        T.ScaleB(Rounding<T>.Slack(f.Pieces.Concat(g.Pieces).Min(piece => piece.Interval.Length)), 10));

    /// <summary>Two slivers make a peak that merging removes. That is harmless unless they are tall as well.</summary>
    private static void RequireNothingLost(PiecePair<T>[] pairs, Mesh<T> mesh, Cells window, Term<T>?[] sums)
    {
        T negligible = Rounding<T>.HalfDigits * sums.Max(sum => sum?.Series.Largest() ?? T.Zero);
        T widest = mesh.WidestCluster;
        foreach (PiecePair<T> pair in pairs)
        {
            if (pair.Sliding.Gone - pair.Sliding.Enters > widest)
                continue;
            Cells support = mesh.CellsBetween(pair.Sliding.Enters, pair.Sliding.Gone);
            if (support.Count == 0 && window.Covers(support) && pair.Height > negligible)
                throw TooNarrow(pair.Sliding.Enters);
        }
    }

    /// <summary>
    /// Refuses a result so small that underflow would take three or more of its digits, or all of them.
    /// </summary>
    public static void RequireNoUnderflow(T first, T second, Interval<T> f, Interval<T> g)
    {
        if (T.IsZero(first) || T.IsZero(second))
            return;
        long exponent = (long)T.ILogB(first) + T.ILogB(second) + T.ILogB(T.Min(f.Length, g.Length));
        if (exponent + 10 < T.ILogB(T.Epsilon / Rounding<T>.Epsilon))
            throw new NumericalException("The convolution underflows. Scale a function up, or use octuple precision.");
    }

    public static NumericalException TooNarrow(Knot<T> place) => new(
        FormattableString.Invariant($"Near x = {place.Value} the convolution has a part narrower than the rounding ")
        + "of x. Shift the functions toward 0, or use a higher precision.");
}
