namespace FastFred.Operators;

/// <summary>Chooses how to convolve functions of many pieces of low degree, without taking each pair in turn.</summary>
internal static class TableConvolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A grid costs the cube of the degree for each cell, and the square in discrete convolutions.
    private const int HighestDegree = 64;

    // Up to these many pairs, taking them in turn is as quick as a grid, as deferring, and as a grid that costs digits.
    private const int FewForGrid = 256, FewForDeferring = 2048, FewForRoundedGrid = 1 << 14;

    /// <summary>The convolution, or null if the pairs are best taken in turn.</summary>
    public static Fun<T>? Whole(Fun<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options)
    {
        // Convolution is associative, and two kernels make far fewer pieces than a kernel and a table do.
        foreach ((Fun<T> one, Fun<T> other) in new[] { (f, g), (g, f) })
        {
            if (one.Form is DeferredConvolution<T> { IsFull: true, Kernel.Form: null } inner && other.Form is null)
                return Deferred(inner.Table, Convolution<T>.InChain(inner.Kernel, other, options), window, options);
        }

        (f, g) = (Settled(f), Settled(g));
        bool hasTable = f.Table is not null || g.Table is not null;
        long pairs = (long)f.Pieces.Count * g.Pieces.Count;
        if (!hasTable && pairs < Math.Max(FewForGrid, (f.Degree + 1L) * (g.Degree + 1L)))
            return null;

        bool allowsRounding = pairs > FewForRoundedGrid;
        (PieceTable<T>? a, PieceTable<T>? b) = (TableOf(f, allowsRounding), TableOf(g, allowsRounding));
        if (a is not null && b is not null && Math.Min(a.Degree, b.Degree) <= HighestDegree
            && GridConvolution<T>.CommonStep(a, b) is { } step)
        {
            PieceTable<T> full = GridConvolution<T>.Of(a, b, step, options);
            T tolerance = window.Tolerance + f.Domain.Tolerance + g.Domain.Tolerance;
            return new(full.On(window.Interval, tolerance), window.Tolerance);
        }

        bool isQuick = f.IsPolynomial && g.IsPolynomial && pairs <= (hasTable ? FewForDeferring : Limits.MaxPairs);
        bool hasMany = hasTable || pairs > Limits.MaxPairs;
        return !isQuick && hasMany && Roles(f, a, g, b) is var (table, kernel)
            ? Deferred(table, kernel, window, options)
            : null;
    }

    /// <summary>The values at some points, or null if neither function has many pieces of low degree.</summary>
    public static Sample<T>[]? At(Fun<T> f, Fun<T> g, T[] points, ConvolutionOptions options)
    {
        (f, g) = (Settled(f), Settled(g));
        PieceTable<T>? Many(Fun<T> h) =>
            h.Table ?? (h.Pieces.Count > FewForGrid && h.Origin is null ? TableOf(h, allowsRounding: false) : null);
        if (Roles(f, Many(f), g, Many(g)) is not var (table, kernel))
            return null;
        Window<T> full = Window<T>.Of(f.Domain, g.Domain, ConvolutionMode.Full);
        return new DeferredConvolution<T>(table, kernel, full, options).Sample(points, countsRoundingOfX: true);
    }

    private static Fun<T> Settled(Fun<T> f) => f.Form is DeferredConvolution<T> deferred ? deferred.Whole : f;

    private static Fun<T> Deferred(PieceTable<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options)
    {
        // The caller's token and progress are for this call, and not for the work of later ones.
        var later = new ConvolutionOptions { MaxThreads = options.MaxThreads };
        options.Progress?.Report(1);
        return new(new DeferredConvolution<T>(f, g, window, later), window.Tolerance);
    }

    /// <summary>The table to sum over, and the other function. An even table is best, and then a fine one.</summary>
    private static (PieceTable<T> Table, Fun<T> Kernel)? Roles(Fun<T> f, PieceTable<T>? a, Fun<T> g, PieceTable<T>? b)
    {
        static (bool, T) Merit(PieceTable<T> table) => (table.IsEven && table.Count > 1, -table.Step);
        if (a is null || (b is not null && Merit(b).CompareTo(Merit(a)) > 0))
            (a, g, b) = (b, f, a);
        if (a is null)
            return null;
        g = b is not null && g.Table is null && b.Count > FewForGrid ? new(b) : g;
        T kernelSize = g.Table?.Largest() ?? g.Segments.Max(segment => segment.Height);
        PiecewiseConvolution<T>.RequireNoUnderflow(a.Largest(), kernelSize, a.Domain, g.Domain);
        return (a, g);
    }

    /// <summary>
    /// The pieces in a table, if they are fit for one. Given pieces are exact, so treating them as even, if they are so
    /// only up to rounding, adds to their errors.
    /// </summary>
    private static PieceTable<T>? TableOf(Fun<T> f, bool allowsRounding)
    {
        if (f.Table is not null || !f.IsPolynomial || f.Degree > HighestDegree)
            return f.Table;
        IReadOnlyList<Piece<T>> pieces = f.Pieces;
        T[] breaks = [f.Domain.Start, .. pieces.Select(piece => piece.Interval.End)];
        if (Enumerable.Range(0, pieces.Count).Any(cell => pieces[cell].Interval.Start != breaks[cell]))
            return null;

        T step = f.Domain.Length / T.CreateChecked(pieces.Count);
        T Miss(int k) => T.Abs(
            T.FusedMultiplyAdd(T.CreateChecked(-k), step, Rounding<T>.Add(breaks[k], -breaks[0], out T lost)) + lost);
        bool isEven = PieceTable<T>.AreEven(breaks);
        T[] misses = isEven ? [.. Enumerable.Range(0, breaks.Length).Select(Miss)] : [];
        isEven &= allowsRounding || Array.TrueForAll(misses, T.IsZero);

        Series<T>[] terms = PieceTable<T>.NewTerms(f.Degree + 1, pieces.Count, f.IsReal);
        var errors = new T[pieces.Count];
        for (int cell = 0; cell < pieces.Count; cell++)
        {
            Series<T> series = pieces[cell].Series;
            T shift = isEven ? (misses[cell] + misses[cell + 1]) / step : T.Zero;
            for (int k = 0; k < series.Length; k++)
            {
                PieceTable<T>.Store(series[k], terms[k], cell);
                errors[cell] += shift * T.CreateChecked(k + 1) * series.SizeAt(k);
            }

            errors[cell] += pieces[cell].Error;
        }

        return new(breaks, terms, errors) { IsEven = isEven };
    }
}
