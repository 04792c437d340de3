using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>Multiplication by a function that is one polynomial on each panel.</summary>
internal sealed class ProductFactor<T>(Fun<T> f) : PanelFactor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly BlockCache<Interval<T>, T> blocks = new();

    public override bool IsLocal => true;

    public override T Size(Interval<T> span) => On(span).Factor.Height;

    public override KernelBlock<T>? Block(Interval<T>[] panels, int target, int source) =>
        target == source ? On(panels[target]) : null;

    public override Series<T>[] Apply(Interval<T>[] panels, Series<T>[] v, int first, CancellationToken cancellation) =>
        [.. v.Select((series, p) => p < first || series.IsZero
            ? Series<T>.Zero
            : On(panels[p]).Apply(series, cancellation))];

    public override T[] Spread(Interval<T>[] panels, Series<T>[] v, T[] errors) =>
        [.. panels.Select((panel, p) => errors[p] * Size(panel)
            + PanelSeries<T>.ErrorOn(f, panel) * v[p].Rms)];

    private ProductBlock<T> On(Interval<T> panel) =>
        (ProductBlock<T>)blocks.Get(panel, _ => new ProductBlock<T>(PanelSeries<T>.SeriesOn(f, panel)));
}
