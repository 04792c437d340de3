using FastFred.Kernels;
using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Samples;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>The pieces of the convolution of an even table with a function of few breaks, in O(n log n).</summary>
/// <remarks>
/// The result breaks on one shifted copy of the table's lattice for each break of the function, so each step holds the
/// same few cells. The values at one node of one of them, in every step, are a lattice of values.
/// </remarks>
internal sealed class LatticeFit<T>(PieceTable<T> f, Fun<T> g, CellSums<T> sums, Workers workers)
    where T : struct, IFloatingPointIeee754<T>
{
    // Each shift costs a dozen lattices of values or more.
    private const int MostShifts = 16;

    /// <summary>
    /// The convolution, or null if the table is uneven or the result has too many breaks or a singular one.
    /// </summary>
    public static Outcome<Fun<T>>? Of(CellSums<T> sums, OutputRange<T> window, ConvolutionOptions options)
    {
        (PieceTable<T> f, Fun<T> g) = (sums.Table, sums.Kernel);
        if (!f.IsEven)
            return null;

        // An unbounded result is fitted on the lattice as far as it has breaks, or round the kernel's peak.
        T[] breaks = g.Table?.Breaks ?? g.Segments.Breaks();
        T[] anchors = breaks.Length > 0 ? breaks : [g.Segments[1..^1].MaxBy(segment => segment.Height)!.Start.Value];
        (T start, T end) = (window.Start.Value, window.End.Value);
        T first = T.IsFinite(start) ? start : T.Min(f.Domain.Start + anchors[0], end - f.Step);
        T last = T.IsFinite(end) ? end : T.Max(f.Domain.End + anchors[^1], first + f.Step);
        Workers workers = options.Workers();
        if (new LatticeFit<T>(f, g, sums, workers).On(new(first, last), breaks, window.Tolerance) is not { } table)
            return null;
        if (first == start && last == end)
            return new Fun<T>(table);

        Sample<T>[] Values(Place<T>[] places) => workers.Run(places.Length, 0, 1, (i, _) => sums.At(places[i]));
        Sampler<T> sampler = Sampler<T>.OfPlaces(Values, window.Interval) with
        {
            Features = g.Segments.Features().Select(s => (s.Start + f.Domain.Start, s.End + f.Domain.End)),
        };
        Outcome<Piece<T>[]> Tail(T from, T to) =>
            from < to ? SegmentFitter<T>.Fit(sampler, [from, to]).Select(Piece<T>.Group) : Array.Empty<Piece<T>>();
        return Tail(start, first).Then(left =>
            Tail(last, end).Select(right => new Fun<T>([.. left, .. table, .. right], window.Tolerance)));
    }

    private PieceTable<T>? On(Interval<T> stretch, T[] kernelBreaks, T endTolerance)
    {
        T step = f.Step, tolerance = stretch.Tolerance + f.Domain.Tolerance + g.Domain.Tolerance;
        (long origin, T phase) = sums.Locate(stretch.Start);
        if (!(T.ScaleB(tolerance, 6) < T.Min(step, stretch.Length))
            || Shifts(kernelBreaks, phase, tolerance) is not { } shifts)
            return null;
        long steps = long.CreateSaturating(T.Ceiling((stretch.Length - tolerance) / step));
        int kinds = shifts.Length - 1;
        if (steps > Limits.MaxPieces / kinds)
            return null;

        var fits = new (Series<T>[] Terms, T[] Errors)[kinds];
        for (int kind = 0; kind < kinds; kind++)
        {
            if (Fit(origin, (int)steps, phase + shifts[kind], shifts[kind + 1] - shifts[kind]) is not { } fit)
                return null;
            fits[kind] = fit;
        }

        int cells = (int)steps * kinds;
        Series<T>[] terms = PieceTable<T>.NewTerms(fits.Max(fit => fit.Terms.Length), cells, f.IsReal && g.IsReal);
        T[] breaks = new T[cells + 1], errors = new T[cells];
        for (int cell = 0; cell <= cells; cell++)
        {
            (int i, int kind) = Math.DivRem(cell, kinds);
            breaks[cell] = stretch.Start + (T.CreateTruncating(i) * step + shifts[kind]);
            for (int k = 0; cell < cells && k < fits[kind].Terms.Length; k++)
                PieceTable<T>.Store(fits[kind].Terms[k][i], terms[k], cell);
            if (cell < cells)
                errors[cell] = fits[kind].Errors[i];
        }

        return new PieceTable<T>(breaks, terms, errors) { IsEven = kinds == 1 }.On(stretch, tolerance, endTolerance);
    }

    /// <summary>The ends of the cells in a step from a point at this phase, or null if there are too many.</summary>
    private T[]? Shifts(T[] kernelBreaks, T phase, T tolerance)
    {
        T step = f.Step;
        List<T> shifts = [T.Zero, step];
        foreach (T point in kernelBreaks)
        {
            T shift = T.FusedMultiplyAdd(-T.Floor((point - phase) / step), step, point) - phase;
            if (shift > T.Zero && shift < step && !shifts.Exists(old => T.Abs(old - shift) <= tolerance + tolerance))
                shifts.Add(shift);
            if (shifts.Count > MostShifts + 1)
                return null;
        }

        return [.. shifts.Order()];
    }

    /// <summary>One cell of every step, by Gauss's rules of more and more nodes; null if it is singular.</summary>
    private (Series<T>[] Terms, T[] Errors)? Fit(long origin, int count, T phase, T width)
    {
        int exact = g.IsPolynomial ? f.Degree + g.Degree + 2 : int.MaxValue;
        for (int nodes = f.Degree + 6; nodes <= 4 * GaussRule<T>.Standard; nodes *= 2)
        {
            GaussRule<T> rule = GaussRule<T>.WithAtLeast(Math.Min(nodes, exact));
            Series<T>[] terms = PieceTable<T>.NewTerms(rule.Count, count, f.IsReal && g.IsReal);
            var errors = new T[count];
            for (int node = 0; node < rule.Count; node++)
            {
                T share = rule.Nodes[node], t = share + share - T.One;
                (Series<T> values, T[] own) = sums.OnLattice(origin, count, phase + width * share, workers);
                for (int k = 0; k < terms.Length; k++)
                {
                    T weight = rule.Weights[node] * Legendre.Evaluate<T>([.. new T[k], T.CreateChecked(2 * k + 1)], t);
                    foreach ((T[] part, T[] term) in values.Parts.Zip(terms[k].Parts))
                        Sequences<T>.AddScaled(weight, part, term.AsSpan());
                }

                for (int i = 0; i < count; i++)
                    errors[i] = T.Max(errors[i], own[own.Length == 1 ? 0 : i]);
            }

            bool IsNoise(int k) => Enumerable.Range(0, count).All(
                i => terms[k].SizeAt(i) <= T.Sqrt(T.CreateChecked(k + 1)) * errors[i] + Rounding<T>.Negligible);
            int length = terms.Length;
            while (length > 1 && IsNoise(length - 1))
                length--;
            if (length > terms.Length - 2 && rule.Count < exact)
                continue;

            // Interpolation at n of Gauss's nodes magnifies errors about √n times.
            T magnification = T.Sqrt(T.CreateChecked(2 * rule.Count));
            for (int i = 0; i < count; i++)
            {
                errors[i] *= magnification;
                for (int k = length; k < terms.Length; k++)
                    errors[i] += terms[k].SizeAt(i);
            }

            return (terms[..length], errors);
        }

        return null;
    }
}
