using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>
/// The means of P_p(t) g(x − t) over each of a row of cells, for the low degrees p of a table. They are all that a
/// convolution with the table needs to know of g.
/// </summary>
internal sealed class CellMeans<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly ParallelOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    private readonly Place<T> x;
    private readonly T[] breaks;
    private readonly T? step;
    private readonly Buffer<T> lag;

    /// <summary>Takes the means of a function that is a table, or else of its segments.</summary>
    /// <param name="g">The function.</param>
    /// <param name="x">The point.</param>
    /// <param name="breaks">The ends of the cells.</param>
    /// <param name="step">Their width, if they are even.</param>
    /// <param name="terms">The number of degrees.</param>
    public CellMeans(Fun<T> g, Place<T> x, T[] breaks, T? step, int terms)
    {
        (this.x, this.breaks, this.step, lag) = (x, breaks, step, LegendreTables<T>.Lag.Take(terms));
        (Means, Sizes, Errors) = (PieceTable<T>.NewTerms(terms, Count, g.IsReal), new T[Count], new T[Count]);
        if (g.Table is { } table)
            AddOverlaps(table);
        else
            AddSegments(g.Segments);
    }

    /// <summary>For each degree, the mean on each cell.</summary>
    public Series<T>[] Means { get; }

    /// <summary>The mean modulus of g on each cell.</summary>
    public T[] Sizes { get; }

    /// <summary>The error of any of a cell's means.</summary>
    public T[] Errors { get; }

    private int Count => breaks.Length - 1;

    // How far x − t lies beyond a place, for t at a break.
    private T Beyond(int index, Place<T> place) => Place<T>.Gap(x, Place<T>.Break(breaks[index]), place);

    private T Width(int cell) => breaks[cell + 1] - breaks[cell];

    /// <summary>Adds a weighted value of g, taken this share of the way through a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int cell, T share, ComplexNumber<T> weighted)
    {
        T t = share + share - T.One, current = T.One, previous = T.Zero;
        for (int p = 0; p < Means.Length; p++)
        {
            Means[p].Real[cell] += current * weighted.Real;
            if (!Means[p].IsReal)
                Means[p].Imaginary[cell] += current * weighted.Imaginary;
            (current, previous) = (t * current + lag[p] * (t * current - previous), current);
        }
    }

    // Walks down g's cells as it goes up its own. On each overlap the product is a polynomial.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOverlaps(PieceTable<T> g)
    {
        GaussRule<T> rule = GaussRule<T>.WithAtLeast((Means.Length + g.Degree + 1) / 2);

        // The breaks of even cells were each rounded on their own, so the effects add like a random walk's steps.
        T jitter = g.IsEven ? Rounding<T>.Epsilon * g.Domain.Reach / g.Step / T.Sqrt(T.CreateChecked(g.Count)) : T.Zero;
        for (int j = 0, k = Math.Min(g.CellAt(x.Value - breaks[0]) + 1, g.Count - 1); j < Count && k >= 0;)
        {
            (T from, T to, T width) = (Beyond(j, new(g.Breaks[k + 1])), Beyond(j, new(g.Breaks[k])), Width(j));
            T start = T.Max(from, T.Zero), length = T.Min(to, width) - start;
            if (length > T.Zero)
            {
                T share = length / width, size = g.SizeOn(k);
                for (int node = 0; node < rule.Count; node++)
                {
                    T u = start + length * rule.Nodes[node];
                    ComplexNumber<T> value = g.ValueOn(k, (to - u - (u - from)) / (to - from));
                    Add(j, u / width, value * (share * rule.Weights[node]));
                }

                Sizes[j] += share * size;
                Errors[j] += share * (g.ValueErrorOn(k, size) + jitter * size);
            }

            (j, k) = to < width ? (j, k - 1) : (j + 1, k);
        }
    }

    // R or a plain rule serves cells that lie within a segment. The general integral takes the few that are left.
    private void AddSegments(Segment<T>[] g)
    {
        var isDone = new bool[Count];
        int last = g.CountWhile(segment => Beyond(0, segment.Start) > T.Zero);
        int mostNodes = Means.Length + 2 * GaussRule<T>.Standard;
        for (int index = g.CountWhile(segment => Beyond(Count, segment.End) >= T.Zero); index < last; index++)
        {
            Segment<T> segment = g[index];
            int start = breaks.CountWhile(t => Place<T>.Gap(x, Place<T>.Break(t), segment.End) > T.Zero);
            int end = breaks.CountWhile(t => Place<T>.Gap(x, Place<T>.Break(t), segment.Start) >= T.Zero) - 1;
            if (step is { } width && segment.IsPolynomial && end - start > segment.Series.Length)
            {
                AddSliding(segment, width, start, end - start);
                isDone.AsSpan(start..end).Fill(true);
                continue;
            }

            int[] cells = [.. Enumerable.Range(start, Math.Max(0, end - start))];
            for (int nodes = Means.Length + 2; cells.Length > 0 && nodes <= mostNodes; nodes *= 2)
            {
                AddRule(segment, GaussRule<T>.WithAtLeast(nodes), cells, isDone);
                cells = Array.FindAll(cells, cell => !isDone[cell]);
            }
        }

        for (int cell = 0; cell < Count; cell++)
        {
            if (!isDone[cell] && Beyond(cell, g[0].Start) > T.Zero && Beyond(cell + 1, g[^1].End) < T.Zero)
                AddIntegrals(g, cell);
        }
    }

    // As a cell slides along a polynomial, each of its means is a polynomial too: a column of the paper's R.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSliding(Segment<T> segment, T width, int start, int count)
    {
        T travel = segment.Chart.Span - width, first = Beyond(start + 1, segment.Start), half = T.ScaleB(travel, -1);
        var canonical = new T[count];
        for (int i = 0; i < count; i++)
            canonical[i] = (first - width * T.CreateTruncating(i)) / half - T.One;
        TensorPrimitives.Clamp<T>(canonical, -T.One, T.One, canonical);
        for (int p = 0; p < Means.Length; p++)
        {
            var legendre = new Series<T>([.. new T[p], Rounding<T>.Half], []);
            Series<T> means =
                Canonical<T>.Middle(segment.Series, legendre, travel / width, OneThread).Evaluate(canonical);
            means.Real.CopyTo(Means[p].Real, start);
            if (!means.IsReal)
                means.Imaginary.CopyTo(Means[p].Imaginary, start);
        }

        // There are more cells than terms, so a neighbour tells how much g changes within each.
        (Series<T> mean, T error) = (Means[0], segment.SumError + Rounding<T>.Unit * segment.Height);
        for (int cell = start; cell < start + count; cell++)
        {
            ComplexNumber<T> change = mean[cell == start ? cell + 1 : cell - 1] * Rounding<T>.Half
                - mean[cell] * Rounding<T>.Half;
            Sizes[cell] = mean[cell].Magnitude + change.Magnitude;
            Errors[cell] = error + segment.RelativeError * Sizes[cell];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRule(Segment<T> segment, GaussRule<T> rule, int[] cells, bool[] isDone)
    {
        (Chart<T> chart, int nodes) = (segment.Chart, rule.Count);
        T[] coordinates = new T[cells.Length * nodes], canonical = new T[cells.Length * nodes];
        for (int i = 0; i < cells.Length; i++)
        {
            (T offset, T width) = (Beyond(cells[i], chart.Origin), Width(cells[i]));
            for (int node = 0, n = i * nodes; node < nodes; node++, n++)
            {
                coordinates[n] = chart.Coordinate(offset - width * rule.Nodes[node]);
                canonical[n] = chart.Canonical(coordinates[n]);
            }
        }

        Series<T> sums = segment.Series.Evaluate(canonical);
        bool isExact = segment.IsPolynomial && 2 * nodes >= segment.Series.Length + Means.Length - 1;
        T waves = T.CreateChecked(segment.Series.Length) / T.CreateChecked(nodes);
        var values = new ComplexNumber<T>[nodes];
        for (int i = 0; i < cells.Length; i++)
        {
            T size = T.Zero, error = T.Zero;
            for (int node = 0, n = i * nodes; node < nodes; node++, n++)
            {
                (values[node], T own) = segment.Weighted(sums[n], coordinates[n]);
                (size, error) = (size + rule.Weights[node] * values[node].Magnitude, error + rule.Weights[node] * own);
            }

            // On a share α of its span, a series of degree n has a frequency of up to n√α, which the nodes must see.
            T share = T.ScaleB(T.Abs(canonical[i * nodes] - canonical[(i + 1) * nodes - 1]), -1);
            T ruleError = isExact ? T.Zero : rule.Error(Series<T>.From(values), size);
            if (!isExact && (waves * waves * share > T.One || ruleError > Rounding<T>.Epsilon * size + error))
                continue;
            for (int node = 0; node < nodes; node++)
                Add(cells[i], rule.Nodes[node], values[node] * rule.Weights[node]);
            (Sizes[cells[i]], Errors[cells[i]], isDone[cells[i]]) = (size, error + ruleError, true);
        }
    }

    private void AddIntegrals(Segment<T>[] g, int cell)
    {
        for (int p = 0; p < Means.Length; p++)
        {
            var legendre = new Series<T>([.. new T[p], T.One], []);
            Segment<T> polynomial = new(Place<T>.Break(breaks[cell]), Place<T>.Break(breaks[cell + 1]), legendre);
            var integral = ProductIntegral<T>.Convolution(g, [polynomial], x);
            (ComplexNumber<T> value, T error) = integral.Converged;
            Means[p].Real[cell] = value.Real / Width(cell);
            if (!Means[p].IsReal)
                Means[p].Imaginary[cell] = value.Imaginary / Width(cell);
            Sizes[cell] = T.Max(Sizes[cell], integral.Size / Width(cell));
            Errors[cell] = T.Max(Errors[cell], error / Width(cell));
        }
    }
}
