using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>The value at an end of a panel, as a constant on every panel.</summary>
/// <param name="point">The point, or null for the start of the first panel.</param>
internal sealed class ValueFactor<T>(T? point) : PanelFactor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public override T Size(Interval<T> span) => T.One;

    public override KernelBlock<T>? Block(Interval<T>[] panels, int target, int source) =>
        Locate(panels) is var (panel, left) && panel == source ? new EndBlock<T>(left) : null;

    public override Series<T>[] Apply(Interval<T>[] panels, Series<T>[] v, int first, CancellationToken cancellation)
    {
        (int panel, bool left) = Locate(panels);
        return [.. Enumerable.Repeat(new EndBlock<T>(left).Apply(v[panel], cancellation), panels.Length)];
    }

    public override T[] Spread(Interval<T>[] panels, Series<T>[] v, T[] errors)
    {
        int panel = Locate(panels).Panel;
        return [.. Enumerable.Repeat(errors[panel] + v[panel].RoundingOfValues, panels.Length)];
    }

    // The point is a breakpoint up to rounding.
    private (int Panel, bool Left) Locate(Interval<T>[] panels)
    {
        int panel = point is { } x ? Array.FindIndex(panels, panel => x < panel.Midpoint) : 0;
        return panel < 0 ? (panels.Length - 1, false) : (panel, true);
    }
}
