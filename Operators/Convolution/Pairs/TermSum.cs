using System.Buffers;
using System.Runtime.InteropServices;
using FastFred.Kernels.Batches;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Pieces;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>Adds up terms that each cover a run of cells, to give one series on each cell.</summary>
/// <remarks>
/// The window is cut into blocks of 2ᵏ cells, for k from the whole down to 0. A term joins the sum of each largest
/// block that it covers, and a block's sum is passed down to its halves as one. So a term is restricted at most twice
/// on each level, rather than once for each cell. The order of the additions is fixed, whatever the threads do.
/// <code>
///   term        ————————————————————————
///   blocks     |·|———|———————|———————|———|·|
/// </code>
/// </remarks>
internal sealed class TermSum<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A level is shared among threads in jobs that are worth a thread's start, and that fill the lanes.
    private const int MostJobs = 64, CoefficientsPerJob = 4096;

    private readonly KnotSequence<T> mesh;
    private readonly Cells window;
    private readonly List<Term<T>> terms;
    private readonly int level;
    private readonly Term<T>?[] parents, sums;

    // Block i takes the terms whose numbers stand in members from starts[i] up to starts[i + 1].
    private readonly int[] starts, members;

    private TermSum(KnotSequence<T> mesh, Cells window, List<Term<T>> terms, int level, Term<T>?[] parents)
    {
        (this.mesh, this.window, this.terms, this.level, this.parents) = (mesh, window, terms, level, parents);
        sums = new Term<T>?[((window.Count - 1) >> level) + 1];
        (starts, members) = SortIntoBlocks();
    }

    /// <summary>The sum on each cell of the window, or null where there is no term.</summary>
    public static Term<T>?[] OnCells(
        KnotSequence<T> mesh, Cells window, List<Term<T>> terms, Workers workers, (double From, double To) progress)
    {
        Term<T>?[] sums = [null];
        int levels = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)window.Count)) + 1;
        int length = 1;
        foreach (Term<T> term in terms)
            length = Math.Max(length, term.Length);
        double ProgressBefore(int level) => progress.To - (progress.To - progress.From) * (level + 1) / levels;
        for (int level = levels - 1; level >= 0; level--)
        {
            var sum = new TermSum<T>(mesh, window, terms, level, sums);
            int blocks = sum.sums.Length, jobs = sum.Jobs(length);
            workers.Run(jobs, ProgressBefore(level), ProgressBefore(level - 1), (job, threads) =>
                sum.SumBlocks(blocks * job / jobs, blocks * (job + 1) / jobs, threads.CancellationToken));
            sums = sum.sums;
        }

        return sums;
    }

    private int Jobs(long length) => (int)Math.Min(
        Math.Min(sums.Length, MostJobs), 1 + (sums.Length + members.Length) * length / CoefficientsPerJob);

    private (int[] Starts, int[] Members) SortIntoBlocks()
    {
        (int Block, int Term)[] joins = ArrayPool<(int, int)>.Shared.Rent(2 * terms.Count);

        // A block's parent is covered too unless the block is the odd one out at an end of the term.
        int count = 0, size = 1 << level;
        ReadOnlySpan<Term<T>> all = CollectionsMarshal.AsSpan(terms);
        for (int i = 0; i < all.Length; i++)
        {
            Cells cells = all[i].Cells;
            int first = (Math.Max(cells.Start - window.Start, 0) + size - 1) >> level;
            bool isLast = cells.End >= window.End;
            int end = isLast ? sums.Length : (cells.End - window.Start) >> level;
            if (first >= end)
                continue;
            joins[count] = (first, i);
            count += sums.Length == 1 ? 1 : first & 1;
            joins[count] = (end - 1, i);
            count += isLast ? 0 : end & 1;
        }

        int[] ends = new int[sums.Length + 1], numbers = new int[count];
        foreach ((int block, _) in joins.AsSpan(0, count))
            ends[block]++;
        for (int block = 1; block < ends.Length; block++)
            ends[block] += ends[block - 1];
        for (int j = count - 1; j >= 0; j--)
            numbers[--ends[joins[j].Block]] = joins[j].Term;
        ArrayPool<(int, int)>.Shared.Return(joins);
        return (ends, numbers);
    }

    private void SumBlocks(int first, int end, CancellationToken cancellation)
    {
        var queue = new LaneQueue<RestrictionJob<T>, T>();
        int count = end - first + starts[end] - starts[first];
        for (int block = first; block < end; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            sums[block] = Start(block, queue, count);
        }

        queue.Flush();
        for (int block = first; block < end; block++)
            sums[block] = sums[block]?.Finished();
    }

    /// <summary>The sum on a block, which is complete once the queue has run.</summary>
    private Term<T>? Start(int block, LaneQueue<RestrictionJob<T>, T> queue, int count)
    {
        ReadOnlySpan<Term<T>> all = CollectionsMarshal.AsSpan(terms);
        ReadOnlySpan<int> own = members.AsSpan(starts[block]..starts[block + 1]);
        Term<T>? parent = parents[block / 2];
        (int length, bool isReal) = (parent?.Length ?? 0, parent?.Series.IsReal ?? true);
        (T scale, T error) = (parent?.Scale ?? T.Zero, parent?.Error ?? T.Zero);
        foreach (int i in own)
        {
            (length, isReal) = (Math.Max(length, all[i].Length), isReal && all[i].Series.IsReal);
            (scale, error) = (T.Max(scale, all[i].Scale), error + all[i].Error);
        }

        if (length == 0)
            return null;
        int start = window.Start + (block << level);
        var cells = new Cells(start, Math.Min(start + (1 << level), window.End));
        var sum = new Series<T>(new T[length], isReal ? [] : new T[length]);
        foreach (int i in own)
            Add(all[i]);
        if (parent is { } inherited)
            Add(inherited);
        return new(cells, sum, scale, error);

        void Add(in Term<T> term)
        {
            if (term.Cells == cells)
            {
                term.Series.AddTo(sum);
                return;
            }

            (T from, T to) = mesh.Locate(mesh.Stretch(term.Cells), cells);
            if (!SeriesBatch<T>.Suits(term.Length, count))
            {
                term.Series.Slice(0, term.Length).Restrict(from, to).AddTo(sum);
                return;
            }

            queue.Add(new(term.Series.Real, term.Length, from, to, sum.Real));
            if (!term.Series.IsReal)
                queue.Add(new(term.Series.Imaginary, term.Length, from, to, sum.Imaginary));
        }
    }
}
