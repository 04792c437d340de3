namespace FastFred.Operators;

/// <summary>The solution of an integral equation, with the figures that say how far to trust it.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class EquationSolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    internal EquationSolution(Fun<T> function, T residual, T conditionNumber, T errorEstimate) =>
        (Function, Residual, ConditionNumber, ErrorEstimate) = (function, residual, conditionNumber, errorEstimate);

    /// <summary>The solution y, on the interval of the right side.</summary>
    public Fun<T> Function { get; }

    /// <summary>The largest degree of a piece of the solution.</summary>
    public int Degree => Function.Degree;

    /// <summary>The L² norm of the difference between the equation's sides, over the larger of ‖f‖ and ‖y‖.</summary>
    public T Residual { get; }

    /// <summary>
    /// An estimate of ‖I − λK‖ ‖(I − λK)⁻¹‖ in L². For the first kind it belongs to the differentiated equation.
    /// </summary>
    public T ConditionNumber { get; }

    /// <summary>
    /// A cautious estimate of the error relative to ‖y‖ in L². It takes in the residual, the rounding errors of the
    /// kernel and the right side, and how much the equation magnifies them.
    /// </summary>
    public T ErrorEstimate { get; }

    /// <summary>The decimal digits that <see cref="ErrorEstimate"/> leaves, counted from the size of y.</summary>
    public int TrustedDigits => int.CreateChecked(T.Floor(-T.Log10(T.Max(ErrorEstimate, Rounding<T>.Epsilon))));

    /// <summary>Whether more than six digits of the working precision, or more than half, may have been lost.</summary>
    public bool IsPoorlyConditioned =>
        ErrorEstimate > T.Min(T.CreateChecked(1_000_000) * Rounding<T>.Epsilon, Rounding<T>.HalfDigits);
}
