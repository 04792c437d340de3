namespace FastFred.Operators;

/// <summary>What a discretisation makes of a <see cref="LinearProblem{T}"/>.</summary>
/// <param name="Derivatives">
/// y, y′, …, up to the problem's order. The pieces of y carry its errors, those that the inputs cause included.
/// </param>
/// <param name="Residual">The L² norm of the residual, over that of the largest of the right side and y⁽ᵐ⁾.</param>
/// <param name="ConditionNumber">About how much the problem magnifies relative errors of its terms.</param>
/// <param name="RelativeError">The error over the size of y, in L², or in L¹ if y has no L² norm.</param>
internal sealed record LinearSolution<T>(Fun<T>[] Derivatives, T Residual, T ConditionNumber, T RelativeError)
    where T : struct, IFloatingPointIeee754<T>;
