using FastFred.Operators.Meshes;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>A linear problem as the stages that must vanish, for a mesh to enforce at its points.</summary>
/// <param name="Graph">All the stages.</param>
/// <param name="Residual">The left side less the right.</param>
/// <param name="Conditions">The residual of each condition, as a constant function.</param>
/// <param name="IsCausal">Whether y(x) depends on nothing to the right of x.</param>
/// <param name="IsFirstKind">Whether no term is local in the highest derivative.</param>
internal sealed record CollocationSystem<T>(
    StageGraph<T> Graph, Stage<T> Residual, Stage<T>[] Conditions, bool IsCausal, bool IsFirstKind)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The points at which values are taken.</summary>
    public Sites<T> Points { get; } =
        new([.. Graph.Points], Place<T>.Break(Graph.Interval.Start), Place<T>.Break(Graph.Interval.End));

    public PropagatedBreakpoints<T> Breaks { get; } = new(
        Graph.Interval,
        Graph.Products.SelectMany(product => product.Function.Breaks()),
        [.. Graph.Convolutions.SelectMany(convolution => convolution.Kernel.Breaks).Distinct()]);

    public IReadOnlyList<StoredStage<T>> Stored => Graph.Stored;

    /// <summary>y itself.</summary>
    public StoredStage<T> Solution => Graph.Derivatives[0];

    public T Length => Graph.Interval.Length;

    /// <summary>About the width of the narrowest feature of a kernel.</summary>
    public T KernelScale => Graph.Convolutions.Select(stage => stage.Kernel.Scale).Aggregate(Length, T.Min);
}
