using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>
/// Solves linear problems by collocation on a mesh that follows the solution, for kernels and data that are singular,
/// broken or narrow. It suits every problem.
/// </summary>
/// <remarks>
/// One solver can take a row of problems that differ only in their numbers. Each starts from the mesh of the one
/// before, and reuses its integrals.
/// </remarks>
internal sealed class MeshSolver<T>(ParallelOptions threads)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Couplings<RealNumber<T>, T> real = new(threads);
    private readonly Couplings<ComplexNumber<T>, T> complex = new(threads);
    private StageGraph<T>? graph;
    private Element<T>[]? mesh;

    /// <summary>Fails if the problem is singular, or if its solution cannot be resolved.</summary>
    public Outcome<LinearSolution<T>> Solve(LinearProblem<T> problem, IProgress<double>? progress)
    {
        if (problem.IsFirstKind
            && !problem.Terms.All(term => term.Order < problem.Order || term.Factors.All(factor => factor.IsCausal)))
        {
            return new NumericalException(
                "The highest derivative of y occurs only under integrals over the whole interval. Such an equation "
                + "of the first kind is ill-posed: add a small multiple of that derivative.");
        }

        CollocationSystem<T> system = SystemOf(problem, graph = new(problem.Interval, problem.Order, graph));
        return graph.IsReal ? Refine(system, real, progress) : Refine(system, complex, progress);
    }

    private static CollocationSystem<T> SystemOf(LinearProblem<T> problem, StageGraph<T> graph)
    {
        Stage<T> Image(LinearTerm<T> term) => term.Factors.Reverse()
            .Aggregate(graph.Derivatives[term.Order].Stage, (input, factor) => factor.OnMesh(graph, input));
        Stage<T> Difference(LinearTerm<T>[] terms, Sample<T> scale, Stage<T> given) =>
            graph.Sum([.. terms.Select(term => (term.Scale, Image(term))), (-scale, given)]);

        Stage<T> residual = Difference(problem.Terms, T.One, graph.Times(problem.RightSide, null));
        Stage<T> one = graph.Times(new([new Piece<T>(problem.Interval, [T.One])]), null);
        Stage<T>[] conditions = [.. problem.Conditions.Select(given => Difference(given.Terms, given.Value, one))];
        return new(graph, residual, conditions, problem.IsCausal, problem.IsFirstKind);
    }

    private Outcome<LinearSolution<T>> Refine<TScalar>(
        CollocationSystem<T> system, Couplings<TScalar, T> couplings, IProgress<double>? progress)
        where TScalar : struct, IScalar<TScalar, T>
    {
        var refinement = new Refinement<TScalar, T>(system, couplings, progress, threads.CancellationToken);
        Outcome<LinearSolution<T>> solution = refinement.Solve(mesh);
        mesh = solution.Failed ? null : refinement.Mesh;
        return solution;
    }
}
