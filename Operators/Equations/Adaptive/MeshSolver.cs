namespace FastFred.Operators;

/// <summary>
/// Solves linear problems by collocation on a mesh that follows the solution, for kernels and data that are singular,
/// broken or narrow.
/// </summary>
/// <remarks>
/// One solver can take a row of problems that differ only in their numbers. Each starts from the mesh of the one
/// before, and reuses its integrals.
/// </remarks>
internal sealed class MeshSolver<T>(ParallelOptions parallel)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<Element<T>> mesh = [];
    private readonly Couplings<RealNumber<T>, T> real = new(parallel);
    private readonly Couplings<ComplexNumber<T>, T> complex = new(parallel);
    private Circuit<T>? circuit;

    /// <exception cref="NumericalException">The problem is singular, or its solution cannot be resolved.</exception>
    public LinearSolution<T> SolveNext(LinearProblem<T> problem, IProgress<double>? progress)
    {
        if (problem.IsFirstKind && problem.Terms.Where(term => term.Order == problem.Order)
            .SelectMany(term => term.Factors)
            .Any(factor => factor is not (Factor<T>.Volterra or Factor<T>.Multiplication)))
        {
            throw new NumericalException(
                "The highest derivative of y occurs only under integrals over the whole interval. Such an equation "
                + "of the first kind is ill-posed: add a small multiple of that derivative.");
        }

        circuit = new(problem, circuit);
        return circuit.IsReal
            ? new Refinement<RealNumber<T>, T>(circuit, real, progress, parallel.CancellationToken).Solve(mesh)
            : new Refinement<ComplexNumber<T>, T>(circuit, complex, progress, parallel.CancellationToken).Solve(mesh);
    }
}
