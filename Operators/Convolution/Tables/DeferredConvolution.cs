namespace FastFred.Operators;

/// <summary>
/// The convolution of a table with a function that does not share its grid. It may have as many pieces as the two have
/// pairs, so its values are found when they are asked for, and its pieces only if they are needed.
/// </summary>
internal sealed class DeferredConvolution<T> : Form<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Up to this many cells in all, points are summed one by one, which keeps the digits of small values.
    private const long FewCells = 1 << 16, MostCellsForSecondLook = 1 << 21;

    // Building the pieces costs about as much as this many values that each need every cell.
    private const int CellsPerFit = 100;

    private readonly PieceTable<T> f;
    private readonly TableIntegral<T> integral;
    private readonly ConvolutionOptions options;
    private readonly Lazy<Fun<T>?> fitted;
    private readonly Lazy<Fun<T>> whole;

    /// <param name="f">The table.</param>
    /// <param name="g">The other function.</param>
    /// <param name="window">The part of the result that is wanted.</param>
    /// <param name="options">Those for all later work.</param>
    public DeferredConvolution(PieceTable<T> f, Fun<T> g, Window<T> window, ConvolutionOptions options)
    {
        (this.f, Kernel, this.options, integral) = (f, g, options, new(f, g));
        Domain = window.Interval;
        IsFull = Domain.Start <= f.Domain.Start + g.Domain.Start && f.Domain.End + g.Domain.End <= Domain.End;
        fitted = new(() => LatticeFit<T>.Of(f, g, integral, window, options));
        whole = new(() => fitted.Value ?? Convolution<T>.OfPieces(new(f), g, window, options));
    }

    public PieceTable<T> Table => f;

    public Fun<T> Kernel { get; }

    /// <summary>Whether the window cuts nothing off.</summary>
    public bool IsFull { get; }

    /// <summary>The same function with its pieces built.</summary>
    public Fun<T> Whole => whole.Value;

    public override Interval<T> Domain { get; }

    public override bool IsReal => f.IsReal && Kernel.IsReal;

    public override bool IsPolynomial => Kernel.IsPolynomial;

    public override int Degree => Whole.Degree;

    public override IReadOnlyList<Piece<T>> Pieces => Whole.Pieces;

    public override string Summary => FormattableString.Invariant($"the sum over {f.Count} cells");

    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        T[] all = points.ToArray();
        Sample<T>[]? together = OnLattice(all, countsRoundingOfX) ?? FromPieces(all);
        Sample<T>[] samples = together ?? OneByOne(integral, all, countsRoundingOfX);
        if (together is null && Kernel.Origin is null)
            return samples;

        // A second look finds the small values that the FFT or the kernel's polynomials have lost, if they are few.
        int[] poor = [.. Enumerable.Range(0, all.Length)
            .Where(i => !(samples[i].Error <= T.ScaleB(samples[i].Value.Magnitude, 20 - Rounding<T>.Bits)))];
        if (poor.Length == 0 || poor.Length * integral.Cost > MostCellsForSecondLook)
            return samples;
        T[] again = Array.ConvertAll(poor, i => all[i]);
        Sample<T>[] better = OneByOne(new(f, Kernel.Sharpen()), again, countsRoundingOfX);
        for (int k = 0; k < poor.Length; k++)
            samples[poor[k]] = better[k].Error < samples[poor[k]].Error ? better[k] : samples[poor[k]];
        return samples;
    }

    public override T NearnessAt(T x) => f.NearnessAt(x);

    // Such a point is taken to be exactly where it is: there, one rounding changes everything.
    private bool IsSingularBreak(T x) => !IsPolynomial
        && Array.Exists(Kernel.Segments.Breaks(), point => Partition<T>.Nearest(f.Breaks, x - point) + point == x);

    private Sample<T>[] OneByOne(TableIntegral<T> sum, T[] points, bool countsRoundingOfX)
    {
        Sample<T> At(Place<T> x) => sum.At(x, options.CancellationToken);
        return new Workers(options).Run(points.Length, 0, 1, (i, _) =>
            T.IsInfinity(points[i]) ? Whole.Estimate([points[i]])[0]
            : countsRoundingOfX && !IsSingularBreak(points[i]) ? Fun<T>.WithRoundingOfX(At, points[i])
            : At(new(points[i])));
    }

    /// <summary>The values of the pieces, or null unless building those is quicker than so many points.</summary>
    private Sample<T>[]? FromPieces(T[] points) =>
        points.Length * integral.Cost > MostCellsForSecondLook + (long)CellsPerFit * f.Count
            ? fitted.Value?.Estimate(Array.ConvertAll(points, x => T.Clamp(x, Domain.Start, Domain.End)))
            : null;

    /// <summary>The values all at once, or null unless that is quicker and the points are whole steps apart.</summary>
    private Sample<T>[]? OnLattice(T[] points, bool countsRoundingOfX)
    {
        long oneByOne = points.Length * integral.Cost;
        if (!f.IsEven || oneByOne <= FewCells || points.Length < 2)
            return null;
        (T low, T high, T step) = (points.Min(), points.Max(), f.Step);
        T reach = T.Max(f.Domain.Reach, T.Max(T.Abs(low), T.Abs(high)));
        T tolerance = T.ScaleB(Rounding<T>.Slack(reach), 1);
        long count = 1 + long.CreateSaturating(T.Round(T.Min((high - low) / step, T.CreateChecked(oneByOne))));
        if (!(T.ScaleB(tolerance, 3) < step) || count > 2L * Limits.MaxPieces || 2 * (count + f.Count) > oneByOne)
            return null;

        // The step is known only as well as the table's ends, so its error grows with the distance.
        T drift = f.Domain.Tolerance / f.Domain.Length;
        T Offset(T x, out int index) =>
            x - low - step * T.CreateTruncating(index = int.CreateTruncating(T.Round((x - low) / step)));
        if (Array.Exists(points, x => T.Abs(Offset(x, out _)) > tolerance + drift * (x - low)))
            return null;

        // A neighbour on each side gives the slope, by which a point that misses the lattice adds to the error.
        (long first, T phase) = integral.Locate(low);
        (Series<T> values, T[] errors) = integral.OnLattice(first - 1, (int)count + 2, phase, new(options));
        return Array.ConvertAll(points, x =>
        {
            T distance = T.Abs(Offset(x, out int i)) + (countsRoundingOfX ? Rounding<T>.Epsilon * reach : T.Zero);
            ComplexNumber<T> value = values[i + 1];
            T rise = (values[i + 2] - value).Magnitude + (value - values[i]).Magnitude;
            return new Sample<T>(value, errors[errors.Length == 1 ? 0 : i + 1] + rise * (distance / step));
        });
    }
}
