using System.Runtime.CompilerServices;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Samples;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>
/// Values of the convolution of a table f with any function g, as sums of f's terms times <see cref="CellMeans{T}"/>.
/// One value takes O(n). If f is even, points a whole number of steps apart share their means, and the sums for all of
/// them are a discrete convolution.
/// </summary>
internal sealed class CellSums<T>(PieceTable<T> f, Fun<T> g)
    where T : struct, IFloatingPointIeee754<T>
{
    // The cells whose means are found together.
    private const int Block = 1024;

    // Beyond any lattice, and within a long.
    private static readonly T Far = T.ScaleB(T.One, 61);

    private readonly (T Start, T End) support = Support(g);
    private readonly T step = f.Step;

    public PieceTable<T> Table => f;

    public Fun<T> Kernel => g;

    public bool IsSingular { get; } =
        !g.IsPolynomial && Array.Exists(g.Segments, segment => T.IsNegativeInfinity(segment.Chart.Span));

    /// <summary>Whether a lattice is summed directly at any length, so that small values keep their digits.</summary>
    public bool KeepsDigits { get; init; }

    /// <summary>What one value costs, in cells. Those at the ends of g's segments count as 64 in all.</summary>
    public long Cost =>
        64 + long.CreateSaturating(T.Min((support.End - support.Start) / step, T.CreateChecked(f.Count)));

    private TableSizes<T> Sizes => field ??= TableSizes<T>.Of(f);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Sample<T> At(Place<T> x, CancellationToken cancellation = default)
    {
        int first = Math.Max(0, f.CellAt(x.Value - support.End) - 1);
        int end = Math.Min(f.Count, f.CellAt(x.Value - support.Start) + 2);

        // Even cells are laid out from the break nearest to x, so that the rounding of the others does not show.
        // Beside a singular point one rounding holds much of the mass, so there the breaks are taken as they are.
        (int origin, bool isEven) = (f.CellAt(x.Value), f.IsEven && !IsSingular);
        Place<T> place = isEven ? new(Rounding<T>.Add(x.Anchor, -f.Breaks[origin], out T lost), lost + x.Offset) : x;
        ComplexNumber<T> sum = T.Zero, lostInSum = T.Zero;
        T error = T.Zero;
        for (int start = first; start < end; start += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Block, end - start);
            T[] breaks = isEven ? Multiples(start - origin, count) : f.Breaks[start..(start + count + 1)];
            var means = new CellMeans<T>(g, place, breaks, isEven ? step : null, f.Terms.Length);
            for (int i = 0, cell = start; i < count; i++, cell++)
            {
                T width = isEven ? step : breaks[i + 1] - breaks[i], size = f.SizeOn(cell);
                ComplexNumber<T> term = T.Zero;
                for (int p = 0; p < f.Terms.Length; p++)
                    term += f.Terms[p][cell] * (means.Means[p][i] * width);
                sum = new(
                    Rounding<T>.Add(sum.Real, term.Real, out T real),
                    Rounding<T>.Add(sum.Imaginary, term.Imaginary, out T imaginary));
                lostInSum += new ComplexNumber<T>(real, imaginary);
                error += size * (width * means.Errors[i]) + f.ValueErrorOn(cell, size) * (width * means.Sizes[i]);
            }
        }

        return sum.IsFinite ? new(sum + lostInSum, error) : throw RangeChecks<T>.Overflow();
    }

    /// <summary>The number of the nearest point of an even f's lattice, and how far x lies beyond it.</summary>
    public (long Index, T Phase) Locate(T x)
    {
        T distance = Rounding<T>.Add(x, -f.Domain.Start, out T lost), index = T.Round(distance / step);
        T phase = T.FusedMultiplyAdd(-index, step, distance) + lost;
        bool isOnLattice = T.Abs(phase) <= f.Domain.Tolerance + Rounding<T>.Slack(x);
        return (long.CreateSaturating(index), isOnLattice ? T.Zero : phase);
    }

    /// <summary>The values at a phase beyond consecutive lattice points, with their errors or one for all.</summary>
    public (Series<T> Values, T[] Errors) OnLattice(long first, int count, T phase, Workers workers)
    {
        // Cell j is cell c = j − i as seen from point i. Its means are entry top − c of the second sequence.
        long Cell(T s) => long.CreateSaturating(T.Clamp(T.Floor((phase - s) / step), -Far, Far));
        long top = Math.Min(f.Count - 1 - first, Cell(support.Start) + 1);
        int length = (int)Math.Max(0, top + 1 - Math.Max(1 - first - count, Cell(support.End) - 1));
        Series<T> values = PieceTable<T>.NewTerms(1, count, f.IsReal && g.IsReal)[0];
        if (length == 0)
            return (values, [T.Zero]);

        (Series<T>[] means, TableSizes<T> sizes) = MeansDownFrom(top, length, phase, workers);
        long shift = first + top, reached = f.Count + length - 1L;
        (int from, int to) = ((int)Math.Clamp(-shift, 0, count), (int)Math.Clamp(reached - shift, 0, count));
        var sequences = new Sequences<T>(f.Count, length, workers.AllThreads.CancellationToken)
        {
            Wanted = (int)(shift + from)..(int)(shift + to),
            KeepsDigits = KeepsDigits,
        };
        void Add(T sign, ReadOnlySpan<T> product, T[] sums) =>
            Sequences<T>.AddScaled(sign, product.Slice((int)(shift + from), to - from), sums.AsSpan(from..to));
        for (int p = 0; p < means.Length; p++)
        {
            sequences.Convolve(
                f.Terms[p].Parts,
                Sizes.Factor,
                means[p].Parts,
                sizes.Factor,
                (i, j, product) => Add(i + j == 2 ? -T.One : T.One, product, values.Parts[i ^ j]));
        }

        T[] all = sequences.Errors(Sizes.Cells, sizes.Cells), errors = sequences.IsDirect ? new T[count] : all;
        if (sequences.IsDirect)
            Add(T.One, all, errors);
        bool[]? unreached = sequences.Unreached(Sizes.Cells, sizes.Cells);
        errors = unreached is null ? errors : [.. Enumerable.Repeat(errors[0], count)];
        foreach (T[] entries in values.Parts.Append(errors))
        {
            Sizes.Restore(sizes, step, entries);
            for (int i = 0; unreached is not null && i < count; i++)
                entries[i] = i < from || i >= to || unreached[shift + i] ? T.Zero : entries[i];
        }

        return (values, errors);
    }

    /// <summary>
    /// For each point, the error that g's own leaves however the sum is taken. It is 0 unless g is held as polynomials,
    /// whose errors do not fall with their values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T[] LeastErrors(T[] points)
    {
        var errors = new T[points.Length];
        if (!g.IsPolynomial || g.Table is not null)
            return errors;
        var masses = new T[f.Count + 1];
        for (int cell = 0; cell < f.Count; cell++)
            masses[cell + 1] = masses[cell] + Sizes.Cells.Sizes[cell] * (f.Breaks[cell + 1] - f.Breaks[cell]);
        T least = T.ScaleB(g.Segments.Min(segment => segment.SumError), Sizes.Exponent);
        for (int i = 0, first = 0, last = 0; i < points.Length; i++)
        {
            (T from, T to) = (T.Max(points[i] - support.End, f.Domain.Start), points[i] - support.Start);
            (first, last) = (f.CellAt(from, first), f.CellAt(to, last));
            errors[i] = least * (masses[last] - masses[first]);
        }

        return errors;
    }

    // Where g has not underflowed.
    private static (T Start, T End) Support(Fun<T> g)
    {
        static bool IsLive(Segment<T> s) => !s.IsZero || s.Error > Rounding<T>.Negligible / Rounding<T>.Epsilon;
        return g.IsPolynomial || Array.FindAll(g.Segments, IsLive) is not [var first, ..] live
            ? (g.Domain.Start, g.Domain.End)
            : (first.Start.Value, live[^1].End.Value);
    }

    private T[] Multiples(long first, int cells)
    {
        var breaks = new T[cells + 1];
        for (int k = 0; k <= cells; k++)
            breaks[k] = T.CreateTruncating(first + k) * step;
        return breaks;
    }

    private (Series<T>[] Means, TableSizes<T> Sizes) MeansDownFrom(long top, int length, T phase, Workers workers)
    {
        Series<T>[] means = PieceTable<T>.NewTerms(f.Terms.Length, length, g.IsReal);
        T[] sizes = new T[length], errors = new T[length];
        T[][] all = [.. means.SelectMany(term => term.Parts), sizes, errors];
        workers.Run((length + Block - 1) / Block, 0, 1, (block, _) =>
        {
            int start = block * Block, count = Math.Min(Block, length - start);
            T[] breaks = Multiples(top + 1 - start - count, count);
            var own = new CellMeans<T>(g, new(phase, T.Zero, T.IsZero(phase)), breaks, step, f.Terms.Length);
            T[][] parts = [.. own.Means.SelectMany(term => term.Parts), own.Sizes, own.Errors];
            for (int k = 0; k < parts.Length; k++)
            {
                parts[k].AsSpan().Reverse();
                parts[k].CopyTo(all[k], start);
            }

            return count;
        });
        return (means, new(sizes, errors));
    }
}
