using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>A linear map as it acts on one Legendre series for each of a row of panels.</summary>
internal abstract class PanelFactor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether the image on a panel depends on that panel alone.</summary>
    public virtual bool IsLocal => false;

    /// <summary>About how much larger than v the image can be.</summary>
    public abstract T Size(Interval<T> span);

    /// <summary>The operator from one panel to another, or null if it is zero.</summary>
    public abstract KernelBlock<T>? Block(Interval<T>[] panels, int target, int source);

    /// <summary>The image on the panels from <paramref name="first"/> on, computed without a matrix.</summary>
    public abstract Series<T>[] Apply(Interval<T>[] panels, Series<T>[] v, int first, CancellationToken cancellation);

    /// <summary>The error of the image on each panel, from the errors of v and of the factor itself.</summary>
    public abstract T[] Spread(Interval<T>[] panels, Series<T>[] v, T[] errors);
}
