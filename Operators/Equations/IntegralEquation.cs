using FastFred.Operators.Equations;
using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Solving;

namespace FastFred.Operators;

/// <summary>
/// Short ways to state the three classical kinds of <see cref="Equation{T}"/>, each factored once for any number of
/// right sides.
/// </summary>
public static class IntegralEquation
{
    /// <summary>
    /// The Fredholm equation y(x) − λ ∫ k(x − t) y(t) dt = f(x), with the integral over <paramref name="interval"/>.
    /// A right side may be given on a larger interval, and the solution is then found on all of it.
    /// </summary>
    /// <param name="kernel">k, wherever x − t reaches.</param>
    /// <param name="interval">The range of t.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernel is too short, or λ is not finite.</exception>
    /// <exception cref="NumericalException">λ is at or near a reciprocal eigenvalue, or too large.</exception>
    public static IntegralEquation<T> Fredholm<T>(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new FredholmEquation<T>(kernel, interval, Finite(lambda), cancellationToken);

    /// <summary>
    /// The Volterra equation y(x) − λ ∫ₐˣ k(x − t) y(t) dt = f(x) on <paramref name="interval"/> = [a, b].
    /// </summary>
    /// <param name="kernel">k, which is used on [0, b − a].</param>
    /// <param name="interval">The interval of the solution and of every right side.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernel is too short, or λ is not finite.</exception>
    /// <exception cref="NumericalException">Solutions grow, decay or oscillate too fast to be represented.</exception>
    public static IntegralEquation<T> Volterra<T>(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new VolterraEquation<T>(interval, y => y - Finite(lambda) * y.Volterra(kernel), cancellationToken);

    /// <summary>
    /// The Volterra equation of the first kind, ∫ₐˣ k(x − t) y(t) dt = f(x) on <paramref name="interval"/> = [a, b].
    /// Unless k is unbounded, f must be continuous with f(a) = 0. If k(0) = 0 the same goes for f′, and so on.
    /// </summary>
    /// <param name="kernel">k, which is used on [0, b − a].</param>
    /// <param name="interval">The interval of the solution and of every right side.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernel is too short, or all its derivatives vanish at 0.</exception>
    /// <exception cref="NumericalException">Solutions grow, decay or oscillate too fast to be represented.</exception>
    public static IntegralEquation<T> VolterraFirstKind<T>(
        Fun<T> kernel, Interval<T> interval, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new VolterraEquation<T>(interval, y => y.Volterra(kernel), cancellationToken);

    private static ComplexNumber<T> Finite<T>(ComplexNumber<T> lambda)
        where T : struct, IFloatingPointIeee754<T> =>
        lambda.IsFinite ? lambda : throw new ArgumentException("Lambda is NaN or infinite: give a finite number.");
}

/// <summary>
/// A factored integral equation, which the methods of <see cref="IntegralEquation"/> create. It is safe to share
/// between threads, and a solution does not depend on which were found before it.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public abstract class IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly OperatorExpression<T> leftSide;

    private protected IntegralEquation(
        Interval<T> interval,
        Func<OperatorExpression<T>, OperatorExpression<T>> operatorOf,
        CancellationToken cancellation)
    {
        (Interval, leftSide) = (interval, operatorOf(Equation.Unknown(interval)));
        Solver = Statement<T>.Of(leftSide.Tree, []).Linearise([], cancellation)
            .Then(problem => LinearSolver<T>.For(problem, new(new() { CancellationToken = cancellation }))).OrThrow();
    }

    /// <summary>The interval of integration.</summary>
    public Interval<T> Interval { get; }

    private protected LinearSolver<T> Solver { get; }

    /// <summary>Solves the equation to the working precision, or as near as its conditioning allows.</summary>
    /// <param name="rightSide">f, which may be piecewise.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The right side does not suit the equation or its interval.</exception>
    /// <exception cref="NumericalException">
    /// The solution is unresolved, overflows or has no reliable digits.
    /// </exception>
    public EquationSolution<T> Solve(Fun<T> rightSide, CancellationToken cancellationToken = default) =>
        SolveWith(rightSide, new() { CancellationToken = cancellationToken });

    /// <summary>Solves the equation with progress reports, or with a limit on the threads.</summary>
    /// <inheritdoc cref="Solve(Fun{T}, CancellationToken)" path="/exception"/>
    public EquationSolution<T> SolveWith(Fun<T> rightSide, EquationOptions<T> options)
    {
        ArgumentNullException.ThrowIfNull(rightSide);
        ArgumentNullException.ThrowIfNull(options);
        return new(Solve(rightSide, options));
    }

    /// <summary>The solution on <see cref="Interval"/>.</summary>
    private protected virtual LinearSolution<T> Solve(Fun<T> f, EquationOptions<T> options) =>
        leftSide.EqualTo(f).Solve(Solver, options);
}
