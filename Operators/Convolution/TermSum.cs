using FastFred.Kernels;

namespace FastFred.Operators;

/// <summary>Adds up terms that each cover a run of cells, to give one series on each cell.</summary>
/// <remarks>
/// The cells are halved again and again. The terms that cover a whole run are added there and passed down as one, so
/// a term is restricted O(log cells) times rather than once for each cell under it. The order of the additions is
/// fixed, whatever the threads do.
/// </remarks>
internal sealed class TermSum<T>(Mesh<T> mesh, Cells window, CancellationToken cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    // Once there are this many runs, each thread takes one all the way down.
    private const int EnoughRuns = 64;

    private readonly Term<T>?[] sums = new Term<T>?[window.Count];

    /// <summary>The sum on each cell of the window, or null where there is no term.</summary>
    public static Term<T>?[] OnCells(
        Mesh<T> mesh, Cells window, List<Term<T>> terms, Workers workers, double progress)
    {
        var sum = new TermSum<T>(mesh, window, workers.AllThreads.CancellationToken);
        Run[] runs = [new(window, terms)];
        while (runs.Length is > 0 and < EnoughRuns)
        {
            Run[][] halves = workers.Run(runs.Length, progress, progress, (i, _) => sum.Descend(runs[i]));
            runs = [.. halves.SelectMany(two => two)];
        }

        workers.Run(runs.Length, progress, 1, (i, _) => sum.Finish(runs[i]));
        return sum.sums;
    }

    private bool Finish(Run run) => Array.TrueForAll(Descend(run), Finish);

    private Run[] Descend(Run run)
    {
        cancellation.ThrowIfCancellationRequested();
        Term<T>? sum = SumOfCovering(run);
        if (run.Cells.Count == 1)
        {
            sums[run.Cells.Start - window.Start] =
                sum is null ? null : sum with { Series = sum.Series.Trim(sum.Scale) };
            return [];
        }

        (Cells first, Cells second) = run.Cells.Halves();
        List<Term<T>> left = new(run.Terms.Count + 1), right = new(run.Terms.Count + 1);
        foreach (Term<T> term in run.Terms)
        {
            if (term.Cells.Covers(run.Cells))
                continue;
            if (term.Cells.Meets(first))
                left.Add(term);
            if (term.Cells.Meets(second))
                right.Add(term);
        }

        // There are at most 22 levels, so together they drop about as much as the last one does.
        if (sum is not null)
        {
            left.Add(sum with { Series = sum.Series.Trim(T.ScaleB(sum.Scale, -4)) });
            right.Add(left[^1]);
        }

        return [new(first, left), new(second, right)];
    }

    private Term<T>? SumOfCovering(Run run)
    {
        (int length, bool isReal, T scale, T error) = (0, true, T.Zero, T.Zero);
        foreach (Term<T> term in run.Terms)
        {
            if (!term.Cells.Covers(run.Cells))
                continue;
            (length, isReal) = (Math.Max(length, term.Series.Length), isReal && term.Series.IsReal);
            (scale, error) = (T.Max(scale, term.Scale), error + term.Error);
        }

        if (length == 0)
            return null;
        var sum = new Series<T>(new T[length], isReal ? [] : new T[length]);
        AddParts(run, isImaginary: false, sum.Real);
        if (!isReal)
            AddParts(run, isImaginary: true, sum.Imaginary);
        return new(run.Cells, Sliding<T>.RequireFinite(sum), scale, error);
    }

    private void AddParts(Run run, bool isImaginary, T[] sum)
    {
        var shortOnes = new RestrictionSum<T>(Math.Min(sum.Length, RestrictionSum<T>.LongestSeries));
        foreach (Term<T> term in run.Terms)
        {
            T[] part = isImaginary ? term.Series.Imaginary : term.Series.Real;
            if (part.Length == 0 || !term.Cells.Covers(run.Cells))
                continue;
            (T start, T end) = mesh.Locate(mesh.Stretch(term.Cells), run.Cells);
            if (term.Cells != run.Cells && part.Length <= RestrictionSum<T>.LongestSeries)
            {
                shortOnes.Add(part, start, end);
                continue;
            }

            part = new Series<T>(part, []).Restrict(start, end).Real;
            for (int k = 0; k < part.Length; k++)
                sum[k] += part[k];
        }

        shortOnes.Finish(sum);
    }

    private readonly record struct Run(Cells Cells, List<Term<T>> Terms);
}
