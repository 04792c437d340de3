namespace FastFred.Operators;

/// <summary>Adds up terms that each cover a run of cells, to give one series on each cell.</summary>
/// <remarks>
/// The cells are halved again and again. The terms that cover a whole run are added there and passed down as one, so
/// a term is restricted O(log cells) times rather than once for each cell under it. The order of the additions is
/// fixed, whatever the threads do.
/// </remarks>
internal static class TermSum<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The sum on each cell of the window, or null where there is no term.</summary>
    public static Term<T>?[] OnCells(
        Mesh<T> mesh, Cells window, List<Term<T>> terms, Workers workers, double progress)
    {
        var sums = new Term<T>?[window.Count];
        List<Run> runs = [new(window, terms)];
        for (int levels = 1 + BitOperations.Log2(2 * (uint)window.Count - 1); runs.Count > 0; levels--)
        {
            double from = progress;
            progress = levels > 1 ? from + (1 - from) / levels : 1;
            Run[][] halves = workers.Run(runs.Count, from, progress, (i, _) => Descend(runs[i]));
            runs = [.. halves.SelectMany(two => two)];
        }

        return sums;

        Run[] Descend(Run run)
        {
            Term<T>? sum = SumOfCovering(mesh, run);
            if (run.Cells.Count == 1)
            {
                sums[run.Cells.Start - window.Start] = sum is null
                    ? null
                    : sum with { Series = sum.Series.Trim(sum.Scale) };
                return [];
            }

            List<Term<T>> rest = run.Terms.FindAll(term => !term.Cells.Covers(run.Cells));
            // There are at most 17 levels, so together they drop about as much as the last one does.
            if (sum is not null)
                rest.Add(sum with { Series = sum.Series.Trim(T.ScaleB(sum.Scale, -4)) });
            return [.. run.Cells.Halves().Select(half => new Run(half, rest.FindAll(term => term.Cells.Meets(half))))];
        }
    }

    private static Term<T>? SumOfCovering(Mesh<T> mesh, Run run)
    {
        Term<T>? sum = null;
        foreach (Term<T> term in run.Terms.Where(term => term.Cells.Covers(run.Cells)))
        {
            Term<T> part = term.On(run.Cells, mesh);
            sum = sum?.Plus(part) ?? part;
        }

        return sum;
    }

    private sealed record Run(Cells Cells, List<Term<T>> Terms);
}
