using FastFred.Operators.Equations.Adaptive;
using FastFred.Operators.Equations.Banded;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Solving;

/// <summary>
/// The one way to a linear problem's solution. It takes the paper's matrices wherever they apply and are not far
/// slower, and otherwise an adaptive mesh.
/// </summary>
/// <remarks>
/// Both solvers answer with a solution or with the reason why there is none, which is final. The banded one may also
/// answer null: the problem does not suit it.
/// </remarks>
internal sealed class LinearSolver<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A solution of up to this many elements' worth of coefficients takes a mesh a second or so.
    private const int PlainSolution = 40;

    private readonly BandedSolver<T>? banded;

    private LinearSolver(BandedSolver<T>? banded) => this.banded = banded;

    /// <summary>An estimate of the norm of the inverse, if one is known before any solution is.</summary>
    public T? Gain => (banded as CoupledSolver<T>)?.Gain;

    /// <summary>Checks the operator of a problem, and factors it if its matrix does not depend on the data.</summary>
    public static Outcome<LinearSolver<T>> For(LinearProblem<T> problem, SolverSettings settings)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        if (!problem.IsFirstKind && LeadingCoefficient<T>.Vanishing(problem) is { } singular)
            return singular;

        return settings.Only != Discretisation.Mesh && problem.RightSide.IsPolynomial
            && BandedSolver<T>.Factor(problem, settings.Cancellation) is { } factored
            ? factored.Select(solver => new LinearSolver<T>(solver))
            : new LinearSolver<T>(null);
    }

    /// <summary>Solves one problem. If it takes a mesh, it goes on from that of the solver that is given.</summary>
    public static Outcome<LinearSolution<T>> SolveOnce(
        LinearProblem<T> problem, SolverSettings settings, MeshSolver<T>? mesh = null) =>
        For(problem, settings).Then(solver => solver.Solve(problem, settings, null, mesh));

    /// <summary>Solves a problem with the same operator, and any right side and values.</summary>
    public Outcome<LinearSolution<T>> Solve(
        LinearProblem<T> problem, SolverSettings settings, IProgress<double>? progress, MeshSolver<T>? mesh = null)
    {
        if (settings.Only != Discretisation.Mesh
            && banded?.Solve(problem, progress, settings.Cancellation) is { } found)
        {
            return settings.Only is null && found.Value is { } rough && IsWorthMesh(problem, rough)
                && (mesh ?? new(settings.Threads)).Solve(problem, null).Value is { } sharp
                && sharp.RelativeError < rough.RelativeError
                ? sharp with { ConditionNumber = rough.ConditionNumber }
                : found;
        }

        if (settings.Only == Discretisation.Banded)
            return new NumericalException("The problem does not suit the banded solver.");

        Outcome<LinearSolution<T>> onMesh =
            (settings.Only is null ? Duhamel<T>.Solve(problem, settings.Threads, progress) : null)
            ?? (mesh ?? new(settings.Threads)).Solve(problem, progress);
        return settings.Only is null && !problem.RightSide.IsPolynomial
            ? onMesh.Select(solution => WithBandedCondition(problem, solution))
            : onMesh;
    }

    /// <summary>
    /// Whether digits were lost to a kernel that fades long before the interval ends. Its one polynomial is noise from
    /// there on, and that adds up, whereas a mesh takes each part of it at its own size.
    /// </summary>
    private static bool IsWorthMesh(LinearProblem<T> problem, LinearSolution<T> solution)
    {
        T far = T.ScaleB(problem.Interval.Length, -3);
        bool Fades(Fun<T> k) => k.Refinable is not null && new[] { -far, far }.Where(k.Contains)
            .All(x => k.Plain.Evaluate(x).Magnitude <= Rounding<T>.HalfDigits * k.Row.Max(piece => piece.Profile.Peak));
        return solution.RelativeError > T.ScaleB(Rounding<T>.Epsilon, 16)
            && solution.Derivatives[0].Row.Sum(piece => piece.Degree + 1L) <= PlainSolution * GaussRule<T>.Standard
            && problem.Factors.Any(factor => !factor.IsLocal && Array.Exists(factor.Inputs, Fades));
    }

    // The condition is the operator's alone, and the band also sees oscillations that this solution does not have.
    private LinearSolution<T> WithBandedCondition(LinearProblem<T> problem, LinearSolution<T> solution) => solution with
    {
        ConditionNumber = new(() =>
            ((banded ?? BandedSolver<T>.Factor(problem, CancellationToken.None)?.Value)?.ConditionNumber
                ?? solution.ConditionNumber).Value),
    };
}
