namespace FastFred.Operators;

/// <summary>
/// y − K y = f, with λ taken into K and the integral over [c, d]. Only y on [c, d] enters the integral, so the
/// equation is solved there, and y = f + K y then gives y on the rest of the right side's interval.
/// </summary>
internal sealed class FredholmEquation<T> : IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Up to this degree, LU of the whole block is as quick as looking for something better.
    private const int ShortKernel = 192;

    // Panels multiply the width of the band, and QR takes its cube: at this width, about a minute in double.
    private const int MostPanels = 256, WidestBand = 6000;

    private readonly Fun<T> kernel;
    private readonly ComplexNumber<T> lambda;
    private readonly KernelBranches<T> branches;
    private readonly SecondKindSystem<T> system;

    public FredholmEquation(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellation)
        : base(interval)
    {
        (this.kernel, this.lambda) = (kernel, lambda);
        branches = KernelBranches<T>.Fredholm(kernel, interval, interval, lambda);
        T noise = Conditioning<T>.RequireModerate(branches.Size * interval.Length);
        system = SecondKindSystem<T>.Factor(new(CheaperBlock()), cancellation);
        Conditioning = new Conditioning<T>(system.Norm, system.InverseNorm(cancellation), noise).RequireRegular();
    }

    internal override (Fun<T> Solution, T Residual, T Error) SolveScaled(Fun<T> f, CancellationToken cancellation)
    {
        if (!f.Contains(Interval.Start) || !f.Contains(Interval.End))
        {
            throw new ArgumentException(
                $"The integral runs over {Interval}, which is not within the right side's interval {f.Domain}. "
                + "The solution is needed wherever it is integrated: give the right side on all of that.");
        }

        Piece<T>[] inner = PanelSeries<T>.Of(f, Interval);
        bool subtractsRightSide = inner.Length > 1 && branches.IsSmooth;
        (Fun<T> y, T residual) = subtractsRightSide
            ? SolveForSmoothPart(inner, cancellation)
            : SolveOnPanels(inner.Length == 1 ? system : Couple(inner, cancellation), inner, cancellation);
        T size = PanelSeries<T>.RootMeanSquare(y);
        T integrated = branches.SmoothPartSize(subtractsRightSide ? [.. inner, .. y.Pieces] : y.Pieces, Interval);
        T perturbation = T.Max(residual, Conditioning.Perturbation(PanelSeries<T>.Uncertainty(f) + size, integrated));
        if (f.HasDomain(Interval))
            return (y, residual, Conditioning.InverseNorm * perturbation);

        var outer = KernelBranches<T>.Fredholm(kernel, f.Domain, Interval, lambda);
        T reach = outer.Size * Interval.Length;
        T error = (Conditioning.InverseNorm + OuterGain(outer, f.Domain, cancellation)) * perturbation;
        return (Extend(outer, f, y, cancellation), residual, error + Rounding<T>.Slack(reach * size));
    }

    private static (Fun<T>, T) SolveOnPanels(SecondKindSystem<T> system, Piece<T>[] f, CancellationToken cancellation)
    {
        (Series<T>[] y, Series<T>[] residual) = system.Solve(Array.ConvertAll(f, piece => piece.Series), cancellation);
        return (PanelSeries<T>.With(f, y), PanelSeries<T>.RootMeanSquare(PanelSeries<T>.With(f, residual)));
    }

    // A narrow peak at 0 that takes degree M on [−L, L] takes a few √M on each half, where it lies at an end.
    private KernelBlock<T> CheaperBlock()
    {
        KernelBlock<T> whole = branches.Block(Interval, Interval);
        if (!branches.IsSmooth || whole.Bandwidth <= ShortKernel)
            return whole;
        KernelBlock<T> halves = branches.Triangles(Interval.Length, whole.IsEven);
        return 3 * halves.Bandwidth < whole.Bandwidth ? halves : whole;
    }

    // With a smooth kernel u = y − f is smooth whatever f is, and u − K u = K f.
    private (Fun<T>, T) SolveForSmoothPart(Piece<T>[] f, CancellationToken cancellation)
    {
        Piece<T> image = new(Interval, branches.Apply(f, Interval, cancellation));
        (Fun<T> u, T residual) = SolveOnPanels(system, [image], cancellation);
        return (new Fun<T>(f) + u, residual);
    }

    // With a kink, y − f breaks wherever f does, so y needs a series on each panel.
    private SecondKindSystem<T> Couple(Piece<T>[] panels, CancellationToken cancellation)
    {
        PanelSeries<T>.RequireAtMost(MostPanels, panels.Length);
        var blocks = new KernelBlock<T>[panels.Length, panels.Length];
        for (int target = 0; target < panels.Length; target++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int source = 0; source < panels.Length; source++)
                blocks[target, source] = branches.Block(panels[target].Interval, panels[source].Interval);
        }

        var matrix = new OperatorMatrix<T>(blocks);
        PanelSeries<T>.RequireAtMost(Math.Max(3, WidestBand * panels.Length / matrix.Bandwidth), panels.Length);
        return SecondKindSystem<T>.Factor(matrix, cancellation);
    }

    private Fun<T> Extend(KernelBranches<T> outer, Fun<T> f, Fun<T> y, CancellationToken cancellation)
    {
        IEnumerable<Piece<T>> On(Interval<T> part) =>
            ((part == f.Domain ? f : f.Restrict(part))
                + new Fun<T>([new Piece<T>(part, outer.Apply(y.Pieces, part, cancellation))])).Pieces;

        // A kink at 0 leaves breakpoints at c and d.
        return new(outer.IsSmooth ? [.. On(f.Domain)] : [.. OuterParts(f.Domain).SelectMany(On)
            .Concat(y.Pieces).OrderBy(piece => piece.Interval.Start)]);
    }

    private IEnumerable<Interval<T>> OuterParts(Interval<T> domain)
    {
        if (domain.Start < Interval.Start)
            yield return new(domain.Start, Interval.Start);
        if (Interval.End < domain.End)
            yield return new(Interval.End, domain.End);
    }

    /// <summary>How much K (I − K)⁻¹ magnifies errors on the way out of [c, d].</summary>
    private T OuterGain(KernelBranches<T> outer, Interval<T> domain, CancellationToken cancellation)
    {
        T reach = outer.Size * Interval.Length;
        if (reach <= T.CreateChecked(16))
            return reach * Conditioning.InverseNorm;

        // For a large K the two factors are large for different functions; up to the heuristic 16, that wastes about a
        // digit at most. Beyond it, the image of a vector of n random signs measures the Frobenius norm instead.
        Series<T> probe = OrthonormalBasis<T>.ToLegendre<RealNumber<T>>(
            NormEstimate<RealNumber<T>, T>.Probe(kernel.Degree + 8));
        Piece<T>[] response = [new(Interval, system.Solve([probe], cancellation).Solution[0])];
        Piece<T> ImageOn(Interval<T> part) => new(part, outer.Apply(response, part, cancellation));
        return T.ScaleB(PanelSeries<T>.RootMeanSquare(OuterParts(domain).Select(ImageOn), domain), 1);
    }
}
