using FastFred.Operators.Equations.Linear;

namespace FastFred.Operators.Equations;

/// <summary>A Volterra equation of either kind.</summary>
internal sealed class VolterraEquation<T>(
    Interval<T> interval, Func<OperatorExpression<T>, OperatorExpression<T>> operatorOf, CancellationToken cancellation)
    : IntegralEquation<T>(interval, operatorOf, cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    private protected override LinearSolution<T> Solve(Fun<T> f, EquationOptions<T> options) => f.HasDomain(Interval)
        ? base.Solve(f, options)
        : throw new ArgumentException(
            $"The right side is on {f.Domain} but the Volterra equation is on {Interval}: make them the same.");
}
