using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Numbers;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution;

/// <summary>
/// Finds again the small values of a table's convolution that an FFT or the kernel's polynomials have lost, if that is
/// affordable. The first kind needs only a direct sum, and the second the kernel's sharp form too.
/// </summary>
internal readonly struct SmallValues<T>(
    Operands<T> operands, T[] points, Sample<T>[] samples, bool countsRoundingOfX, Workers workers)
    where T : struct, IFloatingPointIeee754<T>
{
    // Points this many steps apart are still cheaper in one lattice than in two.
    private const int WidestGap = 64;

    // A value that has kept all but 20 bits, or six digits, is not summed again. Where pieces would have given it, and
    // a direct sum is quick, it may lose only 10.
    private static readonly T Tolerable = T.ScaleB(Rounding<T>.Epsilon, 20), Slight = T.ScaleB(Rounding<T>.Epsilon, 10);

    /// <summary>Replaces the poor ones among the samples that this path gave.</summary>
    public void Recover(ValuePath path)
    {
        CellSums<T> sums = operands.Sums!;
        bool isLattice = path == ValuePath.Lattice;
        T tolerance = isLattice && ConvolutionPlanner<T>.HasFewPieces(operands) ? Slight : Tolerable;
        List<int> poor = [], drowned = [], blurred = [];
        for (int i = 0; i < samples.Length; i++)
        {
            if (!(samples[i].Error <= tolerance * samples[i].Value.Magnitude))
                poor.Add(i);
        }

        if (poor.Count == 0)
            return;

        // No sum of the same polynomials can take a value far below the error that they give it.
        T[] least = sums.LeastErrors(PointsOf(poor));
        for (int k = 0; k < poor.Count; k++)
        {
            (ComplexNumber<T> value, T error) = samples[poor[k]];
            T near = T.ScaleB(least[k], 4);
            if (sums.Kernel.Refinable is not null && T.Min(near, error) > Tolerable * value.Magnitude)
                blurred.Add(poor[k]);
            else if (!(error <= near))
                drowned.Add(poor[k]);
        }

        SumAgain(drowned, isLattice, () => sums.Kernel);
        SumAgain(blurred, isLattice, sums.Kernel.Sharpen);
    }

    private void SumAgain(List<int> poor, bool isLattice, Func<Fun<T>> kernel)
    {
        CellSums<T> sums = operands.Sums!;
        if (poor.Count == 0 || !ConvolutionPlanner<T>.SumsAgain(sums, poor.Count, runs: 1))
            return;
        List<List<int>> runs = Runs(poor, isLattice ? sums.Table.Step * T.CreateChecked(WidestGap) : -T.One);
        if (!ConvolutionPlanner<T>.SumsAgain(sums, poor.Count, runs.Count))
            return;
        sums = new(sums.Table, kernel()) { KeepsDigits = true };
        List<int> alone = [];
        foreach (List<int> run in runs)
        {
            if (TableValues<T>.OnLattice(sums, PointsOf(run), countsRoundingOfX, workers) is { } better)
                Keep(run, better);
            else
                alone.AddRange(run);
        }

        Keep(alone, TableValues<T>.OneByOne(sums, PointsOf(alone), countsRoundingOfX, workers));
    }

    private List<List<int>> Runs(List<int> indices, T widestGap)
    {
        (T[] ascending, int[] order) = (PointsOf(indices), [.. indices]);
        Array.Sort(ascending, order);
        List<List<int>> runs = [];
        for (int k = 0; k < order.Length; k++)
        {
            if (k == 0 || ascending[k] - ascending[k - 1] > widestGap)
                runs.Add([]);
            runs[^1].Add(order[k]);
        }

        return runs;
    }

    private T[] PointsOf(List<int> indices)
    {
        var chosen = new T[indices.Count];
        for (int k = 0; k < chosen.Length; k++)
            chosen[k] = points[indices[k]];
        return chosen;
    }

    private void Keep(List<int> indices, Sample<T>[] better)
    {
        for (int k = 0; k < better.Length; k++)
            samples[indices[k]] = Sample<T>.Better(samples[indices[k]], better[k]);
    }
}
