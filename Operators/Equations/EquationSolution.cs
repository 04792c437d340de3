using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;

namespace FastFred.Operators;

/// <summary>The solution of an equation, with the figures that say how far to trust it.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class EquationSolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Lazy<T> residual, conditionNumber;

    internal EquationSolution(LinearSolution<T> solution) => (Function, ErrorEstimate, residual, conditionNumber) =
        (solution.Derivatives[0], solution.RelativeError, solution.Residual!, solution.ConditionNumber);

    /// <summary>The solution y, which knows its error at each point.</summary>
    public Fun<T> Function { get; }

    /// <summary>The largest degree of a piece of the solution.</summary>
    public int Degree => Function.Degree;

    /// <summary>
    /// The L² norm of the difference between the equation's sides, over the larger of those of the right side and of
    /// the term in the highest derivative of y. It may be computed when it is first read.
    /// </summary>
    public T Residual => residual.Value;

    /// <summary>
    /// An estimate of ‖A‖ ‖A⁻¹‖ in L² for the equation's operator A, such as I − λK. For the first kind it belongs to
    /// the differentiated equation, or with an unbounded kernel to the mesh, and for a nonlinear equation to its
    /// linearisation. It may be computed when it is first read.
    /// </summary>
    public T ConditionNumber => conditionNumber.Value;

    /// <summary>
    /// A cautious estimate of the error relative to ‖y‖ in L². It takes in the residual, the errors of the kernels,
    /// coefficients and right side, and how much the equation magnifies them.
    /// </summary>
    public T ErrorEstimate { get; }

    /// <summary>The decimal digits that <see cref="ErrorEstimate"/> leaves, counted from the size of y.</summary>
    public int TrustedDigits =>
        int.CreateChecked(T.Floor(-T.Log10(T.Clamp(ErrorEstimate, Rounding<T>.Epsilon, T.One))));

    /// <summary>
    /// Whether more than six digits of the working precision, or more than half, may have been lost. An estimate is
    /// cautious by up to two digits, so it may pass the first mark if a condition number below 10⁶ explains it.
    /// </summary>
    public bool IsPoorlyConditioned => ErrorEstimate > Rounding<T>.HalfDigits
        || (ErrorEstimate > Million * Rounding<T>.Epsilon
            && !(ConditionNumber < Million
                && ErrorEstimate <= T.CreateChecked(100) * ConditionNumber * Rounding<T>.Epsilon));

    private static T Million => T.CreateChecked(1_000_000);
}
