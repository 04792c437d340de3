using System.Runtime.CompilerServices;
using FastFred.Operators.Functions;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Eigen;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Work;

namespace FastFred.Operators.Plans;

/// <summary>
/// The matrix from values at a plan's nodes to the convolution at its points: on each panel, the kernel's moments times
/// the map to coefficients. A smooth kernel gives it a low rank, and then it is held as two thin factors.
/// </summary>
internal sealed class PlanMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostRank = 192;

    private readonly (T Mass, T Noise)[] panels;
    private readonly TiledMatrix<T> last;
    private readonly TiledMatrix<T>? first;

    public PlanMatrix(Fun<T> kernel, PanelNodes<T> nodes, T[] points, ConvolutionOptions options)
    {
        Limits.RequireBytes<T>((double)points.Length * nodes.Nodes.Length, "The matrix of this plan");
        Workers workers = (options with { Progress = null }).Workers();
        (T firstLag, T lastLag) = (points.Min() - nodes.Panels[^1].End, points.Max() - nodes.Panels[0].Start);
        kernel = kernel.Table is null ? new(WithDigitsOn(kernel, firstLag, lastLag).Row) : kernel;
        var matrix = new DenseMatrix<RealNumber<T>>(points.Length, nodes.Nodes.Length);
        panels = new (T, T)[nodes.Count];
        for (int p = 0; p < panels.Length; p++)
        {
            var moments = PanelMoments<T>.Of(kernel, nodes.Panels[p], nodes.Terms, points, workers);
            DenseMatrix<RealNumber<T>> block = matrix.Block(.., nodes.InnerNodesOf(p));
            MatrixProduct<RealNumber<T>, T>.Subtract(
                moments.Values, nodes.ToCoefficients, block, options.CancellationToken);
            T negligible = Rounding<T>.Unit * moments.Mass / T.CreateChecked(nodes.Terms);
            foreach (ref RealNumber<T> entry in block.Entries)
                entry = entry.Magnitude <= negligible ? default : -entry;

            // The roundings of a long sum add like the steps of a random walk.
            T rounding = Rounding<T>.Unit * T.Sqrt(T.CreateChecked(matrix.Columns + 16));
            panels[p] = (moments.Mass, T.IsZero(moments.Mass) ? T.Zero : moments.Error / moments.Mass + rounding);
            options.Progress?.Report((p + 1.0) / panels.Length);
        }

        Mass = kernel.IsPolynomial
            ? PanelMoments<T>.MassOf(kernel, firstLag, lastLag, lastLag - firstLag)
            : panels.Aggregate(T.Zero, (sum, panel) => sum + panel.Mass);
        if (!T.IsFinite(Mass) || !T.IsFinite(Vectors<RealNumber<T>, T>.LargestPart(matrix.Entries)))
            throw new NumericalException("The kernel's integral overflows. Scale it down.");

        last = new(matrix);
        T[] breaks = kernel.Table?.Breaks ?? kernel.Segments.Breaks();
        bool isSmooth = !Array.Exists(breaks, x => firstLag < x && x < lastLag);
        if (isSmooth && Factors(matrix, last.Cost, options.CancellationToken) is var (left, right, miss))
            (last, first, FactorError) = (left, right, miss);
    }

    /// <summary>A bound on ∫ |k(x − t)| dt over all the panels.</summary>
    public T Mass { get; }

    /// <summary>What the factors miss of the image of values of unit height.</summary>
    public T FactorError { get; }

    /// <summary>The bound on one panel, and the error beside it of the image of values of unit height there.</summary>
    public (T Mass, T Noise) On(int panel) => panels[panel];

    public void Apply(ReadOnlySpan<T> values, Span<T> destination)
    {
        if (first is null)
            last.Apply(values, destination);
        else
            ApplyFactors(first, values, destination);
    }

    // Polynomials will not do if the plan sees only a tail that they have lost.
    private static Fun<T> WithDigitsOn(Fun<T> kernel, T firstLag, T lastLag)
    {
        (T start, T end) = (T.Max(firstLag, kernel.Domain.Start), T.Min(lastLag, kernel.Domain.End));
        return kernel.Refinable is { } own && start < end
            && !Refinable<T>.IsAccurate(own.Plain.Restrict(new(start, end)).Noise, T.One, own.Noise)
            ? kernel.Sharpen()
            : kernel;
    }

    /// <summary>Q and R, with the largest row sum of A − QR, or null if they would save little.</summary>
    private static (TiledMatrix<T>, TiledMatrix<T>, T)? Factors(
        DenseMatrix<RealNumber<T>> a, long cost, CancellationToken cancellation)
    {
        int most = (int)Math.Min(MostRank, 3 * cost / 4 / (a.Rows + a.Columns));
        T largest = Vectors<RealNumber<T>, T>.LargestPart(a.Entries);
        if (most == 0 || !T.IsNormal(largest))
            return null;
        int exponent = T.ILogB(largest);
        DenseMatrix<RealNumber<T>> scaled = a.Copy();
        Vectors<RealNumber<T>, T>.ScaleByPowerOfTwo(-exponent, scaled.Entries);
        T noise = Rounding<T>.Slack(Vectors<RealNumber<T>, T>.Norm(scaled.Entries));
        var qr = new PivotedQr<RealNumber<T>, T>(scaled, noise, cancellation, most + 1);
        if (qr.Rank > most)
            return null;

        var q = DenseMatrix<RealNumber<T>>.Identity(a.Rows, qr.Rank, T.One);
        for (int j = 0; j < q.Columns; j++)
            qr.Basis.Apply(q.Column(j));
        DenseMatrix<RealNumber<T>> r = qr.Factor.Copy();
        Vectors<RealNumber<T>, T>.ScaleByPowerOfTwo(exponent, r.Entries);
        MatrixProduct<RealNumber<T>, T>.Subtract(q, r, a, cancellation);
        T miss = Enumerable.Range(0, a.Rows)
            .Max(i => Enumerable.Range(0, a.Columns).Aggregate(T.Zero, (sum, j) => sum + a[i, j].Magnitude));
        return (new(q), new(r), miss);
    }

    private void ApplyFactors(TiledMatrix<T> right, ReadOnlySpan<T> values, Span<T> destination)
    {
        Middle room = default;
        Span<T> middle = room[..right.Rows];
        right.Apply(values, middle);
        last.Apply(middle, destination);
    }

    [InlineArray(MostRank)]
    private struct Middle
    {
        private T entry;
    }
}
