using FastFred.Kernels.Batches;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>The convolution of two piecewise functions: the sum over all pairs of their pieces.</summary>
internal static class PiecewiseConvolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const double ShareOfPairs = 0.75;
    private const int LargestGroup = 16, GroupsPerBatch = 64;

    public static Fun<T> Convolve(Fun<T> f, Fun<T> g, OutputRange<T> part, ConvolutionOptions options)
    {
        Workers workers = options.Workers();
        (Knot<T> start, Knot<T> end) = part;
        PiecePair<T>[] pairs = Pairs(f, g, options.Method);
        static T Largest(Fun<T> h) => h.Pieces.Max(piece => piece.Series.Largest());
        RangeChecks<T>.RequireNoUnderflow(Largest(f), Largest(g), f.Domain, g.Domain);
        var mesh = new KnotSequence<T>(Knots(f, g, part, pairs, options.Method), LeastTolerance(f, g));
        Cells window = mesh.CellsBetween(start, end);
        Limits.RequirePieces(window.Count);
        if (window.Count == 0)
            throw RangeChecks<T>.TooNarrow(start);

        // Short pairs go in groups, to fill the lanes. A few long ones are better shared among threads.
        bool isShort = SeriesBatch<T>.Suits(Math.Max(f.Degree, g.Degree) + 1, 2 * pairs.Length);
        int group = isShort ? LargestGroup : Math.Clamp(pairs.Length / GroupsPerBatch, 1, LargestGroup);
        Term<T>?[] sums = Sums(pairs, group, mesh, window, options.Method, workers);
        RequireNothingLost(pairs, mesh, window, sums);

        // A pair's error is counted in full where it only grazes, which a long chain of convolutions would compound.
        T most = ErrorTimesMass(f, g) + ErrorTimesMass(g, f);
        T[] breaks = mesh.Breaks(start, end);
        Piece<T>[] pieces = Partition<T>.Assemble(
            breaks,
            (i, cell) =>
                sums[i] is { } sum ? new(cell, sum.Series.Trim(sum.Scale), default, T.Min(sum.Error, most)) : null);
        T ScaleOf(Piece<T> piece) => sums[Array.BinarySearch(breaks, piece.Interval.Start)]?.Scale ?? T.Zero;
        bool mayJoin = options.Method == ConvolutionMethod.Fredholm && f.Table is null && g.Table is null;
        return new(mayJoin ? IdleBreaks<T>.Joined(pieces, ScaleOf) : pieces, part.Tolerance);
    }

    private static T ErrorTimesMass(Fun<T> f, Fun<T> g)
    {
        Piece<T> worst = f.Row.MaxBy(piece => piece.ValueError)!;
        return worst.ValueError * g.Row.Aggregate(
            T.Zero, (mass, piece) => mass + (piece.MeanAgainst(worst) + piece.Error) * piece.Interval.Length);
    }

    /// <summary>The sum of the pairs' terms on each cell, or null where there is none.</summary>
    /// <remarks>
    /// The pairs come from left to right, so the cells behind them can be summed and their terms forgotten. That waits
    /// until the terms have doubled in number, so that long ones are not taken up too often.
    /// </remarks>
    private static Term<T>?[] Sums(
        PiecePair<T>[] pairs, int group, KnotSequence<T> mesh, Cells window, ConvolutionMethod method, Workers workers)
    {
        var sums = new Term<T>?[window.Count];
        var open = new OpenTerms<T>();
        for (int first = 0, end, done = window.Start, kept = 0; done < window.End; first = end)
        {
            end = Math.Min(pairs.Length, first + group * GroupsPerBatch);
            double Progress(double share) => (first + share * (end - first)) / pairs.Length;
            List<Term<T>> TermsOf(int i, ParallelOptions threads)
            {
                int start = first + i * group, count = Math.Min(group, end - start);
                return PiecePair<T>.Terms(pairs.AsSpan(start, count), mesh, window, method, threads);
            }

            open.Add(workers.Run((end - first - 1) / group + 1, Progress(0), Progress(ShareOfPairs), TermsOf));

            int next = end < pairs.Length ? mesh.IndexOf(pairs[end].Sliding.Enters) : window.End;
            var behind = new Cells(done, Math.Min(next, window.End));
            if (behind.Count <= 0 || (open.Terms.Count < 2 * kept && behind.End < window.End))
                continue;
            (double, double) progress = (Progress(ShareOfPairs), behind.End < window.End ? Progress(1) : 1);
            TermSum<T>.OnCells(mesh, behind, open.Terms, workers, progress).CopyTo(sums, done - window.Start);
            open.ForgetBefore(behind.End);
            (done, kept) = (behind.End, open.Terms.Count);
        }

        return sums;
    }

    /// <summary>The pairs in the order of their starts.</summary>
    private static PiecePair<T>[] Pairs(Fun<T> f, Fun<T> g, ConvolutionMethod method)
    {
        if ((long)f.Pieces.Count * g.Pieces.Count > Limits.MaxPairs)
        {
            throw new ArgumentException($"Functions of {f.Pieces.Count} and {g.Pieces.Count} pieces make more than "
                + $"{Limits.MaxPairs} pairs, the limit. Use fewer pieces, put both on one even grid, or ask only "
                + "for values at chosen points.");
        }

        var pairs = new PiecePair<T>[f.Pieces.Count * g.Pieces.Count];
        var starts = new T[pairs.Length];
        (int count, double storage) = (0, 0);
        foreach (Piece<T> first in f.Row)
        {
            foreach (Piece<T> second in g.Row)
            {
                (pairs[count], starts[count]) = (new(first, second), first.Interval.Start + second.Interval.Start);
                storage += pairs[count++].Storage(method);
            }
        }

        Limits.RequireBytes<T>(storage, "The terms of this convolution");
        Array.Sort(starts, pairs);
        return pairs;
    }

    private static List<Knot<T>> Knots(
        Fun<T> f, Fun<T> g, OutputRange<T> part, PiecePair<T>[] pairs, ConvolutionMethod method)
    {
        T[] breaks = f.Breaks(), others = g.Breaks();
        List<Knot<T>> knots = new(breaks.Length * others.Length + 2) { part.Start, part.End };
        foreach (T x in breaks)
        {
            foreach (T y in others)
                knots.Add(Knot<T>.Sum(x, y));
        }

        if (method == ConvolutionMethod.Fredholm)
            return knots;

        Knot<T>[] inner = [.. pairs.SelectMany(pair => pair.MiddleKnots(method)[1..^1]).Take(Limits.MaxPairs + 1)];
        return inner.Length <= Limits.MaxPairs
            ? [.. knots, .. inner]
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
    private static void RequireNothingLost(PiecePair<T>[] pairs, KnotSequence<T> mesh, Cells window, Term<T>?[] sums)
    {
        T negligible = Rounding<T>.HalfDigits * sums.Max(sum => sum?.Series.Largest() ?? T.Zero);
        T widest = mesh.WidestCluster;
        foreach (PiecePair<T> pair in pairs)
        {
            if (pair.Sliding.Gone - pair.Sliding.Enters > widest)
                continue;
            Cells support = mesh.CellsBetween(pair.Sliding.Enters, pair.Sliding.Gone);
            if (support.Count == 0 && window.Covers(support) && pair.Height > negligible)
                throw RangeChecks<T>.TooNarrow(pair.Sliding.Enters);
        }
    }
}
