namespace FastFred.Operators.Equations.Linear;

/// <summary>What a discretisation makes of a <see cref="LinearProblem{T}"/>.</summary>
/// <param name="Derivatives">
/// y, y′, …, up to the problem's order. The pieces of y carry its errors, those that the inputs cause included.
/// </param>
/// <param name="RelativeError">The error over the size of y, in L², or in L¹ if y has no L² norm.</param>
/// <param name="ConditionNumber">An estimate of ‖A‖ ‖A⁻¹‖ for the problem's operator.</param>
internal sealed record LinearSolution<T>(Fun<T>[] Derivatives, T RelativeError, Lazy<T> ConditionNumber)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The L² norm of the residual, over the larger of those of the right side and the term in y⁽ᵐ⁾. A solver that has
    /// not had to measure it leaves it out.
    /// </summary>
    public Lazy<T>? Residual { get; init; }
}
