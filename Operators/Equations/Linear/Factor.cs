using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;

namespace FastFred.Operators.Equations.Linear;

/// <summary>
/// A linear map of functions v on [a, b], with all that any part of the library asks of one. A number counts as a
/// constant function. A new kind is one new type: each solver reads it through these members alone.
/// </summary>
internal abstract partial record Factor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether the image at x depends on v(x) alone. A linear map of that kind is a multiplication.</summary>
    public bool IsLocal => this is Multiplication;

    /// <summary>Whether the image at x depends on nothing to the right of x.</summary>
    public abstract bool IsCausal { get; }

    /// <summary>Whether every image is a constant.</summary>
    public abstract bool GivesNumber { get; }

    /// <summary>The given functions that it holds.</summary>
    public abstract Fun<T>[] Inputs { get; }

    /// <summary>Where the banded solver must end a panel for it.</summary>
    public abstract T[] Breaks { get; }

    /// <summary>Whether it commutes with shifts of functions that vanish before they start.</summary>
    public abstract bool IsTimeInvariant { get; }

    /// <summary>
    /// A causal factor for a first part of its interval, with its inputs as accurate as can be there.
    /// </summary>
    public abstract Factor<T> OnFirst(Interval<T> part);

    /// <exception cref="ArgumentException">It is not defined for functions on this interval.</exception>
    public abstract void RequireDefinedOn(Interval<T> interval);

    /// <summary>
    /// The image on v's domain. A causal integral also takes a target that follows it, and gives the share of the past.
    /// </summary>
    public abstract Outcome<Fun<T>> Apply(Fun<T> v, Interval<T> target, CancellationToken cancellation);

    /// <summary>The image at some points of v's domain.</summary>
    public abstract Sample<T>[] At(Fun<T> v, T[] points, ParallelOptions threads);

    /// <summary>The derivative of the image, as terms in v.</summary>
    public abstract Outcome<LinearTerm<T>[]> Derivative(Interval<T> interval);

    /// <summary>
    /// The map as the banded solver takes it, or null if it does not suit that. An integral takes in the scale, since a
    /// huge λ and a tiny kernel must meet before either meets y; any other gives it back.
    /// </summary>
    public abstract (PanelFactor<T> Factor, ComplexNumber<T> Scale)? OnPanels(
        Interval<T> interval, ComplexNumber<T> scale);

    /// <summary>The map as the mesh solver takes it: its image of a stage.</summary>
    public abstract Stage<T> OnMesh(StageGraph<T> graph, Stage<T> v);
}
