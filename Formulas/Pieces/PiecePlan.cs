using FastFred.Operators;

namespace FastFred.Formulas.Pieces;

/// <summary>One piece of a function as typed, checked against every limit but not yet approximated.</summary>
internal abstract class PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public Interval<T> Interval { get; protected init; }

    /// <summary>The coefficients that the text states, by a degree or a file of them.</summary>
    public int StatedLength { get; protected init; }

    /// <summary>The largest degree known in advance, among polynomials that lie within an interval.</summary>
    public virtual int StatedDegree(Interval<T>? within) =>
        IsWithin(Interval, within) ? Math.Max(0, StatedLength - 1) : 0;

    /// <summary>The function.</summary>
    /// <param name="part">Where it is needed, which is within its interval.</param>
    /// <param name="options">The settings for a formula.</param>
    /// <param name="splits">Whether a formula may be split anywhere, rather than at its switches alone.</param>
    public abstract Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits);

    protected static bool IsWithin(Interval<T> inner, Interval<T>? outer) =>
        !(inner.Start < outer?.Start || inner.End > outer?.End);

    protected static Fun<T> PartOf(Fun<T> whole, Interval<T> part) =>
        part == whole.Domain ? whole : whole.Restrict(part);
}
