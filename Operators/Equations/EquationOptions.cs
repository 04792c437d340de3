using FastFred.Operators.Equations.Solving;

namespace FastFred.Operators;

/// <summary>Settings for solving an equation.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed record EquationOptions<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Where Newton's method starts, and so which solution of a nonlinear equation it finds. A linear equation needs
    /// none, and nor does an initial value problem.
    /// </summary>
    public Fun<T>? Guess { get; init; }

    /// <summary>The most threads to use, or null for one per core. Only the adaptive mesh uses more than one.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>Receives the share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <inheritdoc cref="SolverSettings.Only"/>
    internal Discretisation? Only { get; init; }

    internal SolverSettings Settings => MaxThreads is null or > 0
        ? new(new() { MaxDegreeOfParallelism = MaxThreads ?? -1, CancellationToken = CancellationToken }, Only)
        : throw new ArgumentException("The number of threads must be at least 1.");
}
